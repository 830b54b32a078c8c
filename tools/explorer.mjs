// Builds dist/explorer.html: the explorer's page with its style, its script and its worker inside.
// `hushlink explore` fills in the one slot that is left, {{start}}.
import { readFileSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { licencesOf } from './licences.mjs';

const escaped = (text) => text.replace(/[&<]/g, (letter) => `&#${letter.charCodeAt(0)};`);

export async function buildExplorer(plugins) {
  const entryPoints = {
    style: 'src/explorer/page/style.css',
    script: 'src/explorer/page/main.ts',
    worker: 'src/explorer/worker/main.ts',
  };
  const { outputFiles, metafile } = await build({
    entryPoints,
    outdir: 'dist',
    write: false,
    metafile: true,
    bundle: true,
    minify: true,
    lineLimit: 500,
    target: 'es2022',
    plugins,
    legalComments: 'none',
    logLevel: 'warning',
  });
  const slots = { licences: escaped(licencesOf(Object.keys(metafile.inputs))) };
  for (const { path, text } of outputFiles) {
    if (/<\/script|<!--/i.test(text)) throw new Error(`${path} cannot stand inside a page`);
    slots[/(\w+)\.\w+$/.exec(path)[1]] = text;
  }
  const page = readFileSync('src/explorer/page/page.html', 'utf8');
  // The slots of code are comments, so that the page can be formatted.
  const slot = /\/\* (style|script|worker) \*\/|\{\{(licences)\}\}/g;
  writeFileSync(
    'dist/explorer.html',
    page.replace(slot, (_, code, text) => slots[code ?? text]),
  );
}
