import { execFileSync } from 'node:child_process';
import { build } from 'esbuild';
import { chromium } from 'playwright-core';
import { expect, it } from 'vitest';
import * as core from '../../../src/core.js';
import * as library from '../../../src/index.js';
import { root, workspace } from '../../support.js';

const space = workspace();
// Between them, these schemes and the symbols use every kernel.
const scenario = {
  name: 'both',
  blocks: 40,
  symbolsPerBlock: 200,
  relay: { antennas: 2, noise: '0 dBm' },
  schemes: ['optimal', 'beamforming-only'],
  sweep: { 'source.power': ['27 dBm', '30 dBm'] },
};

/** Another engine's logarithms differ in the last bit, which the solvers carry up to their tolerance. */
function expectSameNumbers({ points }, expected) {
  for (const [i, { schemes }] of expected.points.entries())
    for (const [name, { metrics }] of Object.entries(schemes))
      for (const [metric, { value }] of Object.entries(metrics)) {
        const found = points[i].schemes[name].metrics[metric].value;
        expect(Math.abs(found - value), `${name} ${metric}`).toBeLessThanOrEqual(
          1e-5 * Math.abs(value),
        );
      }
}

it("gives the command line's numbers in a page and in a Web Worker", async () => {
  space.write('both.json', scenario);
  const expected = JSON.parse(space.ok('run', 'both.json', '--json', '--no-report'));
  expect(await core.simulate(scenario)).toEqual(expected);

  const { outputFiles } = await build({
    stdin: { contents: "export * from 'hushlink/core';", resolveDir: root },
    bundle: true,
    platform: 'browser',
    globalName: 'hushlink',
    write: false,
  });
  const code = `${outputFiles[0].text}\nconst result = hushlink.simulate(${JSON.stringify(scenario)});`;
  const browser = await chromium.launch({
    executablePath: execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim(),
    args: ['--no-sandbox', '--disable-background-networking'],
  });
  try {
    const page = await browser.newPage();
    await page.addScriptTag({ content: code });
    expectSameNumbers(await page.evaluate('result'), expected);
    const inWorker = (text) =>
      new Promise((resolve) => {
        const worker = new Worker(URL.createObjectURL(new Blob([text])));
        worker.onmessage = ({ data }) => resolve(data);
      });
    expectSameNumbers(
      await page.evaluate(inWorker, `${code}\nresult.catch(String).then(postMessage);`),
      expected,
    );
  } finally {
    await browser.close();
  }
});

it('exports what the library does, and refuses files and programs with the reason', async () => {
  expect(Object.keys(core).sort()).toEqual(Object.keys(library).sort());
  await expect(core.simulate('study.yaml')).rejects.toThrow(/reads no files/);
  await expect(core.simulate({ channel: { model: 'file', path: 'a.csv' } })).rejects.toThrow(
    /reads none/,
  );
  await expect(core.simulate({ schemes: [{ name: 'mine', command: ['true'] }] })).rejects.toThrow(
    /starts no programs/,
  );
});
