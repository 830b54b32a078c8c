/** The run itself, as `simulate` does it, but with summaries on the way. */
import { filter, finalize, map, type Observable } from 'rxjs';
import { inlineExecutor } from '../../run/executor.js';
import { emptyState } from '../../run/point-state.js';
import { execute } from '../../run/progress.js';
import { summarize } from '../../run/results.js';
import { Schedule } from '../../run/schedule.js';
import type { Summary } from '../../run/summary.js';
import type { Study } from '../../scenario/study.js';

export interface RunJob {
  kind: 'run';
  study: Study;
}

const MILLISECONDS_APART = 150;

/**
 * Each summary is that of a whole run with as many blocks as it counts.
 * @param mayGoOn Is awaited before each batch.
 */
export function summariesOf(study: Study, mayGoOn: () => Promise<unknown>): Observable<Summary> {
  const schedule = new Schedule(study, study.points.map(emptyState));
  const executor = inlineExecutor(study);
  let due = 0;
  return execute(schedule, {
    ...executor,
    run: (batch, onProgress) => mayGoOn().then(() => executor.run(batch, onProgress)),
  }).pipe(
    filter(() => schedule.finished || (schedule.blocksCounted > 0 && performance.now() >= due)),
    map(() => {
      due = performance.now() + MILLISECONDS_APART;
      return summarize(study, schedule.states);
    }),
    finalize(() => void executor.close()),
  );
}
