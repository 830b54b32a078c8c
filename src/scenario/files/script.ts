/** Scenarios that are TypeScript or JavaScript modules. They run with the user's rights, like any script. */
import { readFileSync } from 'node:fs';
import { InputError } from '../../formats/input-error.js';
import { decodeText } from '../../formats/text.js';
import { described, isRecord } from '../../formats/wording.js';
import { type Functions, functionsOf } from '../functions.js';
import type { Origin } from '../study.js';
import { describeUserError } from '../user-error.js';

export function isScript(file: string): boolean {
  return /\.[cm]?[jt]s$/i.test(file);
}

/**
 * The script's default export. It finds hushlink and rxjs even where neither is installed.
 * @param hashes Receives those of the script and its modules, even if it fails.
 */
export async function importScript(path: string, hashes?: Origin['files']): Promise<unknown> {
  // The build points these two names at the entries, which lie above this layer.
  /* eslint-disable @typescript-eslint/no-unnecessary-type-assertion -- keeps the type checker out of dist/ */
  const [{ createJiti }, hushlink, core, rxjs] = await Promise.all([
    import('jiti'),
    import('#library' as string) as Promise<unknown>,
    import('#core' as string) as Promise<unknown>,
    import('rxjs'),
  ]);
  /* eslint-enable @typescript-eslint/no-unnecessary-type-assertion */
  const jiti = createJiti(path, {
    virtualModules: { hushlink, 'hushlink/core': core, rxjs },
    moduleCache: false,
    fsCache: false,
    interopDefault: false,
  });
  const source = decodeText(readFileSync(path), path);
  const evaluate = async (): Promise<unknown> => {
    const options = { filename: path, async: true, forceTranspile: true };
    const module: unknown = await jiti.evalModule(source, options);
    return isRecord(module) && 'default' in module ? module.default : module;
  };
  const modules = hashes && (await import('./modules.js'));
  const loaded = new Set<string>();
  let exported: unknown;
  try {
    exported = await (modules ? modules.watchingLoads(loaded, evaluate) : evaluate());
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(
      `${path}: expected a script that loads, got the error: ${describeUserError(error)}`,
    );
  } finally {
    if (modules) Object.assign(hashes, modules.hashModules(path, loaded, jiti));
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

export async function loadFunctions(path: string, hashes?: Origin['files']): Promise<Functions> {
  return functionsOf((await importScript(path, hashes)) as object);
}
