import { readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { DEFAULT_SCENE } from '../../explorer/scene/default-scene.js';
import { type Start, startOf } from '../../explorer/scene/start.js';
import { InputError } from '../../formats/input-error.js';
import { writeTextFile } from '../../formats/output-file.js';
import { quoted } from '../../formats/wording.js';
import { makeFolder } from '../../run/folder/files.js';
import { loadStudy, readChannels } from '../../scenario/files/load.js';
import { resolveStudy } from '../../scenario/resolve.js';
import type { Study } from '../../scenario/study.js';
import { print, showWarning } from '../terminal.js';

const DEFAULT_LABEL = 'the default scene';

function defaultStudy(overrides: string[]): Promise<Study> {
  const origin = { directory: process.cwd(), files: {} };
  const source = { label: DEFAULT_LABEL, name: 'scene', origin, overrides, readChannels };
  return resolveStudy(DEFAULT_SCENE, source);
}

function pageWith(start: Start): string {
  const template = readFileSync(createRequire(import.meta.url).resolve('#explorer'), 'utf8');
  // Without a "<", no text of the user's can end the element that holds it.
  return template.replace('{{start}}', () => JSON.stringify(start).replaceAll('<', '\\u003c'));
}

export async function exploreCommand(
  file: string | undefined,
  { out, set = [] }: { out: string; set?: string[] },
): Promise<void> {
  if (!/\.html?$/i.test(out))
    throw new InputError(`--out: expected a file that ends in .html, got ${quoted(out)}`);
  const study = await (file === undefined ? defaultStudy(set) : loadStudy(file, set, showWarning));
  const page = pageWith(startOf(study, file ?? DEFAULT_LABEL));
  study.warnings.forEach(showWarning);
  makeFolder(dirname(out));
  if (statSync(out, { throwIfNoEntry: false })?.isDirectory())
    throw new InputError(`--out: expected a file, got the folder ${quoted(out)}`);
  writeTextFile(out, page);
  print(`Wrote ${out}. Open it in a browser: it needs no server and no network.`);
}
