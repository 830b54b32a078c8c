// Against a real one-node Slurm on loopback. It needs root, and Debian's slurm-wlm and munge.
import { execFileSync } from 'node:child_process';
import { chmodSync, cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { root, until, workspace } from '../support.js';

const space = workspace();
const slurm = (command, ...words) => execFileSync(command, words, { encoding: 'utf8' }).trim();
const queue = () => slurm('squeue', '--noheader', '--array', '--format=%i');
const out = "it's 100% $(done)";

beforeAll(() => {
  // munge insists that others can reach its socket.
  chmodSync(space.folder, 0o755);
  cpSync(join(root, 'test/system/slurm'), space.path('slurm'), { recursive: true });
  process.env.SLURM_CONF = space.path('slurm/slurm.conf');
  execFileSync('bash', [space.path('slurm/start.sh')], { stdio: 'ignore' });
});
afterAll(() => void execFileSync('bash', [space.path('slurm/stop.sh')], { stdio: 'ignore' }));

it('finishes a run whose task was cancelled part-way, and repeats only that task', async () => {
  space.write('my study.json', { blocks: 180_000, relay: { noise: 0.001 } });
  const whole = space.ok('run', 'my study.json', '--json', '--no-report');
  const submit = () =>
    space.ok('submit', 'my study.json', '--tasks', '3', '--out', out, '--', '--cpus-per-task=1');

  const [, job] = /tasks 0-2 of 3 as job array (\d+)/.exec(submit());
  await until(() => existsSync(space.path(out, 'shards/1/checkpoints/point-0.json')));
  slurm('scancel', `${job}_1`);
  await until(() => !queue().includes(`${job}_`), 120);
  expect(existsSync(space.path(out, 'summary.json'))).toBe(false);
  const done = space.json(out, 'shards/1/checkpoints/point-0.json').state.tally.blocks;
  expect(done).toBeLessThan(60_000);

  expect(submit()).toMatch(/tasks 1 of 3/);
  await until(() => queue() === '', 120);
  expect(space.read(out, 'summary.json')).toBe(whole);
  expect(space.read(out, 'shards/1/run.log')).toContain(`${done} of 60000 blocks are done`);
  expect(existsSync(space.path(out, 'report.html'))).toBe(true);
  expect(submit()).toMatch(/Nothing is missing/);
});
