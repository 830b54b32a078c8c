// Reading channel files of 1e5 and 1e6 blocks, each in a process of its own.
import { execFileSync } from 'node:child_process';
import { closeSync, openSync, rmSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { buildFolder, loadInternals, root, scaled } from './harness.mjs';

const { KeyedStream, writeMat, writeNpz } = await loadInternals([
  'src/formats/writers/mat.ts',
  'src/formats/writers/npz.ts',
  'src/math/random.ts',
]);
const SHAPES = { h1: [3], h2: [3], g1: [2], g2: [2, 3] };
const random = new KeyedStream('files');

function normals(count) {
  const values = new Float64Array(2 * count);
  random.fillComplexNormal(values);
  return values;
}

const arrays = (blocks) =>
  Object.entries(SHAPES).map(([name, shape]) => ({
    name,
    shape: [blocks, ...shape],
    complex: true,
    read: (_, rows) => normals(rows * shape[0] * (shape[1] ?? 1)),
  }));

function writeCsv(path, blocks) {
  const stems =
    'h1_1 h1_2 h1_3 h2_1 h2_2 h2_3 g1_1 g1_2 g2_1_1 g2_1_2 g2_1_3 g2_2_1 g2_2_2 g2_2_3'.split(' ');
  const thousand = Array.from(
    { length: 1000 },
    () => `${Array.from(normals(14), (value) => value.toFixed(6))}\n`,
  ).join('');
  const descriptor = openSync(path, 'w');
  writeSync(descriptor, `${stems.flatMap((stem) => [`${stem}_re`, `${stem}_im`])}\n`);
  for (let done = 0; done < blocks; done += 1000) writeSync(descriptor, thousand);
  closeSync(descriptor);
}

function read(format, blocks) {
  const path = join(buildFolder, `channels.${format}`);
  if (format === 'csv') writeCsv(path, blocks);
  else (format === 'mat' ? writeMat : writeNpz)(path, arrays(blocks));
  const peak =
    'data:text/javascript,process.on("exit", () => process.stdout.write(`${process.resourceUsage().maxRSS}`))';
  const started = performance.now();
  const output = execFileSync(
    process.execPath,
    ['--import', peak, join(root, 'dist', 'cli.js'), 'inspect', path, '--json'],
    { encoding: 'utf8' },
  );
  const seconds = (performance.now() - started) / 1000;
  rmSync(path);
  const [found, kilobytes] = output.split('\n');
  if (JSON.parse(found).blocks !== blocks) throw new Error(`${path}: expected ${blocks} blocks`);
  return { seconds, megabytes: Math.round((1024 * kilobytes) / 1e6) };
}

export async function* files() {
  for (const format of ['csv', 'mat', 'npz']) {
    const [short, long] = [1e5, 1e6].map((blocks) => read(format, scaled(blocks)));
    const note = `peak ${long.megabytes} MB and ${short.megabytes} MB`;
    yield {
      work: `reading 1e6 blocks, ${format}`,
      ours: long.seconds,
      peerName: 'our own 1e5',
      peer: short.seconds,
      unit: 's',
      ratio: { median: long.seconds / short.seconds },
      target: { atMost: 11 },
      note,
    };
  }
}
