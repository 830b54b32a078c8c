import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { root } from '../../support.js';
import { explorers, finished, numbersOn } from './page.js';

const { open, numbersOfRun, numbersOfHandover } = explorers();
const example = (name, blocks) => [join(root, 'scenarios', name), '--set', `blocks=${blocks}`];

describe("the explorer's numbers", () => {
  it.each([
    ['quickstart.yaml', 200],
    ['street.yaml', 250],
    ['eavesdropper-array.yaml', 50],
  ])('are those of the command line for %s', async (name, blocks) => {
    const words = example(name, blocks);
    const numbers = await finished(await open(words));
    expect(Object.keys(numbers[0][1]).length).toBeGreaterThan(10);
    expect(numbers).toEqual(numbersOfRun(['run', ...words]));
  });

  it('are those of the chosen point of a sweep', async () => {
    const words = example('secrecy-outage.yaml', 100);
    const page = await open(words);
    await page.selectOption('[name="sweep.protocol"]', { label: 'direct' });
    await page.selectOption('[name="sweep.relay.snr,destination.snr"]', { label: '5 dB' });
    const numbers = await finished(page);
    expect(numbers).toEqual(numbersOfRun(['run', ...words], 2 * 11 + 2));
    expect(await numbersOfHandover(page)).toEqual(numbers);
  });

  it('come back from its YAML after every kind of control was used', async () => {
    const page = await open(example('quickstart.yaml', 100));
    await page.click('#place');
    await page.getByLabel('Protocol').selectOption('decode');
    await page.getByLabel('Scheme', { exact: true }).selectOption('power-split');
    await page.getByRole('slider', { name: 'Share of power on the beam' }).fill('0.8');
    await page.fill('[name="relay.antennas slider"]', '5');
    await page.getByLabel('Channel model').selectOption('rician');
    await page.getByLabel('Model of knowledge').selectOption('ball');
    await page.fill('[name="relay.power"]', '27.3 dBm');
    await page.keyboard.press('Enter');
    await page.selectOption('#compare', 'nullspace');
    await page.getByRole('button', { name: 'Remove non-robust' }).click();
    const numbers = await finished(page);
    expect(numbers.map(([scheme]) => scheme)).toEqual(['power-split', 'nullspace']);
    expect(await page.textContent('#yaml')).toMatch(/antennas: 5\n.*power: 27.3 dBm[^]*share: 0.8/);
    expect(await numbersOfHandover(page)).toEqual(numbers);
  });

  it('come back from its command when the run is paused half way', async () => {
    const page = await open(example('power-split.yaml', 1e9));
    await page.click('#pause');
    const shown = async () => [await page.textContent('#command'), await numbersOn(page)];
    // A batch that was under way still comes in.
    let [before, now] = [[], await shown()];
    while (before[0] !== now[0]) {
      await page.waitForTimeout(1500);
      [before, now] = [now, await shown()];
    }
    expect(now[0]).toMatch(/--set blocks=\d+$/);
    expect(await numbersOfHandover(page)).toEqual(now[1]);
    await page.click('#pause');
    await page.waitForFunction(
      (old) => document.querySelector('#command').textContent !== old,
      now[0],
    );
  });
});
