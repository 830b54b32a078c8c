// What every benchmark shares: access to internals, and timing against a peer.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { build } from 'esbuild';

export const root = fileURLToPath(new URL('..', import.meta.url));
export const buildFolder = join(root, 'bench', 'build');

/** Bundles source files as the product is bundled, and returns all their exports in one object. */
export async function loadInternals(files) {
  const contents = files.map((file) => `export * from './${file}';`).join('\n');
  const name = createHash('sha256').update(contents).digest('hex').slice(0, 12);
  const outfile = join(buildFolder, `internals-${name}.mjs`);
  const { dependencies } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  await build({
    stdin: { contents, resolveDir: root },
    outfile,
    bundle: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    banner: {
      js: "import { createRequire as makeRequire } from 'node:module'; const require = makeRequire(import.meta.url);",
    },
    external: Object.keys(dependencies),
  });
  return import(pathToFileURL(outfile).href);
}

export function quantile(values, share) {
  const sorted = Float64Array.from(values).sort();
  return sorted[Math.round(share * (sorted.length - 1))];
}

/**
 * Alternates two measurements, each returning a time, so that both meet the same machine load.
 * Gives the median of each, and the median and range of peer / ours. The first pair is a warm-up.
 */
export async function compare(ours, peer, repeats) {
  const pairs = [];
  for (let i = 0; i <= repeats; i++) pairs.push([await ours(), await peer()]);
  pairs.shift();
  const median = (side) =>
    quantile(
      pairs.map((pair) => pair[side]),
      0.5,
    );
  const ratios = pairs.map(([a, b]) => b / a);
  return {
    ours: median(0),
    peer: median(1),
    ratio: { median: quantile(ratios, 0.5), low: Math.min(...ratios), high: Math.max(...ratios) },
  };
}

export function mean(values) {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

/** Throws unless two answers agree, since a time for a wrong answer means nothing. */
export function expectClose(what, ours, theirs, tolerance) {
  if (!(Math.abs(ours - theirs) <= tolerance * Math.abs(ours))) {
    throw new Error(`${what}: we got ${ours} and the peer ${theirs}`);
  }
}

/** Like `compare`, but a peer that is missing leaves our own time and a remark. */
export async function against(peer, ours, theirs, repeats) {
  if (!peer.missing) return compare(ours, theirs, repeats);
  return { ours: (await compare(ours, () => 1, repeats)).ours, note: peer.missing };
}
