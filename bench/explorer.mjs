// The explorer in Chromium: the time from a key press to the frame with the new picture, and its size.
/* global document, MutationObserver, requestAnimationFrame */
import { execFileSync } from 'node:child_process';
import { existsSync, statSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { buildFolder, quantile, root, scaled } from './harness.mjs';

/** In the page: moves an eavesdropper one step, and gives the milliseconds until the picture is painted. */
function timeOneChange(key) {
  const map = document.querySelector('#map');
  const reading = () => document.querySelector('#overlay').innerHTML;
  const [before, started] = [reading(), performance.now()];
  return new Promise((resolve, reject) => {
    new MutationObserver((_, observer) => {
      if (map.ariaBusy === 'true') return;
      observer.disconnect();
      if (reading() === before) reject(new Error('the picture did not change'));
      // A task that a frame's callback queues runs once that frame is painted.
      requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - started)));
    }).observe(map, { attributeFilter: ['aria-busy'] });
    document
      .querySelector('[data-node="eavesdroppers.0"]')
      .dispatchEvent(new globalThis.KeyboardEvent('keydown', { key, shiftKey: true }));
  });
}

/** Each change comes while the run of the one before is under way, as it does for a user. */
async function timeChanges(file, executablePath) {
  const args = ['--no-sandbox', '--disable-background-networking'];
  const browser = await chromium.launch({ executablePath, args });
  try {
    const page = await browser.newPage({ viewport: { width: 1280, height: 860 } });
    await page.goto(pathToFileURL(file).href);
    await page.waitForSelector('#run-panel[aria-busy=false]');
    await page.waitForSelector('#map[aria-busy=false]');
    const times = [];
    for (let i = 0; i < scaled(30); i++) {
      times.push(await page.evaluate(timeOneChange, i % 2 ? 'ArrowLeft' : 'ArrowRight'));
      await page.waitForTimeout(100);
    }
    return times;
  } finally {
    await browser.close();
  }
}

export async function* explorer() {
  const file = join(buildFolder, 'explorer.html');
  execFileSync(process.execPath, [join(root, 'dist', 'cli.js'), 'explore', '--out', file]);
  const megabytes = statSync(file).size / 1e6;
  yield { work: "the explorer's file", ours: megabytes, unit: 'MB', target: { below: 2 } };

  const work = "the explorer's first picture, 4×2";
  const executablePath = process.env.PATH.split(delimiter)
    .map((folder) => join(folder, 'chromium'))
    .find(existsSync);
  if (!executablePath) return yield { work, note: 'Chromium is missing: apt install chromium' };
  const times = await timeChanges(file, executablePath);
  const note = `median of ${times.length} changes; the slowest took ${Math.round(quantile(times, 1))} ms`;
  yield { work, ours: quantile(times, 0.5), unit: 'ms', target: { below: 100 }, note };
}
