/** The library's runs under Node: with scenario files, threads and commands. */
import type { Observable } from 'rxjs';
import { InputError } from '../../formats/input-error.js';
import { described } from '../../formats/wording.js';
import type { LinkEvent } from '../../link/events.js';
import type { BlockRecord } from '../../link/record.js';
import type { Scenario } from '../../scenario/define.js';
import { refuseCommands } from '../../scenario/files/commands.js';
import { toStudy } from '../../scenario/files/load.js';
import { commandsOf, hasFunctions } from '../../scenario/functions.js';
import { commandsOnThisThread } from '../commands/commands.js';
import { inlineExecutor } from '../executor.js';
import { type Prepare, progressOf, type ProgressStream, summaryOf } from '../simulate.js';
import { blocksOf, eventsOf } from '../streams.js';
import type { Summary } from '../summary.js';
import { defaultWorkers, MAX_WORKERS } from './limits.js';
import { threadExecutor } from './pool.js';

export interface RunOptions {
  /** Default: all cores. With 1, or with functions in a scenario object, it runs on this thread. */
  workers?: number;
  /** Lets a scenario that is not a script's file start the programs that its schemes name. */
  allowCommands?: boolean;
}

type StreamOptions = Pick<RunOptions, 'allowCommands'>;

function prepare(scenario: Scenario | string, options: RunOptions): Prepare {
  const { workers = defaultWorkers(), allowCommands } = options;
  return async () => {
    if (!Number.isInteger(workers) || workers < 1 || workers > MAX_WORKERS) {
      throw new InputError(
        `workers: expected a whole number from 1 to ${MAX_WORKERS}, got ${described(workers)}`,
      );
    }
    const loaded = await toStudy(scenario);
    const { script } = loaded.origin;
    if (!script && allowCommands !== true) {
      const label = typeof scenario === 'string' ? scenario : 'scenario';
      refuseCommands(commandsOf(loaded), label, 'the option allowCommands: true');
    }
    if (workers > 1 && (script || !hasFunctions(loaded.scenario)))
      return { study: loaded, executor: await threadExecutor(loaded, workers) };
    const { study, stop } = commandsOnThisThread(loaded);
    const executor = inlineExecutor(study);
    return { study, executor: { ...executor, close: () => executor.close().then(stop) } };
  };
}

/** Progress, a few times a second. The last value carries the summary. */
export function streamProgress(
  scenario: Scenario | string = {},
  options: RunOptions = {},
): ProgressStream {
  return progressOf(prepare(scenario, options));
}

/** The summary that `hushlink run` would write, for a scenario object or the path of a file. */
export function simulate(
  scenario: Scenario | string = {},
  options: RunOptions & { signal?: AbortSignal } = {},
): Promise<Summary> {
  return summaryOf(streamProgress(scenario, options), options.signal);
}

/** The event log. A stop rule does not apply: unsubscribe to stop. */
export function streamEvents(
  scenario: Scenario | string = {},
  options: StreamOptions = {},
): Observable<LinkEvent> {
  return eventsOf(prepare(scenario, { ...options, workers: 1 }));
}

/** One record per block and scheme. With `detail`, each carries its channels, estimates and design. */
export function streamBlocks(
  scenario: Scenario | string = {},
  options: StreamOptions & { detail?: boolean } = {},
): Observable<BlockRecord> {
  return blocksOf(prepare(scenario, { ...options, workers: 1 }), options.detail);
}
