/** Scenarios that are TypeScript or JavaScript modules. They run with the user's rights, like any script. */
import { createHash } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, relative, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { InputError } from '../../formats/input-error.js';
import { decodeText } from '../../formats/text.js';
import { described, isRecord, looseKey } from '../../formats/wording.js';
import type { Functions } from '../functions.js';
import { scenarioSchema } from '../schema.js';
import { describeUserError } from '../user-error.js';

const RELATIVE_IMPORT = /\b(?:from|import|require)\s*\(?\s*['"](\.{1,2}\/[^'"\n]+)['"]/g;
const EXTENSIONS = [
  '',
  '.ts',
  '.mts',
  '.cts',
  '.js',
  '.mjs',
  '.cjs',
  '.json',
  '/index.ts',
  '/index.js',
];

export function isScript(file: string): boolean {
  return /\.[cm]?[jt]s$/i.test(file);
}

/** The script's default export. It finds hushlink and rxjs even where neither is installed. */
export async function importScript(path: string): Promise<unknown> {
  const library = pathToFileURL(createRequire(import.meta.url).resolve('#library')).href;
  const [{ createJiti }, hushlink, rxjs] = await Promise.all([
    import('jiti'),
    import(library) as Promise<unknown>,
    import('rxjs'),
  ]);
  const jiti = createJiti(path, {
    virtualModules: { hushlink, rxjs },
    moduleCache: false,
    fsCache: false,
    interopDefault: false,
  });
  const source = decodeText(readFileSync(path), path);
  let exported: unknown;
  try {
    const module: unknown = await jiti.evalModule(source, {
      filename: path,
      async: true,
      forceTranspile: true,
    });
    exported = isRecord(module) && 'default' in module ? await module.default : module;
  } catch (error) {
    // The script has the library's class, which is not the command's.
    if (error instanceof Error && error.name === 'InputError') throw new InputError(error.message);
    throw new InputError(
      `${path}: expected a script that loads, got the error: ${describeUserError(error)}`,
    );
  }
  const isModule = isRecord(exported) && '__esModule' in exported;
  if (
    isRecord(exported) &&
    !isModule &&
    (Object.keys(exported).length > 0 || /\bdefault\b/.test(source))
  )
    return exported;
  throw new InputError(
    `${path}: expected export default defineScenario({ … }), got ${isRecord(exported) ? 'no default export' : described(exported)}`,
  );
}

export async function loadFunctions(path: string): Promise<Functions> {
  const entries = Object.entries((await importScript(path)) as object);
  const picked = entries.filter(([key]) =>
    ['schemes', 'channel', 'metrics'].includes(looseKey(key)),
  );
  return scenarioSchema.safeParse(Object.fromEntries(picked)).data ?? {};
}

/** SHA-256 of a script and of the local modules that it imports, by their paths from its folder. */
export function hashScript(script: string): Record<string, string> {
  const hashes: Record<string, string> = {};
  const visit = (path: string): void => {
    const key = relative(dirname(script), path).replaceAll('\\', '/');
    if (key in hashes) return;
    const bytes = readFileSync(path);
    hashes[key] = createHash('sha256').update(bytes).digest('hex');
    for (const [, specifier] of bytes.toString().matchAll(RELATIVE_IMPORT)) {
      const base = resolve(dirname(path), specifier);
      const candidates = [
        ...EXTENSIONS.map((extension) => base + extension),
        base.replace(/js$/, 'ts'),
      ];
      const found = candidates.find(isFile);
      if (found) visit(found);
    }
  };
  visit(script);
  return hashes;
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
