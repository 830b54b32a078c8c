// Builds dist/: the WebAssembly kernels, the bundles, the font and the type declarations.
// --no-types skips the declarations, which take most of a rebuild.
// --if-stale leaves a fresh dist/ alone, since npx runs the build on every call in a clone.
import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { fingerprint, isBuilt, stampFile } from './fingerprint.mjs';
import { buildKernels } from './kernels.mjs';
import { licencesOf } from './licences.mjs';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
if (process.argv.includes('--if-stale') && isBuilt()) process.exit();
const { resolve } = createRequire(import.meta.url);
const manifest = JSON.parse(readFileSync('package.json', 'utf8'));

// @stdlib logs through `debug`, which would need CommonJS's require at run time.
const withoutDebug = {
  name: 'without-debug',
  setup(bundler) {
    bundler.onResolve({ filter: /^debug$/ }, ({ path }) => ({ path, namespace: 'silent' }));
    bundler.onLoad({ filter: /.*/, namespace: 'silent' }, () => ({
      contents: 'module.exports = () => () => {};',
    }));
  },
};

await buildKernels();

rmSync('dist', { recursive: true, force: true });
const { metafile } = await build({
  metafile: true,
  entryPoints: { index: 'src/index.ts', cli: 'src/cli/main.ts', worker: 'src/run/threads/worker.ts' },
  outdir: 'dist',
  chunkNames: 'chunks/[name]-[hash]',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  // The other libraries are bundled: the parts that we use are far smaller than their packages.
  external: [...Object.keys(manifest.dependencies), 'canvas'],
  plugins: [withoutDebug],
  minifyWhitespace: true,
  lineLimit: 500,
  legalComments: 'eof',
  logLevel: 'warning',
});

mkdirSync('dist/fonts', { recursive: true });
for (const [from, to] of [
  ['400Regular/Arimo_400Regular.ttf', 'Arimo-Regular.ttf'],
  ['LICENSE_FONT', 'LICENSE'],
]) {
  copyFileSync(resolve(`@expo-google-fonts/arimo/${from}`), `dist/fonts/${to}`);
}

writeFileSync('dist/LICENSES-OF-BUNDLED-CODE', licencesOf(Object.keys(metafile.inputs)));

if (!process.argv.includes('--no-types')) {
  const flags = ['--declaration', '--emitDeclarationOnly', '--noCheck', '--outDir', 'dist/types'];
  execFileSync(process.execPath, [resolve('typescript/bin/tsc'), ...flags], { stdio: 'inherit' });
  writeFileSync(stampFile, fingerprint());
}
