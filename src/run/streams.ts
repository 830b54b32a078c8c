/** Every event or block of a scenario, in order, simulated on this thread for as long as someone listens. */
import { Observable, type Subscriber } from 'rxjs';
import { BlockError } from '../channel/block-error.js';
import type { LinkEvent } from '../link/events.js';
import type { LinkObserver } from '../link/link.js';
import { type BlockRecord, copyRecord } from '../link/record.js';
import type { Study } from '../scenario/study.js';
import { createLink, describeFailure } from './batch.js';
import { letOthersRun } from './executor.js';
import { BlockFailure } from './schedule.js';
import { type Prepare, withExecutor } from './simulate.js';

/** Timers and signals get their turn this often. */
const SLICE_MILLISECONDS = 20;

async function drive(
  study: Study,
  observer: LinkObserver,
  subscriber: Subscriber<never>,
): Promise<void> {
  let pauseAt = performance.now() + SLICE_MILLISECONDS;
  for (const [index, point] of study.points.entries()) {
    const link = Object.assign(createLink(point, index), { observer });
    const { episodeBlocks } = link.timing;
    try {
      for (
        let episode = 0, left = point.settings.blocks;
        left > 0;
        episode++, left -= episodeBlocks
      ) {
        link.startEpisode(episode, Math.min(left, episodeBlocks));
        while (!subscriber.closed && link.step()) {
          if (performance.now() < pauseAt) continue;
          await letOthersRun();
          pauseAt = performance.now() + SLICE_MILLISECONDS;
        }
        if (subscriber.closed) return;
      }
    } catch (error) {
      throw error instanceof BlockError
        ? new BlockFailure(index, link.block, describeFailure(error))
        : error;
    }
  }
}

function stream<Item>(
  prepare: Prepare,
  observe: (emit: (item: Item) => void) => LinkObserver,
): Observable<Item> {
  return withExecutor(
    prepare,
    (study) =>
      new Observable((subscriber) => {
        const observer = observe((item) => subscriber.next(item));
        drive(study, observer, subscriber).then(
          () => subscriber.complete(),
          (error: unknown) => subscriber.error(error),
        );
      }),
  );
}

export function eventsOf(prepare: Prepare): Observable<LinkEvent> {
  return stream(prepare, (emit) => ({ onEvent: emit }));
}

export function blocksOf(prepare: Prepare, detailed?: boolean): Observable<BlockRecord> {
  return stream(prepare, (emit) => ({
    detailed,
    onBlock: (records) => records.forEach((record) => emit(copyRecord(record))),
  }));
}
