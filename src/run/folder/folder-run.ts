/** A run whose state is its folder: started, resumed or extended. */
import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import {
  ignoreElements,
  interval,
  lastValueFrom,
  merge,
  type Observable,
  takeUntil,
  tap,
} from 'rxjs';
import { InputError } from '../../formats/input-error.js';
import { writeTextFile } from '../../formats/output-file.js';
import { counted, quoted } from '../../formats/wording.js';
import { schemeName } from '../../link/settings.js';
import { planTiming } from '../../link/timing.js';
import type { Study } from '../../scenario/study.js';
import type { Batch, BatchResult } from '../batch.js';
import { Checkpoints } from './checkpoints.js';
import { execute, type Progress } from '../progress.js';
import { threadExecutor } from '../threads/pool.js';
import {
  claimDefaultFolder,
  holdsRun,
  makeFolder,
  recordsFile,
  summaryFile,
  VERSION,
} from './files.js';
import { withLock } from './lock.js';
import { type Log, openLog } from './log.js';
import { makePlan, type Plan, readPlan, type RunChoices, writePlan } from './plan.js';
import { blocksDone } from '../point-state.js';
import { restoreStudy } from './restore.js';
import { Schedule } from '../schedule.js';
import { commandLine } from './shell.js';
import { summarize } from '../results.js';
import { formatJson, type Summary } from '../summary.js';
import { noteInvocation } from './invocations.js';

export interface Session {
  workers: number;
  /** Ends the run early, in a state that can be resumed. */
  stop: Observable<unknown>;
  onStart(folder: string, study: Study): void;
  onProgress(progress: Progress): void;
  onWarning(message: string): void;
  /** Called under the lock, once summary.json has been written. */
  onEnd(folder: string, plan: Plan, summary: Summary): Promise<void>;
}

const CHECKPOINT_MILLISECONDS = 1000;
/** An episode's events are held in memory until it is done. */
const LONGEST_TRACED_EPISODE = 200_000;
const MOST_FALLBACK_WARNINGS = 10;

export function checkChoices(study: Study, { shard, trace }: RunChoices): void {
  if (shard && study.points.some(({ settings }) => settings.stop)) {
    throw new InputError(
      'a stop rule cannot go with shards: it judges episodes in order, and no shard sees those before its own. Drop it with --set stop=null, and set blocks',
    );
  }
  const longest = trace
    ? Math.max(...study.points.map(({ settings }) => planTiming(settings).episodeBlocks))
    : 0;
  if (longest > LONGEST_TRACED_EPISODE) {
    throw new InputError(
      `--trace: expected episodes of at most ${LONGEST_TRACED_EPISODE} blocks (the limit), got ${longest}. Set episodeBlocks`,
    );
  }
}

export function refuseIfTaken(folder: string): void {
  if (!holdsRun(folder)) return;
  throw new InputError(
    `${folder}: expected a folder without a run, got one that already holds one. Choose another, or go on with: ${commandLine('resume', folder)}`,
  );
}

/** Leaves the file alone if it is up to date. */
export function writeSummary(folder: string, summary: Summary): void {
  const [path, text] = [summaryFile(folder), formatJson(summary)];
  if (!existsSync(path) || readFileSync(path, 'utf8') !== text) writeTextFile(path, text, true);
}

function fallbackLogger(study: Study, log: Log): (point: number, result: BatchResult) => void {
  let warnings = 0;
  return (point, { tally }) => {
    for (const [i, { counts, fallbackBlocks }] of tally.schemes.entries()) {
      if (counts.fallbacks === 0 || warnings > 100 * MOST_FALLBACK_WARNINGS) continue;
      const name = quoted(schemeName(study.points[point].settings.schemes[i]));
      const message = `Point ${point}, scheme ${name}: ${counted(counts.fallbacks, 'fallback')} to the best feasible design, in block ${fallbackBlocks.join(', ')}.`;
      log[++warnings <= MOST_FALLBACK_WARNINGS ? 'warn' : 'info'](message);
    }
  };
}

