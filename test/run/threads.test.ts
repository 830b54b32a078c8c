import { expect, it } from 'vitest';
import { threadExecutor } from '../../src/run/threads/pool.js';
import { toStudy } from '../../src/scenario/files/load.js';

it('batches run in the order given, since one that waits holds up all that follow it', async () => {
  const executor = await threadExecutor(await toStudy({ symbolsPerBlock: 0 }), 1);
  const [episodes, order] = [[0, 1, 2, 3, 4, 5, 6], []];
  const batch = { point: 0, episodes: 1, blocksEach: 1, sampleSize: 1 };
  await Promise.all(
    episodes.map((firstEpisode) =>
      executor.run({ ...batch, firstEpisode }, () => {}).then(() => order.push(firstEpisode)),
    ),
  );
  await executor.close();
  expect(order).toEqual(episodes);
});
