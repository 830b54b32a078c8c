import { statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { root, workspace } from '../support.js';
import { expectSoundPage } from './browser.js';

const space = workspace();

it.each([
  ['quickstart', 5, /Secrecy failed/],
  ['stale-beacons', 14, /Timeline of one episode[^]*estimate's age/],
  ['moved-eavesdropper', 12, /Map\.[^]*Link budget/],
  ['qam16', 13, /Bit error rate at eavesdroppers against/],
  ['mrc-cost', 11, /paired difference from optimal in mean SINR is -/],
])('the report of %s is sound', async (name, figures, text) => {
  space.ok('run', join(root, `scenarios/${name}.yaml`), '--set', 'blocks=1000', '--out', name);
  expect(await expectSoundPage(space.path(name, 'report.html'), figures)).toMatch(text);
});

it('shows markup in names and labels as text', async () => {
  const name = `</title></text><img src=x onerror=alert(1)>"'&${'long'.repeat(30)}`;
  space.write(
    'hostile.mjs',
    `import { design } from 'hushlink';
    const name = ${JSON.stringify(name)};
    export default { name, blocks: 64, schemes: [{ name, design: (problem) => design(problem) }], metrics: { [name]: () => 2 },
      sweep: { 'relay.power': [1, 2], ecsi: [{ model: 'ball', eps1: 0.123456789, eps2: 0.123456789 }, {}] } };`,
  );
  space.ok('run', 'hostile.mjs', '--out', 'hostile');
  expect(await expectSoundPage(space.path('hostile/report.html'), 12)).toContain(name);
});

it('does not grow with the number of blocks', () => {
  space.write('empty.yaml', '');
  const [small, large] = [2000, 200_000].map((blocks) => {
    space.ok('run', 'empty.yaml', '--set', `blocks=${blocks}`, '--out', `size${blocks}`);
    return statSync(space.path(`size${blocks}/report.html`)).size;
  });
  expect(large).toBeLessThan(1.2 * small);
});