async function carryOut(folder: string, plan: Plan, study: Study, session: Session): Promise<void> {
  const [started, clock] = [new Date().toISOString(), performance.now()];
  const log = openLog(folder, (warning) => session.onWarning(warning));
  const warn = (message: string): void => void log.warn(message);
  const checkpoints = new Checkpoints(folder, plan, study);
  const states = checkpoints.recover(warn);
  const tails = states.map(({ tail }) => tail);
  const schedule = new Schedule(study, states, plan.shard);
  const blocksBefore = schedule.blocks;
  const logFallbacks = fallbackLogger(study, log);
  schedule.onResult = (point, result) => {
    checkpoints.noteProgress(point, result.trace);
    logFallbacks(point, result);
  };
  const extras = (point: number): Partial<Batch> => {
    const { firstEpisode, episodeBlocks } = schedule.shareOf(point);
    const record = plan.record && {
      level: plan.record,
      path: resolve(recordsFile(folder, point)),
      firstBlock: firstEpisode * episodeBlocks,
    };
    return { record, trace: plan.trace };
  };
  // An extended run drops its short last episodes, and must say so before their rows are cut.
  for (const [point, tail] of tails.entries())
    if (tail !== states[point].tail) checkpoints.noteProgress(point, '');
  checkpoints.save(states);
  checkpoints.trim(states);
  log.info(
    `Hushlink ${VERSION}, ${counted(session.workers, 'worker')}: ${blocksBefore} of ${schedule.totalBlocks} blocks are done.`,
  );
  if (plan.version !== VERSION && !schedule.finished) {
    warn(
      `Hushlink ${plan.version} started this run. Its results stay valid, but may not match an unbroken run digit for digit.`,
    );
  }
  session.onStart(folder, study);

  const executor = await threadExecutor(study, session.workers, warn);
  const saving = interval(CHECKPOINT_MILLISECONDS).pipe(
    tap(() => checkpoints.save(states)),
    ignoreElements(),
  );
  const work = execute(schedule, executor, extras).pipe(
    tap((progress) => session.onProgress(progress)),
  );
  try {
    await lastValueFrom(work.pipe(takeUntil(merge(session.stop, saving))), {
      defaultValue: undefined,
    });
  } catch (error) {
    log.error((error as Error).message);
    throw error;
  } finally {
    await executor.close();
    checkpoints.trim(states);
    checkpoints.save(states);
  }

  const summary = summarize(study, states, plan.shard);
  writeSummary(folder, summary);
  const [seconds, blocks] = [(performance.now() - clock) / 1000, schedule.blocks - blocksBefore];
  if (blocks > 0)
    noteInvocation(folder, {
      started,
      seconds,
      workers: session.workers,
      blocks,
      checkpointSeconds: checkpoints.seconds,
    });
  log.info(
    `${schedule.finished ? 'Finished' : 'Stopped'} after ${blocks} blocks in ${seconds.toFixed(2)} s.`,
  );
  await session.onEnd(folder, plan, summary);
}

/** @param out The folder. Default: a fresh one under out/. */
export async function startRun(
  study: Study,
  choices: RunChoices,
  out: string | undefined,
  session: Session,
): Promise<void> {
  checkChoices(study, choices);
  const shardSuffix = choices.shard ? `-shard-${choices.shard.index}` : '';
  const folder = out ?? claimDefaultFolder(study.name + shardSuffix);
  makeFolder(folder);
  await withLock(folder, () => {
    refuseIfTaken(folder);
    const plan = makePlan(study, choices, folder);
    writePlan(folder, plan);
    return carryOut(folder, plan, study, session);
  });
}

async function extend(folder: string, plan: Plan, blocks: number): Promise<[Plan, Study]> {
  const refuse = (expected: string): InputError => new InputError(`--blocks: expected ${expected}`);
  if (plan.shard)
    throw refuse('a whole run, got a shard. Merge the shards, then extend the merged run');
  if (Object.keys(plan.scenario.sweep ?? {}).some((key) => key.split(',').includes('blocks'))) {
    throw refuse('a run with one number of blocks, got one that sweeps blocks');
  }
  const overrides = [
    ...plan.overrides.filter((typed) => !typed.startsWith('blocks=')),
    `blocks=${blocks}`,
  ];
  const entries = Object.entries(plan.scenario).filter(([key]) => key !== 'blocks');
  // The key keeps its place, so that summary.json has the bytes of a run that was never extended.
  const extended = {
    ...plan,
    overrides,
    scenario: Object.fromEntries(entries.toSpliced(2, 0, ['blocks', blocks])),
  };
  const study = await restoreStudy(folder, extended);
  const checkpoints = new Checkpoints(folder, extended, study);
  const done = Math.max(
    ...study.points
      .map((_, point) => checkpoints.read(point))
      .map((state) => ('fault' in state ? 0 : blocksDone(state))),
  );
  if (blocks < done) throw refuse(`at least the ${done} blocks that are done, got ${blocks}`);
  writePlan(folder, extended);
  return [extended, study];
}

export async function resumeRun(
  folder: string,
  blocks: number | undefined,
  session: Session,
): Promise<void> {
  readPlan(folder);
  await withLock(folder, async () => {
    const stored = readPlan(folder);
    const same = blocks === undefined || blocks === stored.scenario.blocks;
    const [plan, study] = same
      ? [stored, await restoreStudy(folder, stored)]
      : await extend(folder, stored, blocks);
    await carryOut(folder, plan, study, session);
  });
}
