import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, truncateSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { sampleChannels } from '../formats/channels.js';
import { cli, workspace } from '../support.js';
import { hasher, words } from './folders.js';

const space = workspace();
const hashes = hasher(space);
const copyOf = (folder, name) => (
  cpSync(space.path(folder), space.path(name), { recursive: true }),
  name
);

beforeAll(() => {
  space.write('short.json', {
    blocks: 210,
    symbolsPerBlock: 50,
    schemes: ['optimal', 'non-robust'],
    sweep: { 'relay.antennas': [2, 3] },
  });
  space.ok(...words('short.json', 'short'));
});

describe('a finished run', () => {
  it('is extended to the bytes of a longer one, and resuming a finished one changes nothing', () => {
    space.ok(...words('short.json', 'extended', '--set', 'blocks=75'));
    space.ok('resume', 'extended', '--blocks', '210');
    space.ok('resume', 'extended');
    expect(hashes('extended')).toEqual(hashes('short'));
    expect(space.fails(2, 'resume', 'extended', '--blocks', '100')).toMatch(/at least the 210/);
  });
});

describe('faults', () => {
  it('a torn checkpoint or record file is computed again', () => {
    const folder = copyOf('short', 'torn');
    for (const file of ['checkpoints/point-0.json', 'records/point-1.f64', 'summary.json'])
      truncateSync(space.path(folder, file), 100);
    expect(space.fails(2, 'report', folder)).toMatch(/summary.json.*damaged.*hushlink resume/);
    expect(space.fails(0, 'resume', folder)).toMatch(
      /point-0.json is damaged[^]*point-1.f64 is damaged/,
    );
    expect(hashes(folder)).toEqual(hashes('short'));
  });

  it('a torn plan and a newer format are refused, and nothing is touched', () => {
    const folder = copyOf('short', 'foreign');
    const plan = space.read(folder, 'plan.json');
    space.write(`${folder}/plan.json`, plan.slice(0, 50));
    expect(space.fails(2, 'resume', folder)).toMatch(/plan.json.*damaged/);
    space.write(`${folder}/plan.json`, plan.replace(/"formatVersion": \d+/, '"formatVersion": 99'));
    expect(space.fails(2, 'resume', folder)).toMatch(/newer Hushlink/);
    expect(hashes(folder)).toEqual(hashes('short'));
  });

  it('a changed channel file is noticed', () => {
    space.write('channels.csv', sampleChannels().csv);
    space.write('measured.json', { channel: { model: 'file', path: 'channels.csv' } });
    space.ok(...words('measured.json', 'measured'));
    expect(space.ok('resume', 'measured', '--blocks', '9')).toMatch(/rows repeat/);
    space.write('channels.csv', sampleChannels(5, 3, 2, 1).csv);
    expect(space.fails(2, 'resume', 'measured', '--blocks', '20')).toMatch(
      /channels.csv: .*changed/,
    );
  });

  it.skipIf(process.platform === 'win32')(
    'a disk that takes no more stops the run, which then resumes',
    () => {
      const limited = spawnSync(
        'sh',
        [
          '-c',
          'ulimit -f 100; exec "$@"',
          'sh',
          process.execPath,
          cli,
          ...words('short.json', 'full'),
        ],
        { cwd: space.folder, encoding: 'utf8' },
      );
      expect(limited.status).toBe(1);
      expect(limited.stderr).toMatch(/cannot write[^]*hushlink resume full/);
      space.ok('resume', 'full');
      expect(hashes('full')).toEqual(hashes('short'));
    },
  );
});

describe('shards', () => {
  it('merge in any order to the bytes of one run, and a wrong set is named', () => {
    for (const i of [0, 1, 2]) space.ok(...words('short.json', `part${i}`, '--shard', `${i}/3`));
    space.ok('merge', 'part2', 'part0', 'part1', '--out', 'merged', '--no-report');
    expect(hashes('merged')).toEqual(hashes('short'));
    space.ok(...words('short.json', 'other', '--shard', '1/3', '--set', 'seed=2'));
    expect(space.fails(2, 'merge', 'other', 'part0', 'part0', 'part2', '--out', 'wrong')).toMatch(
      /other: .*foreign.*seed[^]*shard 0 of 3 twice[^]*shard 1 is missing/,
    );
    expect(existsSync(space.path('wrong'))).toBe(false);
  });

  it('do not go with a stop rule, which itself gives the same bytes on any number of workers', () => {
    const stop = ['--set', 'stop={metric: sinr, relative: 0.03}', '--set', 'blocks=1e6'];
    expect(space.fails(2, ...words('short.json', 'refused', '--shard', '0/2', ...stop))).toMatch(
      /stop rule cannot go with shards/,
    );
    for (const workers of ['1', '3'])
      space.ok(...words('short.json', `ruled${workers}`, '--workers', workers, ...stop));
    expect(hashes('ruled3')).toEqual(hashes('ruled1'));
    expect(space.json('ruled1/summary.json').points.map(({ stopReason }) => stopReason)).toEqual([
      'precision',
      'precision',
    ]);
  });

  it('are sent to Slurm by scripts that a shell reads as meant', () => {
    const out = "it's $(touch hacked) here";
    const text = space.ok(
      'submit',
      'short.json',
      '--tasks',
      '1',
      '--out',
      out,
      '--dry-run',
      '--',
      '--time=5',
    );
    expect(text).toMatch(/--time=5 --parsable --array=0 /);
    expect(existsSync(space.path(out))).toBe(false);
    for (const script of text.split(/^(?=# sbatch)/m)) {
      expect(
        spawnSync('sh', ['-c', script], { cwd: space.folder, env: { SLURM_ARRAY_TASK_ID: '0' } })
          .status,
      ).toBe(0);
    }
    expect(space.read(out, 'summary.json')).toBe(space.read('short/summary.json'));
    expect(existsSync(space.path('hacked'))).toBe(false);
  });
});
