// A run ten times as long as another.
import { scaled } from './harness.mjs';
import { run } from './runs.mjs';

export async function* scale() {
  const [short, long] = [1e6, 1e7].map((blocks) =>
    run({ blocks: scaled(blocks), symbolsPerBlock: 0 }, 2),
  );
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
