#!/usr/bin/env node
/** The commands and their flags. Each loads its code only when it runs, so that help is instant. */
import { createRequire } from 'node:module';
import { Command, CommanderError } from 'commander';
import { sendConsoleToStandardError } from '../run/console.js';
import { reportFailure } from './failure.js';

const { version } = createRequire(import.meta.url)('#package') as { version: string };
const program = new Command('hushlink')
  .description('Simulates a secure relay link, with a certified optimal design in every block.')
  .version(version)
  .exitOverride()
  .showHelpAfterError('See --help for the commands, with examples.');
const examples: string[] = [];

function command(usage: string, description: string, example: string): Command {
  examples.push(`  hushlink ${example}`);
  return program
    .command(usage)
    .description(description)
    .addHelpText('after', `\nExample:\n  hushlink ${example}`);
}

/** Commander passes the arguments, then the flags. */
function lazily<Name extends string>(
  load: () => Promise<Record<Name, (...words: never[]) => unknown>>,
  name: Name,
): (...words: unknown[]) => Promise<void> {
  return async (...words) => void (await (await load())[name](...(words as never[])));
}

const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

function withScenarioFlags(target: Command): Command {
  return target
    .option('--out <dir>', 'the run folder (default: out/<name>, or a fresh name beside it)')
    .option(
      '--set <key=value>',
      'override a dotted key with a YAML value; may be repeated',
      collect,
    )
    .option(
      '--record <blocks|designs>',
      'keep a row per block and scheme; designs adds channels, W and Psi',
    )
    .option('--trace', 'write the event log as JSON Lines');
}

function withOutputFlags(target: Command): Command {
  return target
    .option('--no-report', 'skip report.html')
    .option('--json', 'print the summary as JSON, and nothing else')
    .option('--quiet', 'show no progress');
}

function withWorkFlags(target: Command): Command {
  return withOutputFlags(
    target
      .option('--workers <n>', 'worker threads (default: all cores)')
      .option('--max-time <time>', 'stop after this long, such as 90s or 2h, ready to resume'),
  );
}

const runs = (): Promise<typeof import('./run.js')> => import('./run.js');
const problems = (): Promise<typeof import('./problems.js')> => import('./problems.js');
const reports = (): Promise<typeof import('./report.js')> => import('./report.js');
const figuresFlag = [
  '--figures <formats>',
  'also write each figure as any of svg,png,pdf, with its data',
] as const;

command('init [file]', 'write a commented scenario to start from', 'init study.yaml').action(
  lazily(() => import('./init.js'), 'initCommand'),
);

withWorkFlags(
  withScenarioFlags(
    command(
      'run <scenario>',
      'simulate a YAML, JSON, TypeScript or JavaScript scenario',
      'run study.yaml --set relay.noise=0.001',
    ),
  ),
)
  .option('--shard <i/n>', 'do part i of n, counted from 0')
  .action(lazily(runs, 'runCommand'));

withWorkFlags(
  command(
    'resume <dir>',
    'finish an interrupted run, or extend one',
    'resume out/study --blocks 1e6',
  ),
)
  .option('--blocks <n>', 'extend each point to this many blocks')
  .action(lazily(runs, 'resumeCommand'));

command(
  'report <dir>',
  'rebuild report.html without simulating',
  'report out/study --figures svg,png,pdf',
)
  .option(...figuresFlag)
  .action(lazily(reports, 'reportCommand'));

command(
  'export <dir>',
  'write the summary and any records for MATLAB or Python',
  'export out/study --format mat',
)
  .option('--format <csv|mat|npz>', 'the format', 'csv')
  .action(lazily(reports, 'exportCommand'));

command(
  'replay <dir>',
  "show one block's events, channels, design and measurements",
  'replay out/study --point 0 --block 17',
)
  .option('--point <p>', 'the sweep point, counted from 0', '0')
  .requiredOption('--block <b>', 'the block, counted from 0')
  .option('--json', 'print JSON, with the problem as design reads it')
  .action(lazily(() => import('./replay.js'), 'replayCommand'));

command(
  'design [file]',
  'solve problems from JSON or JSON Lines (default: standard input)',
  'design problems.jsonl --scheme optimal-mrc',
)
  .option('--scheme <name>', 'any scheme of a scenario', 'optimal')
  .action(lazily(problems, 'designCommand'));

command(
  'verify [file]',
  'judge designs made elsewhere: problems with sourcePower, W and Psi',
  'verify designs.jsonl --tolerance 1e-6',
)
  .option('--tolerance <share>', 'by how much a budget or the cap on SINR may be passed', '1e-9')
  .action(lazily(problems, 'verifyCommand'));

command(
  'inspect <file>',
  'show what is understood of a channel file',
  'inspect channels.mat --variable h1=Hsr',
)
  .option(
    '--variable <channel=name>',
    "the file's own name for a channel; may be repeated",
    collect,
  )
  .option('--block-axis <first|last>', 'the axis along which the blocks lie')
  .option('--conjugate', 'the data follows y = hᵀx')
  .option('--json', 'print JSON')
  .action(lazily(() => import('./inspect.js'), 'inspectCommand'));

withOutputFlags(
  command('merge <dir...>', 'join shards into one run', 'merge shard0 shard1 --out out/study'),
)
  .requiredOption('--out <dir>', 'the folder of the merged run')
  .action(lazily(runs, 'mergeCommand'));

withScenarioFlags(
  command(
    'submit <scenario> [sbatch...]',
    'send a run to Slurm; what follows -- goes to sbatch',
    'submit study.yaml --tasks 32 -- --time=2:00:00',
  ),
)
  .requiredOption('--tasks <n>', 'the number of array tasks, one shard each')
  .option('--dry-run', 'print the scripts, and send nothing')
  .action(lazily(runs, 'submitCommand'));

command('paper', "reproduce the paper's figures and table, and judge its claims", 'paper --quick')
  .option('--quick', 'use fewer draws')
  .option('--out <dir>', 'the folder (default: out/paper, or a fresh name beside it)')
  .option('--workers <n>', 'worker threads (default: all cores)')
  .option(...figuresFlag)
  .option('--quiet', 'show no progress')
  .action(lazily(() => import('./paper.js'), 'paperCommand'));

command('schema', 'print the JSON Schema of scenarios', 'schema > scenario.schema.json').action(
  lazily(() => import('./schema.js'), 'schemaCommand'),
);

program.addHelpText('after', `\nExamples:\n${examples.join('\n')}`);
sendConsoleToStandardError();
// A reader such as `head` may leave before we have finished.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') reportFailure(error);
  process.exit();
});
process.stderr.on('error', () => {});

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
  else reportFailure(error);
}
// A user's script may have left a timer running.
process.stdout.write('', () => process.stderr.write('', () => process.exit()));
