import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { InputError } from '../../formats/input-error.js';
import type { CommandScheme } from '../../link/settings.js';
import { commandsOf, hasFunctions, isCommand, withFunctions } from '../../scenario/functions.js';
import { resolveStudy } from '../../scenario/resolve.js';
import { commandFiles, refuseCommands } from '../../scenario/files/commands.js';
import { hashFile } from '../../scenario/files/hash.js';
import { readChannels } from '../../scenario/files/load.js';
import { loadFunctions } from '../../scenario/files/script.js';
import type { Origin, Study } from '../../scenario/study.js';
import { planFile } from './files.js';
import type { Plan } from './plan.js';

/** The files may have moved along with the folder, or the folder may have moved alone. */
function findDirectory(
  folder: string,
  { directory, nearby, files }: NonNullable<Plan['origin']>,
): string {
  const missingFrom = (base: string): string | undefined =>
    Object.keys(files).find((file) => !existsSync(resolve(base, file)));
  const bases = [resolve(folder, nearby), directory];
  // With no file to know it by, the folder nearby could be any.
  if (Object.keys(files).length === 0) bases.reverse();
  const found = bases.find((base) => existsSync(base) && !missingFrom(base));
  if (found) return found;
  throw new InputError(
    `${resolve(directory, missingFrom(directory) ?? '')}: no such file, and the run in ${folder} needs it`,
  );
}

function checkUnchanged(folder: string, now: Origin, plan: Plan): void {
  const then = plan.origin?.files ?? {};
  // Format 1 missed some modules, so one that it does not list proves nothing.
  const changed = Object.keys(now.files).find(
    (file) => now.files[file] !== then[file] && (file in then || plan.formatVersion > 1),
  );
  if (!changed) return;
  const fault =
    changed in then
      ? `the file that the run in ${folder} started with, got one that has changed. Restore it`
      : `the files that the run in ${folder} started with, got this one as well. Remove it`;
  throw new InputError(`${resolve(now.directory, changed)}: expected ${fault}, or start a new run`);
}

async function resolvePlan(folder: string, plan: Plan, origin: Origin): Promise<Study> {
  const { directory, script, files } = origin;
  if (script) files[script] = hashFile(resolve(directory, script));
  checkUnchanged(folder, origin, plan);
  const functions =
    script && hasFunctions(plan.scenario)
      ? await loadFunctions(resolve(directory, script), files)
      : {};
  const { formatVersion } = plan;
  const source = {
    label: planFile(folder),
    name: '',
    origin,
    overrides: [],
    readChannels,
    formatVersion,
  };
  const study = await resolveStudy(withFunctions(plan.scenario, functions), source);
  // A file that was not there at the start is one that the program writes.
  for (const path of commandFiles(study))
    if (plan.origin?.files[path]) files[path] ??= hashFile(resolve(directory, path));
  return study;
}

/** The study of a stored plan. Refuses if a file that it depends on has changed since. */
export async function restoreStudy(folder: string, plan: Plan): Promise<Study> {
  const { script, files = {} } = plan.origin ?? {};
  const directory = plan.origin ? findDirectory(folder, plan.origin) : resolve(folder);
  const origin: Origin = { directory, script, files: {} };
  try {
    const study = await resolvePlan(folder, plan, origin);
    return { ...study, scenario: plan.scenario, origin: { directory, script, files } };
  } finally {
    // A changed file is the better explanation, also of a scenario that no longer fits it.
    checkUnchanged(folder, origin, plan);
  }
}

/** For simulating. A folder may come from anyone, so its commands need leave even if it names a script. */
export async function restoreToRun(
  folder: string,
  plan: Plan,
  allowCommands = false,
): Promise<Study> {
  const refuse = (commands: CommandScheme[]): void => {
    if (!allowCommands) refuseCommands(commands, planFile(folder), '--allow-commands');
  };
  // Once before any script is loaded, and once when a sweep can hide none.
  refuse([plan.scenario.schemes as unknown].flat().filter(isCommand));
  const study = await restoreStudy(folder, plan);
  refuse(commandsOf(study));
  return study;
}
