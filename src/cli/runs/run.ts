/** The commands that make or complete a run folder. */
import { realpathSync } from 'node:fs';
import { InputError } from '../../formats/input-error.js';
import { quoted } from '../../formats/wording.js';
import { reportFile, summaryFile } from '../../run/folder/files.js';
import { resumeRun, type Session, startRun } from '../../run/folder/folder-run.js';
import { mergeShards } from '../../run/cluster/merge.js';
import type { RunChoices } from '../../run/folder/plan.js';
import { RECORD_LEVELS } from '../../run/record-layout.js';
import { BlockFailure } from '../../run/schedule.js';
import { commandLine } from '../../run/folder/shell.js';
import { submit } from '../../run/cluster/slurm.js';
import { formatJson, isFinished, type Shard } from '../../run/summary.js';
import { loadStudy } from '../../scenario/files/load.js';
import { reportFailure } from '../failure.js';
import { amount, oneOf, wholeNumber } from '../flags.js';
import { INTERRUPTED } from '../interrupts.js';
import { TerminalSession } from './session.js';
import { summaryText } from '../reports/summary-text.js';
import { print, warn } from '../terminal.js';

interface OutputFlags {
  report: boolean;
  json?: boolean;
  quiet?: boolean;
}

interface WorkFlags extends OutputFlags {
  workers?: string;
  maxTime?: string;
}

interface ScenarioFlags {
  out?: string;
  set?: string[];
  record?: string;
  trace?: boolean;
}

const MAX_SHARDS = 100_000;
/** The longest that a timer can wait. */
const MAX_SECONDS = 2e6;

function readShard(typed: string): Shard {
  const [index, count] = /^(\d+)\/(\d+)$/.exec(typed.trim())?.slice(1).map(Number) ?? [];
  if (index < count && count <= MAX_SHARDS) return { index, count };
  throw new InputError(
    `--shard: expected I/N with I from 0 to N − 1 and N up to ${MAX_SHARDS}, such as 0/4, got ${quoted(typed)}`,
  );
}

function readChoices(
  file: string,
  { set = [], record, trace }: ScenarioFlags,
  report: boolean,
): RunChoices {
  return {
    file,
    overrides: set,
    record: record === undefined ? undefined : oneOf('--record', record, RECORD_LEVELS),
    trace,
    report,
  };
}

function presenter(flags: OutputFlags, session?: TerminalSession): Session['onEnd'] {
  return async (folder, plan, summary) => {
    session?.clear();
    const finished = isFinished(summary);
    const interrupted = !finished && session?.interrupted;
    if (flags.json) process.stdout.write(formatJson(summary));
    else print(summaryText(summary));
    if (flags.json && !flags.quiet) summary.notes.forEach(warn);
    const reported = flags.report && plan.report && !interrupted;
    if (reported)
      await (await import('../../report/page/report.js')).writeReport({ folder, plan, summary });
    if (!flags.quiet)
      warn(`\nWrote ${summaryFile(folder)}${reported ? ` and ${reportFile(folder)}` : ''}`);
    if (!finished)
      warn(
        `${interrupted ? 'Interrupted' : 'Out of time'}, so the result is partial. Go on with: ${commandLine('resume', folder)}`,
      );
    if (interrupted) process.exitCode = INTERRUPTED;
  };
}

/** After a failure, tells how to go on. */
async function inSession(
  flags: WorkFlags,
  work: (session: Session) => Promise<void>,
): Promise<void> {
  const terminal = new TerminalSession(flags);
  if (flags.maxTime !== undefined) {
    const seconds = amount(
      '--max-time',
      flags.maxTime,
      'time',
      'a time such as 90s, 30min or 2h',
      (value) => value > 0 && value < MAX_SECONDS,
    );
    setTimeout(() => terminal.stop.next(), 1000 * seconds).unref();
  }
  try {
    await work({ ...terminal, onEnd: presenter(flags, terminal) });
  } catch (error) {
    const { folder } = terminal;
    terminal.clear();
    reportFailure(error);
    if (folder === undefined) return;
    if (error instanceof BlockFailure) {
      warn(
        `Finished work is kept in ${folder}. See the block with: ${commandLine('replay', folder, '--point', `${error.point}`, '--block', `${error.block}`)}`,
      );
    } else {
      warn(
        `Finished work is kept. When this is mended, go on with: ${commandLine('resume', folder)}`,
      );
    }
  }
}

export function runCommand(
  file: string,
  flags: WorkFlags & ScenarioFlags & { shard?: string },
): Promise<void> {
  const choices = {
    ...readChoices(file, flags, flags.report),
    shard: flags.shard === undefined ? undefined : readShard(flags.shard),
  };
  return inSession(flags, async (session) =>
    startRun(
      await loadStudy(file, choices.overrides, (message) => session.onWarning(message)),
      choices,
      flags.out,
      session,
    ),
  );
}

export function resumeCommand(
  folder: string,
  flags: WorkFlags & { blocks?: string },
): Promise<void> {
  const blocks =
    flags.blocks === undefined ? undefined : wholeNumber('--blocks', flags.blocks, 1, 1e12);
  return inSession(flags, (session) => resumeRun(folder, blocks, session));
}

export function mergeCommand(
  folders: string[],
  flags: OutputFlags & { out: string },
): Promise<void> {
  return mergeShards(folders, flags.out, presenter(flags));
}

export async function submitCommand(
  file: string,
  sbatchArguments: string[],
  flags: ScenarioFlags & { tasks: string; dryRun?: boolean },
): Promise<void> {
  const tasks = wholeNumber('--tasks', flags.tasks, 1, MAX_SHARDS);
  const choices = readChoices(file, flags, true);
  const study = await loadStudy(file, choices.overrides, warn);
  const launcher = [process.execPath, realpathSync(process.argv[1])];
  print(
    submit(
      { study, choices, tasks, out: flags.out, sbatchArguments, launcher },
      flags.dryRun ?? false,
    ),
  );
}
