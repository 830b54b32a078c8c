/** Finds the user's own modules that a script depends on. */
import { readFileSync, realpathSync } from 'node:fs';
import { Session } from 'node:inspector';
import { createRequire } from 'node:module';
import { dirname, isAbsolute, relative, resolve, sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { Jiti } from 'jiti';
import { hashFile, isFile } from './hash.js';

const NAMED_IMPORT = /\b(?:from|import|require)\s*\(?\s*['"]((?:[./#]|file:|\w:)[^'"\n]*)['"]/g;
const require = createRequire(import.meta.url);

const toPath = (url: string): string => (url.startsWith('file:') ? fileURLToPath(url) : url);

/**
 * Adds to `files` all that is loaded during `load`. jiti hands some modules on to Node's two loaders,
 * so only the engine sees all code. JSON is no code, and shows in the cache of `require`.
 */
export async function watchingLoads<T>(files: Set<string>, load: () => Promise<T>): Promise<T> {
  const cached = new Set(Object.keys(require.cache));
  const session = new Session();
  session.connect();
  session.post('Debugger.enable');
  session.post('Debugger.setSkipAllPauses', { skip: true });
  session.on('Debugger.scriptParsed', ({ params }) => files.add(toPath(params.url)));
  try {
    return await load();
  } finally {
    session.disconnect();
    for (const file of Object.keys(require.cache)) if (!cached.has(file)) files.add(file);
  }
}

/** What a module names outright. A function may load that only when it is called. */
function namedImports(file: string, jiti: Jiti): string[] {
  if (file.endsWith('.json')) return [];
  const parentURL = pathToFileURL(file);
  return [...readFileSync(file, 'utf8').matchAll(NAMED_IMPORT)].flatMap(([, specifier]) => {
    const found = jiti.esmResolve(specifier, { parentURL, try: true });
    return found ? toPath(found) : [];
  });
}

/** SHA-256 of the script and of its modules that belong to no package, by their paths from its folder. */
export function hashModules(
  script: string,
  loaded: Set<string>,
  jiti: Jiti,
): Record<string, string> {
  const [folder, own] = [dirname(script), dirname(require.resolve('#library')) + sep];
  const [realFolder, realScript] = [folder, script].map((path) => realpathSync(path));
  const modules = new Set([realScript]);
  const add = (file: string): void => {
    if (!isAbsolute(file) || !isFile(file)) return;
    const real = realpathSync(file);
    const inPackage = relative(realFolder, real).split(sep).includes('node_modules');
    if (!inPackage && !real.startsWith(own)) modules.add(real);
  };
  loaded.forEach(add);
  for (const file of modules) namedImports(file, jiti).forEach(add);
  const keyOf = (file: string): string => {
    const path = file === realScript ? relative(folder, script) : relative(realFolder, file);
    // From a folder that is reached by a link, .. leads elsewhere.
    return (isFile(resolve(folder, path)) ? path : file).replaceAll('\\', '/');
  };
  // Modules load side by side, so their order is not the same each time.
  const sorted = [realScript, ...[...modules].slice(1).sort()];
  return Object.fromEntries(sorted.map((file) => [keyOf(file), hashFile(file)]));
}
