import { Observable } from 'rxjs';
import type { Batch } from './batch.js';
import type { Executor } from './threads/pool.js';
import type { Schedule } from './schedule.js';

export interface Progress {
  /** Done, over all points. */
  blocks: number;
  /** The most that the run will do. A stop rule can lower it. */
  totalBlocks: number;
  pointsDone: number;
  blocksPerSecond: number;
  /** Infinity until there is a rate. */
  secondsLeft: number;
}

/**
 * Keeps the executor busy until the schedule is finished, and reports after each batch.
 * After unsubscribing, the schedule no longer changes. The caller closes the executor.
 */
export function execute(
  schedule: Schedule,
  executor: Executor,
  extras: (point: number) => Partial<Batch> = () => ({}),
): Observable<Progress> {
  return new Observable((subscriber) => {
    const [started, blocksBefore] = [performance.now(), schedule.blocks];
    let running = 0;
    const advance = (): void => {
      const { blocks, totalBlocks, pointsDone, finished } = schedule;
      const blocksPerSecond =
        blocks > blocksBefore
          ? (1000 * (blocks - blocksBefore)) / (performance.now() - started)
          : 0;
      const secondsLeft = finished ? 0 : (totalBlocks - blocks) / blocksPerSecond;
      subscriber.next({ blocks, totalBlocks, pointsDone, blocksPerSecond, secondsLeft });
      if (finished) return subscriber.complete();
      while (running < executor.capacity && !subscriber.closed) {
        const batch = schedule.next();
        if (!batch) return;
        running++;
        executor
          .run({ ...batch, ...extras(batch.point) })
          .then((result) => {
            running--;
            if (subscriber.closed) return;
            schedule.complete(batch, result);
            advance();
          })
          .catch((error: unknown) => subscriber.closed || subscriber.error(error));
      }
    };
    advance();
  });
}
