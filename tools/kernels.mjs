// Compiles each src/kernels/assembly/NAME.build.json into src/kernels/generated/NAME.ts.
// A build file is { entry, variants: { VARIANT: { CONSTANT: integer } }, flags?: [] }. Each variant
// is the same source compiled with other constants, so that loops of known size unroll.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const sources = 'src/kernels/assembly';
const generated = 'src/kernels/generated';
const suffix = '.build.json';
const commonFlags = [
  '-O3',
  '--noAssert',
  '--runtime',
  'stub',
  '--enable',
  'simd',
  '--use',
  'abort=',
];

/** Feeds a source file and all that it imports to the hash. */
function hashSources(file, hash, seen = new Set()) {
  if (seen.has(file)) return hash;
  seen.add(file);
  const text = readFileSync(file, 'utf8');
  hash.update(text);
  for (const [, path] of text.matchAll(/from '(\.[^']+)'/g)) {
    hashSources(join(dirname(file), `${path}.ts`), hash, seen);
  }
  return hash;
}

async function compile(entry, constants, flags) {
  const { default: asc } = await import('assemblyscript/asc');
  const defines = Object.entries(constants).flatMap(([key, value]) => ['--use', `${key}=${value}`]);
  let binary;
  const { error, stderr } = await asc.main([entry, '-o', 'kernel.wasm', ...flags, ...defines], {
    // A decorator on a function would stop the linter and the formatter, so sources use a comment.
    readFile: (name) =>
      existsSync(name) ? readFileSync(name, 'utf8').replaceAll('// @inline', '@inline') : null,
    writeFile: (_name, contents) => (binary = contents),
  });
  if (error) throw new Error(`${entry}: ${error.message}\n${stderr.toString()}`);
  return Buffer.from(binary).toString('base64');
}

export async function buildKernels() {
  mkdirSync(generated, { recursive: true });
  for (const file of readdirSync(sources).filter((name) => name.endsWith(suffix))) {
    const recipe = JSON.parse(readFileSync(join(sources, file), 'utf8'));
    const entry = join(sources, recipe.entry);
    const flags = [...commonFlags, ...(recipe.flags ?? [])];
    const hash = hashSources(entry, createHash('sha256').update(JSON.stringify([recipe, flags])));
    const header = `// Generated from ${file}, sources ${hash.digest('hex')}\n`;
    const target = join(generated, file.replace(suffix, '.ts'));
    if (existsSync(target) && readFileSync(target, 'utf8').startsWith(header)) continue;

    const variants = {};
    for (const [name, constants] of Object.entries(recipe.variants)) {
      variants[name] = await compile(entry, constants, flags);
    }
    const body = JSON.stringify(variants, null, 2);
    writeFileSync(target, `${header}export const variants: Record<string, string> = ${body};\n`);
  }
}
