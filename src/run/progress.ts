import { Observable } from 'rxjs';
import type { Executor } from './executor.js';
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
 * Keeps the executor busy until the schedule is finished, and reports each step forward.
 * After unsubscribing, the schedule no longer changes. The caller closes the executor.
 */
export function execute(schedule: Schedule, executor: Executor): Observable<Progress> {
  return new Observable((subscriber) => {
    const [started, blocksBefore] = [performance.now(), schedule.blocks];
    let running = 0;
    const fail = (error: unknown): void => void (subscriber.closed || subscriber.error(error));
    const step = (takeIn: () => void): void => {
      if (subscriber.closed) return;
      try {
        takeIn();
        advance();
      } catch (error) {
        fail(error);
      }
    };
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
          .run(batch, (progress) => step(() => schedule.noteProgress(batch, progress)))
          .then((result) => {
            running--;
            step(() => schedule.complete(batch, result));
          }, fail);
      }
    };
    advance();
  });
}
