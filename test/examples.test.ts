// Runs every file in scenarios/, and every YAML and TypeScript example in the docs.
import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { transformSync } from 'esbuild';
import { expect, it } from 'vitest';
import { execute } from '../src/run/progress.js';
import { inlineExecutor } from '../src/run/executor.js';
import { emptyState } from '../src/run/point-state.js';
import { Schedule } from '../src/run/schedule.js';
import { summarize } from '../src/run/results.js';
import { loadStudy } from '../src/scenario/files/load.js';
import { lastValueFrom } from 'rxjs';
import { writeMat } from '../src/formats/writers/mat.js';
import { sampleChannels } from './formats/channels.js';
import { root, workspace } from './support.js';

const space = workspace();
mkdirSync(space.path('node_modules'));
symlinkSync(root, space.path('node_modules/hushlink'), 'junction');
symlinkSync(join(root, 'node_modules/rxjs'), space.path('node_modules/rxjs'), 'junction');

// The files that docs/channel-files.md names.
const array = (name, shape, complex = true) => {
  const width = shape.slice(1).reduce((size, length) => size * length, complex ? 2 : 1);
  const read = (first, count) =>
    Float64Array.from({ length: count * width }, (_, i) =>
      Math.sin((first * width + i + name.charCodeAt(name.length - 1)) ** 2),
    );
  return { name, shape, complex, read };
};
writeMat(space.path('channels.mat'), sampleChannels().arrays);
writeMat(space.path('capture.mat'), [
  array('H', [4, 5, 3]),
  array('Hre1', [5, 3]),
  array('Hre2', [5, 3]),
  array('E', [3, 2, 5]),
]);
writeMat(space.path('second.mat'), [array('Hr', [5, 3], false), array('Hi', [5, 3], false)]);
space.write('channels.csv', sampleChannels().csv);

const node = (file) => spawnSync(process.execPath, [file], { cwd: space.folder, encoding: 'utf8' });

/** A few blocks of each point, or of the first two of a slow sweep. */
async function expectToRun(file) {
  const slow = file.includes('paper');
  const whole = await loadStudy(file, [`blocks=${slow ? 1 : 40}`]);
  const study = { ...whole, points: whole.points.slice(0, slow ? 2 : undefined) };
  const schedule = new Schedule(study, study.points.map(emptyState));
  await lastValueFrom(execute(schedule, inlineExecutor(study)));
  for (const { schemes } of summarize(study, schedule.states).points) {
    expect(Object.values(schemes).some(({ metrics }) => metrics.sinr?.value > 0)).toBe(true);
    expect(Object.values(schemes).every(({ checks }) => checks.fallbacks === 0)).toBe(true);
  }
}

const scenarios = readdirSync(join(root, 'scenarios'), { recursive: true }).filter((name) =>
  name.includes('.'),
);
it.each(scenarios)('scenarios/%s runs', (name) => expectToRun(join(root, 'scenarios', name)));

it('the watching script stops at a violation', () => {
  expect(node(join(root, 'scenarios/first-violation.mjs')).stdout).toMatch(
    /^First violation in block \d+: 2\.\d+ /,
  );
});

const pages = [
  'README.md',
  ...readdirSync(join(root, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const examples = pages.flatMap((page) =>
  [...readFileSync(join(root, page), 'utf8').matchAll(/^```(yaml|ts|json)\n([^]*?)^```/gm)].map(
    ([, language, code], i) => [`${page}, example ${i + 1}`, language, code],
  ),
);

it.each(examples)('%s runs', async (title, language, code) => {
  const stem = title.replace(/\W+/g, '-');
  if (language === 'json')
    return expect(JSON.parse(space.ok('design', space.write(`${stem}.json`, code))).status).toBe(
      'optimal',
    );
  if (language === 'yaml' || code.includes('export default'))
    return expectToRun(space.write(`${stem}.${language}`, code));
  const { status, stdout, stderr } = node(
    space.write(`${stem}.mjs`, transformSync(code, { loader: 'ts' }).code),
  );
  expect(status, stderr).toBe(0);
  expect(stdout).not.toMatch(/^$|NaN|undefined/);
});
