import { renameSync } from 'node:fs';
import { expect, it } from 'vitest';
import { workspace } from '../../support.js';

const space = workspace();
const quietly = ['--no-report', '--quiet'];

it('a run depends on the modules that its script really loads', () => {
  const far = space.write('elsewhere/far.mjs', 'export default 1;');
  const files = {
    'lib/index.mjs': "const name = 'deep'; export default (await import(`./${name}.mjs`)).default;",
    'lib/deep.mjs': 'export default 1;',
    'both.ts': "export default 'ts';",
    'both.js': "export default 'js';",
    'old.cjs':
      "exports.table = require('./ta' + 'ble.json'); exports.late = () => require('./late.cjs');",
    'table.json': '[1]',
    'late.cjs': 'module.exports = 1;',
    'unused.mjs': '',
    'node_modules/other/index.js': 'module.exports = 1;',
    'study.ts': `import lib from './lib'; import both from './both'; import old from './old.cjs';
      import far from ${JSON.stringify(far)}; import other from 'other'; import { design } from 'hushlink';
      export default { name: both, blocks: 5, metrics: { sum: () => lib + far + other + +!!old + +!!design } };`,
  };
  for (const [name, text] of Object.entries(files)) space.write(`study/${name}`, text);
  space.ok('run', 'study/study.ts', '--out', 'study/run', ...quietly);
  const { origin, scenario } = space.json('study/run/plan.json');
  expect(Object.keys(origin.files).sort()).toEqual([
    '../elsewhere/far.mjs',
    `both.${scenario.name}`,
    'late.cjs',
    'lib/deep.mjs',
    'lib/index.mjs',
    'old.cjs',
    'study.ts',
    'table.json',
  ]);

  renameSync(space.path('study'), space.path('moved'));
  space.ok('resume', 'moved/run', '--blocks', '6', ...quietly);
  space.write('moved/lib.js', 'export default 2;');
  expect(space.fails(2, 'resume', 'moved/run', '--blocks', '7')).toMatch(
    /lib.js: .*got this one as well/,
  );
  renameSync(space.path('moved/lib.js'), space.path('moved/idle.js'));
  space.write('moved/lib/deep.mjs', 'export default 2;');
  expect(space.fails(2, 'resume', 'moved/run', '--blocks', '7')).toMatch(/deep.mjs: .*changed/);
});

it('work of another version is joined with a warning', () => {
  space.write('small.json', { blocks: 64, symbolsPerBlock: 0 });
  for (const i of [0, 1])
    space.ok('run', 'small.json', '--shard', `${i}/2`, '--out', `part${i}`, ...quietly);
  expect(space.fails(0, 'merge', 'part0', 'part1', '--out', 'alike', ...quietly)).not.toMatch(
    /joins/,
  );
  space.write('part1/run.json', {
    ...space.json('part1/run.json'),
    madeBy: ['Hushlink 9.0.0 on Node 99'],
  });
  const mixed = /joins the work of Hushlink \S+ on Node \d+ and Hushlink 9.0.0 on Node 99/;
  expect(space.fails(0, 'merge', 'part0', 'part1', '--out', 'mixed', ...quietly)).toMatch(mixed);
  expect(space.fails(0, 'resume', 'mixed', '--blocks', '70', ...quietly)).toMatch(mixed);
});
