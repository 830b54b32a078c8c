/** A run as a Slurm job array of shards, with a job that merges them. */
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { InputError } from '../../formats/input-error.js';
import { writeTextFile } from '../../formats/output-file.js';
import type { Study } from '../../scenario/study.js';
import { defaultFolders, holdsRun, makeFolder, planFile, readStored } from '../folder/files.js';
import { checkChoices, refuseIfTaken } from '../folder/folder-run.js';
import { differenceOf, finishedStates } from './merge.js';
import {
  choiceFlags,
  makePlan,
  type Plan,
  readPlan,
  type RunChoices,
  writePlan,
} from '../folder/plan.js';
import { shellWord } from '../folder/shell.js';
import { FORMAT_VERSION, formatJson } from '../summary.js';

export interface Submission {
  study: Study;
  choices: RunChoices;
  tasks: number;
  out?: string;
  /** For both jobs. */
  sbatchArguments: string[];
  /** The words that start Hushlink on a compute node. */
  launcher: string[];
}

interface Jobs {
  arrays: string[];
  merge?: string;
}

const shardFolder = (folder: string, index: number): string => join(folder, 'shards', `${index}`);
const jobsFile = (folder: string): string => join(folder, 'submission.json');

function shardPlan({ study, choices, tasks }: Submission, folder: string, index: number): Plan {
  return makePlan(
    study,
    { ...choices, report: false, shard: { index, count: tasks } },
    shardFolder(folder, index),
  );
}

/** How the submission that a folder holds differs from this one, if it holds any. */
function earlierDifference(submission: Submission, folder: string): string | undefined {
  const first = shardFolder(folder, 0);
  return existsSync(planFile(first))
    ? differenceOf(readPlan(first), shardPlan(submission, folder, 0))
    : undefined;
}

/** The same submission finds its folder again, so that it can be completed. */
function chooseFolder(submission: Submission): string {
  const isOwn = (folder: string): boolean =>
    existsSync(planFile(shardFolder(folder, 0))) && !earlierDifference(submission, folder);
  const { out } = submission;
  if (out === undefined) {
    for (const folder of defaultFolders(submission.study.name))
      if (!existsSync(folder) || isOwn(folder)) return folder;
  }
  const difference = earlierDifference(submission, out!);
  if (difference)
    throw new InputError(
      `${out}: expected an unused folder or this submission's own, got another's: ${difference}`,
    );
  if (!isOwn(out!)) refuseIfTaken(out!);
  return out!;
}

/** Such as 0-3,7. */
function indexList(indices: number[]): string {
  const runs: number[][] = [];
  for (const index of indices) {
    if (runs.at(-1)?.[1] === index - 1) runs.at(-1)![1] = index;
    else runs.push([index, index]);
  }
  return runs.map(([first, last]) => (first === last ? first : `${first}-${last}`)).join(',');
}

function scripts(
  { choices, tasks, launcher }: Submission,
  folder: string,
): { task: string; merge: string } {
  const hushlink = `exec ${launcher.map(shellWord).join(' ')}`;
  const shards = shellWord(resolve(folder, 'shards'));
  const task = `#!/bin/sh
#SBATCH --job-name=hushlink
#SBATCH --requeue
#SBATCH --open-mode=append
shard=${shards}/"$SLURM_ARRAY_TASK_ID"
workers="\${SLURM_CPUS_PER_TASK:-\${SLURM_CPUS_ON_NODE:-1}}"
if [ -f "$shard/plan.json" ]; then
  ${hushlink} resume "$shard" --workers "$workers"
fi
${hushlink} run ${[resolve(choices.file), ...choiceFlags(choices)].map(shellWord).join(' ')} --shard "$SLURM_ARRAY_TASK_ID/${tasks}" --out "$shard" --workers "$workers" --no-report
`;
  const merge = `#!/bin/sh
#SBATCH --job-name=hushlink-merge
cd ${shards} || exit 1
${hushlink} merge [0-9]* --out ${shellWord(resolve(folder))}
`;
  return { task, merge };
}

function slurm(command: string, words: string[]): { ok: boolean; output: string } {
  const { status, stdout, stderr, error } = spawnSync(command, words, { encoding: 'utf8' });
  if (error && command === 'sbatch')
    throw new Error(
      'sbatch was not found. Submit from a machine of a Slurm cluster, or see the scripts with --dry-run',
    );
  return { ok: status === 0, output: ((status === 0 ? stdout : stderr) ?? '').trim() };
}

