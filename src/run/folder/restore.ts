import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { InputError } from '../../formats/input-error.js';
import { hasFunctions, withFunctions } from '../../scenario/functions.js';
import { resolveStudy } from '../../scenario/resolve.js';
import { hashScript, loadFunctions } from '../../scenario/files/script.js';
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
  const found = [resolve(folder, nearby), directory].find((base) => !missingFrom(base));
  if (found) return found;
  throw new InputError(
    `${resolve(directory, missingFrom(directory)!)}: no such file, and the run in ${folder} needs it`,
  );
}

function checkUnchanged(folder: string, now: Origin, then: Origin['files']): void {
  const changed = Object.keys(now.files).find((file) => now.files[file] !== then[file]);
  if (!changed) return;
  throw new InputError(
    `${resolve(now.directory, changed)}: expected the file that the run in ${folder} started with, got one that has changed. Restore it, or start a new run`,
  );
}

/** The study of a stored plan. Refuses if a script or a channel file has changed since. */
export async function restoreStudy(folder: string, plan: Plan): Promise<Study> {
  const { script, files = {} } = plan.origin ?? {};
  const directory = plan.origin ? findDirectory(folder, plan.origin) : resolve(folder);
  const origin: Origin = {
    directory,
    script,
    files: script ? hashScript(resolve(directory, script)) : {},
  };
  checkUnchanged(folder, origin, files);
  const functions = hasFunctions(plan.scenario)
    ? await loadFunctions(resolve(directory, script!))
    : {};
  const source = { label: planFile(folder), name: '', origin, overrides: [] };
  try {
    return {
      ...(await resolveStudy(withFunctions(plan.scenario, functions), source)),
      scenario: plan.scenario,
    };
  } finally {
    // A changed file is the better explanation, also of a scenario that no longer fits it.
    checkUnchanged(folder, origin, files);
  }
}
