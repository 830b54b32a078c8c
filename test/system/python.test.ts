// NumPy, SciPy and h5py read what we write, and write what we read.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { readChannelFile } from '../../src/formats/channel-file.js';
import { root, workspace } from '../support.js';

const space = workspace();
const python = (script) =>
  execFileSync('/usr/bin/python3', [join(root, 'test/system', script)], {
    cwd: space.folder,
    encoding: 'utf8',
  });

it('exports arrays from which Python finds the same SINR', () => {
  space.write('study.json', {
    blocks: 50,
    relay: { antennas: 4, noise: 0.001 },
    schemes: ['optimal', 'nullspace'],
    sweep: { 'relay.power': [1, 2, 4] },
  });
  space.ok('run', 'study.json', '--out', 'run', '--record', 'designs', '--no-report');
  for (const format of ['mat', 'npz']) space.ok('export', 'run', '--format', format);
  expect(python('read_exports.py')).toBe('mat\nnpz\n');
});

it('reads channels however Python saved them', async () => {
  const names = python('write_channels.py').trim().split('\n');
  expect(names).toHaveLength(15);
  const expected = space.json('expected.json');
  for (const name of names) {
    const table = JSON.parse(
      JSON.stringify((await readChannelFile(space.path(name), {})).table, (_, value) =>
        value instanceof Float64Array ? [...value] : value,
      ),
    );
    expect(table, name).toEqual(
      expected[name.startsWith('one') ? 'one' : name.startsWith('real') ? 'real' : 'all'],
    );
  }
});
