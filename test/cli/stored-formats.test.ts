import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readChannelFile } from '../../src/formats/channel-file.js';
import { writeNpz } from '../../src/formats/writers/npz.js';
import { Tables } from '../../src/scenario/tables.js';
import { sampleChannels } from '../formats/channels.js';
import { root, workspace } from '../support.js';

const space = workspace();

describe('a folder of format version 1', () => {
  it('is reported on, exported, replayed and resumed', () => {
    cpSync(join(root, 'test/fixtures/run-v1'), space.path('v1'), { recursive: true });
    const stored = space.read('v1/run/summary.json');
    space.ok('report', 'v1/run');
    expect(space.read('v1/run/report.html')).toMatch(/Verdict/);
    space.ok('export', 'v1/run', '--format', 'csv');
    expect(space.read('v1/run/records.csv').trim().split('\n')).toHaveLength(1 + 2 * 40);
    const [worst] = JSON.parse(stored).points[1].schemes.optimal.worstBlocks;
    expect(
      JSON.parse(
        space.ok('replay', 'v1/run', '--point', '1', '--block', `${worst.block}`, '--json'),
      ).schemes.optimal.sinr,
    ).toBeCloseTo(worst.sinr, 3);
    expect(space.fails(0, 'resume', 'v1/run', '--quiet')).toBe('');
    expect(JSON.parse(space.read('v1/run/summary.json'))).toMatchObject(JSON.parse(stored));
    const { points } = JSON.parse(space.ok('resume', 'v1/run', '--blocks', '100', '--json'));
    const fresh = JSON.parse(
      space.ok('run', 'v1/study.yaml', '--set', 'blocks=100', '--json', '--no-report'),
    ).points;
    expect(points[1].schemes.optimal.metrics.sinr.value).toBeCloseTo(
      fresh[1].schemes.optimal.metrics.sinr.value,
      3,
    );
  });

  it('goes on without the estimates that its release passed over', async () => {
    const { arrays } = sampleChannels(7);
    const parts = arrays.slice(2).flatMap(({ name, shape, read }) =>
      ['real', 'imag'].map((part, at) => ({
        name: `${name}Hat_${part}`,
        shape,
        read: (first, count) => read(first, count).filter((_, i) => i % 2 === at),
      })),
    );
    writeNpz(space.path('split.npz'), [...arrays, ...parts]);
    const channel = { model: 'file', path: space.path('split.npz') };
    const [old, fresh] = [1, 2].map(
      (format) => new Tables('', { files: {} }, readChannelFile, format),
    );
    expect((await old.of({ channel })).g2Hat).toBeUndefined();
    expect([...old.warnings].join()).toMatch(/passed over the file's estimates/);
    expect((await fresh.of({ channel })).g2Hat).toEqual(arrays[3].read(0, 7));
  });
});
