/** Runs for programs: in memory, with no folder and no output. */
import {
  catchError,
  concatWith,
  defer,
  finalize,
  ignoreElements,
  lastValueFrom,
  map,
  Observable,
  switchMap,
  takeUntil,
} from 'rxjs';
import type { Study } from '../scenario/study.js';
import type { Executor } from './executor.js';
import { emptyState } from './point-state.js';
import { execute, type Progress } from './progress.js';
import { summarize } from './results.js';
import { Schedule } from './schedule.js';
import type { Summary } from './summary.js';

/** Called for each listener. The executor starts nothing before its first batch. */
export type Prepare = () => Promise<{ study: Study; executor: Executor }>;

export type ProgressStream = Observable<Progress & { summary?: Summary }>;

/** The work of one listener. It ends or fails only once the executor has closed. */
export function withExecutor<Item>(
  prepare: Prepare,
  work: (study: Study, executor: Executor) => Observable<Item>,
): Observable<Item> {
  return defer(prepare).pipe(
    switchMap(({ study, executor }) => {
      let closing: Promise<void> | undefined;
      const close = (): Promise<void> => (closing ??= executor.close());
      return work(study, executor).pipe(
        catchError((error: unknown) => close().then(() => Promise.reject(error as Error))),
        concatWith(defer(close).pipe(ignoreElements())),
        finalize(() => void close()),
      );
    }),
  );
}

export function progressOf(prepare: Prepare): ProgressStream {
  return withExecutor(prepare, (study, executor) => {
    const schedule = new Schedule(study, study.points.map(emptyState));
    return execute(schedule, executor).pipe(
      map((progress) =>
        schedule.finished ? { ...progress, summary: summarize(study, schedule.states) } : progress,
      ),
    );
  });
}

export async function summaryOf(progress: ProgressStream, signal?: AbortSignal): Promise<Summary> {
  signal?.throwIfAborted();
  const aborted = new Observable<never>((subscriber) => {
    const abort = (): void => subscriber.error(signal!.reason);
    signal?.addEventListener('abort', abort);
    return () => signal?.removeEventListener('abort', abort);
  });
  return (await lastValueFrom(progress.pipe(takeUntil(aborted)))).summary!;
}
