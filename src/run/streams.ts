/** Every event or block of a scenario, in order, simulated on this thread for as long as someone listens. */
import { setImmediate } from 'node:timers/promises';
import { Observable, type Subscriber } from 'rxjs';
import { UserCodeError } from '../channel/user-code-error.js';
import type { LinkEvent } from '../link/events.js';
import type { LinkObserver } from '../link/link.js';
import { type BlockRecord, copyRecord } from '../link/record.js';
import type { Scenario } from '../scenario/define.js';
import { toStudy } from '../scenario/files/load.js';
import { createLink, describeFailure } from './batch.js';
import { BlockFailure } from './schedule.js';

/** Timers and signals get their turn this often. */
const SLICE_MILLISECONDS = 20;

async function drive(
  scenario: Scenario | string,
  observer: LinkObserver,
  subscriber: Subscriber<never>,
): Promise<void> {
  const study = await toStudy(scenario);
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
          await setImmediate();
          pauseAt = performance.now() + SLICE_MILLISECONDS;
        }
        if (subscriber.closed) return;
      }
    } catch (error) {
      throw error instanceof UserCodeError
        ? new BlockFailure(index, link.block, describeFailure(error))
        : error;
    }
  }
}

function stream<Item>(
  scenario: Scenario | string,
  observe: (emit: (item: Item) => void) => LinkObserver,
): Observable<Item> {
  return new Observable((subscriber) => {
    const observer = observe((item) => subscriber.next(item));
    drive(scenario, observer, subscriber).then(
      () => subscriber.complete(),
      (error: unknown) => subscriber.error(error),
    );
  });
}

/** The event log. A stop rule does not apply: unsubscribe to stop. */
export function streamEvents(scenario: Scenario | string = {}): Observable<LinkEvent> {
  return stream(scenario, (emit) => ({ onEvent: emit }));
}

/** One record per block and scheme. With `detail`, each carries its channels, estimates and design. */
export function streamBlocks(
  scenario: Scenario | string = {},
  options: { detail?: boolean } = {},
): Observable<BlockRecord> {
  return stream(scenario, (emit) => ({
    detailed: options.detail,
    onBlock: (records) => records.forEach((record) => emit(copyRecord(record))),
  }));
}
