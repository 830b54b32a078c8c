import { basename, dirname, extname, resolve } from 'node:path';
import { readDocument } from '../formats/document.js';
import { readInputFile } from '../formats/read-file.js';
import { decodeText } from '../formats/text.js';
import { resolveStudy } from './resolve.js';
import { hashScript, importScript, isScript } from './script.js';
import type { Origin, Study } from './study.js';

const SCENARIO_LIMIT = { bytes: 2 ** 20, name: 'a scenario' };

/** @param overrides The KEY=VALUE texts of --set. */
export async function loadStudy(file: string, overrides: string[] = []): Promise<Study> {
  const text = decodeText(readInputFile(file, SCENARIO_LIMIT), file);
  const path = resolve(file);
  const origin: Origin = { directory: dirname(path), files: {} };
  const source = { label: file, name: basename(file, extname(file)), origin, overrides };
  if (isScript(file)) {
    origin.script = basename(path);
    origin.files = hashScript(path);
    return resolveStudy(await importScript(path), source);
  }
  const document = readDocument(text, file);
  return resolveStudy(document.value, { ...source, document });
}

/** A scenario given as an object, whose paths start at the working directory, or as a file. */
export function toStudy(scenario: unknown): Promise<Study> {
  if (typeof scenario === 'string') return loadStudy(scenario);
  const origin = { directory: process.cwd(), files: {} };
  return resolveStudy(scenario, { label: 'scenario', name: 'scenario', origin, overrides: [] });
}
