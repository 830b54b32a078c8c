/** Runs for scripts: in memory, with no folder and no output. */
import { defer, finalize, lastValueFrom, map, Observable, switchMap, takeUntil } from 'rxjs';
import { InputError } from '../formats/input-error.js';
import { described } from '../formats/wording.js';
import type { Scenario } from '../scenario/define.js';
import { hasFunctions } from '../scenario/functions.js';
import { toStudy } from '../scenario/files/load.js';
import { execute, type Progress } from './progress.js';
import { inlineExecutor, threadExecutor } from './threads/pool.js';
import { defaultWorkers, MAX_WORKERS } from './threads/limits.js';
import { emptyState } from './point-state.js';
import { Schedule } from './schedule.js';
import { summarize } from './results.js';
import type { Summary } from './summary.js';

export interface RunOptions {
  /** Default: all cores. With 1, or with functions in a scenario object, it runs on this thread. */
  workers?: number;
}

/** Progress after each batch of episodes. The last value carries the summary. */
export function streamProgress(
  scenario: Scenario | string = {},
  options: RunOptions = {},
): Observable<Progress & { summary?: Summary }> {
  const { workers = defaultWorkers() } = options;
  return defer(async () => {
    if (!Number.isInteger(workers) || workers < 1 || workers > MAX_WORKERS) {
      throw new InputError(
        `workers: expected a whole number from 1 to ${MAX_WORKERS}, got ${described(workers)}`,
      );
    }
    const study = await toStudy(scenario);
    const inline = workers === 1 || (hasFunctions(study.scenario) && !study.origin.script);
    // A pool starts no thread before its first batch, so it needs no closing until then.
    return {
      study,
      executor: inline ? inlineExecutor(study) : await threadExecutor(study, workers, () => {}),
    };
  }).pipe(
    switchMap(({ study, executor }) => {
      const schedule = new Schedule(study, study.points.map(emptyState));
      return execute(schedule, executor).pipe(
        map((progress) =>
          schedule.finished
            ? { ...progress, summary: summarize(study, schedule.states) }
            : progress,
        ),
        finalize(() => void executor.close()),
      );
    }),
  );
}

/** The summary that `hushlink run` would write, for a scenario object or the path of a file. */
export async function simulate(
  scenario: Scenario | string = {},
  options: RunOptions & { signal?: AbortSignal } = {},
): Promise<Summary> {
  const { signal } = options;
  signal?.throwIfAborted();
  const aborted = new Observable<never>((subscriber) => {
    const abort = (): void => subscriber.error(signal!.reason);
    signal?.addEventListener('abort', abort);
    return () => signal?.removeEventListener('abort', abort);
  });
  return (await lastValueFrom(streamProgress(scenario, options).pipe(takeUntil(aborted)))).summary!;
}