function sbatch(words: string[]): string {
  const { ok, output } = slurm('sbatch', words);
  const id = ok && /^(?:Submitted batch job )?(\d+)(?:;.*)?$/m.exec(output)?.[1];
  if (!id) throw new Error(`sbatch refused the job: ${output}`);
  return id;
}

/** The tasks of a job that are still waiting or running. */
function activeTasks(job: string): number[] {
  const { ok, output } = slurm('squeue', [
    '--noheader',
    '--array',
    `--jobs=${job}`,
    '--format=%K %T',
  ]);
  const lines = ok && output ? output.split('\n') : [];
  return lines.filter((line) => !line.endsWith('COMPLETING')).map((line) => parseInt(line));
}

/** Sends what is missing, and returns what it did, in words. With `dryRun`, nothing is written or sent. */
export function submit(submission: Submission, dryRun: boolean): string {
  const { study, tasks, sbatchArguments } = submission;
  checkChoices(study, { ...submission.choices, shard: { index: 0, count: tasks } });
  const clash = sbatchArguments.find((word) => /^(-a|--array|--wrap)/.test(word));
  if (clash)
    throw new InputError(
      `expected sbatch arguments other than --array and --wrap, which submit sets itself, got ${clash}`,
    );
  const folder = chooseFolder(submission);
  if (holdsRun(folder)) return `Nothing is missing: ${folder} holds the merged run.`;

  const earlier = (readStored(jobsFile(folder)) ?? { arrays: [] }) as unknown as Jobs;
  const queued = earlier.arrays
    .map((job) => ({ job, tasks: dryRun ? [] : activeTasks(job) }))
    .filter((each) => each.tasks.length > 0);
  const busy = new Set(queued.flatMap((each) => each.tasks));
  const indices = Array.from({ length: tasks }, (_, index) => index);
  const plans = indices.map((index) => shardPlan(submission, folder, index));
  const missing = indices.filter(
    (index) =>
      !busy.has(index) &&
      typeof finishedStates(shardFolder(folder, index), plans[index], study) === 'string',
  );

  // Slurm reads % and \ in a log's name as patterns, so the logs go by their working folder.
  const logs = resolve(folder, 'slurm');
  const { task, merge } = scripts(submission, folder);
  const words = (name: string, log: string, own: string[]): string[] => [
    `--chdir=${logs}`,
    `--output=${log}.log`,
    ...sbatchArguments,
    '--parsable',
    ...own,
    join(logs, `${name}.sh`),
  ];
  const taskWords = words('task', 'task-%a', [`--array=${indexList(missing)}`]);
  const mergeWords = (after: string[]): string[] =>
    words(
      'merge',
      'merge',
      after.length > 0 ? [`--dependency=${after.join(',')}`, '--kill-on-invalid-dep=yes'] : [],
    );
  if (dryRun) {
    const shown = (list: string[], script: string): string =>
      `# sbatch ${list.map(shellWord).join(' ').replaceAll('\n', '\n# ')}\n${script}`;
    const sent = missing.length > 0;
    return [
      ...(sent ? [shown(taskWords, task)] : []),
      shown(mergeWords(sent ? ['afterok:ARRAY_JOB_ID'] : []), merge),
    ]
      .join('\n')
      .trimEnd();
  }

  slurm('sbatch', ['--version']);
  makeFolder(logs);
  for (const index of missing) {
    const shard = shardFolder(folder, index);
    makeFolder(shard);
    // Written now, so that a scenario edited while the tasks wait does not change them.
    if (!existsSync(planFile(shard))) writePlan(shard, plans[index]);
  }
  writeTextFile(join(logs, 'task.sh'), task);
  writeTextFile(join(logs, 'merge.sh'), merge);
  const jobs: Jobs = { arrays: queued.map(({ job }) => job), merge: earlier.merge };
  const save = (): void =>
    writeTextFile(jobsFile(folder), formatJson({ formatVersion: FORMAT_VERSION, ...jobs }));
  const after = jobs.arrays.map((job) => `afterany:${job}`);
  const lines =
    busy.size > 0
      ? [`Tasks ${indexList([...busy].sort((a, b) => a - b))} are still in the queue.`]
      : [];
  if (missing.length > 0) {
    const job = sbatch(taskWords);
    jobs.arrays.push(job);
    save();
    after.push(`afterok:${job}`);
    lines.push(`Submitted tasks ${indexList(missing)} of ${tasks} as job array ${job}.`);
  }
  if (earlier.merge) slurm('scancel', ['--state=PENDING', '--name=hushlink-merge', earlier.merge]);
  jobs.merge = sbatch(mergeWords(after));
  save();
  return [...lines, `Job ${jobs.merge} will merge the shards into ${folder}.`].join('\n');
}
