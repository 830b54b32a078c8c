// Whole runs of the built command, timed by their own run.json.
import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildFolder, compare, root } from './harness.mjs';
import { BINDING } from './problems.mjs';

function run(scenario, workers) {
  const [file, out] = ['scenario.json', 'run'].map((name) => join(buildFolder, name));
  rmSync(out, { recursive: true, force: true });
  writeFileSync(file, JSON.stringify(scenario));
  const words = [
    'run',
    file,
    '--out',
    out,
    '--workers',
    `${workers}`,
    '--no-report',
    '--quiet',
    '--json',
  ];
  const summary = JSON.parse(
    execFileSync(process.execPath, [join(root, 'dist', 'cli.js'), ...words], { encoding: 'utf8' }),
  );
  const { checks } = summary.points[0].schemes.optimal;
  if (checks.fallbacks + checks.violationsInsideRegion > 0)
    throw new Error(`a run failed its checks: ${JSON.stringify(checks)}`);
  return JSON.parse(readFileSync(join(out, 'run.json'), 'utf8')).invocations[0];
}

/** So noisy a relay cannot bring anyone to the cap, so every design is the closed form. */
const closedForm = (blocks) => ({ blocks, symbolsPerBlock: 0, relay: { noise: 5 } });
const binding = (blocks) => ({ blocks, relay: { noise: BINDING } });

/** @param rows Those so far, for the peers' times. */
export async function* runs({ rows }) {
  yield {
    work: 'block: closed form, no symbols',
    ours: run(closedForm(1e6), 1).seconds,
    unit: 'µs',
    target: { below: 15 },
    note: 'start-up included',
  };
  const threads = await compare(
    () => run(binding(2e5), 2).seconds,
    () => run(binding(2e5), 1).seconds,
    2,
  );
  yield {
    work: '2e5 blocks, 2 workers',
    peerName: 'our own 1 worker',
    unit: 's',
    target: { atLeast: 1.8 },
    ...threads,
  };

  const { seconds } = run(binding(1e6), 2);
  const [design, symbol] = ['CSDP, reduced program', 'NumPy'].map(
    (name) => rows.find((row) => row.peerName === name)?.peer,
  );
  const peer = design + symbol;
  const compared =
    peer > 0
      ? { peer, ratio: { median: peer / seconds }, note: 'the peers on one thread' }
      : { note: 'needs the designs and waveforms parts, and both peers' };
  yield {
    work: '1e6 blocks × 1000 symbols, 2 workers',
    ours: seconds,
    peerName: 'CSDP + NumPy',
    unit: 's',
    ...compared,
  };
}

export async function* scale() {
  const [short, long] = [1e6, 1e7].map((blocks) => run({ blocks, symbolsPerBlock: 0 }, 2));
  const growth = (key, factor) => ({
    ours: long[key] * factor,
    peerName: 'our own 1e6',
    peer: short[key] * factor,
    ratio: { median: long[key] / short[key] },
  });
  yield { work: '1e7 blocks, time', unit: 's', ...growth('seconds', 1), target: { atMost: 11 } };
  yield {
    work: '1e7 blocks, peak memory',
    unit: 'MB',
    ...growth('peakMemoryBytes', 1e-6),
    target: { atMost: 1.1, below: 400 },
  };
  yield {
    work: '1e7 blocks, time in checkpoints',
    ours: (100 * long.checkpointSeconds) / long.seconds,
    unit: '%',
    target: { below: 2 },
  };
}
