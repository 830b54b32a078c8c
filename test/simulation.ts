import { lastValueFrom, toArray } from 'rxjs';
import { expect } from 'vitest';
import { simulate, streamBlocks, streamEvents } from '../src/index.js';

export const BINDING = { noise: 0.001 };

/** The first point's results by scheme, on this thread, without symbols unless asked. */
export async function results(scenario) {
  return (await simulate({ symbolsPerBlock: 0, ...scenario }, { workers: 1 })).points[0].schemes;
}

export const blocksOf = (scenario, detail = true) =>
  lastValueFrom(streamBlocks({ symbolsPerBlock: 0, ...scenario }, { detail }).pipe(toArray()));

export const eventsOf = (scenario) =>
  lastValueFrom(streamEvents({ symbolsPerBlock: 0, ...scenario }).pipe(toArray()));

export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

/** Within four binomial standard errors of so many independent trials. Our own interval plays no part. */
export function expectShare({ value }, expected, trials, label = '') {
  expect(Math.abs(value - expected), `${label} ${value} against ${expected}`).toBeLessThanOrEqual(
    4 * Math.sqrt((expected * (1 - expected)) / trials),
  );
}

/** Re(x̄ y) and |x|², of [re, im] pairs. */
export const overlap = ([a, b], [c, d]) => a * c + b * d;
export const energy = (...values) =>
  values.flat(Infinity).reduce((sum, part) => sum + part * part, 0);

/** The true channels of each block, under a scheme that costs nothing. */
export const channelsOf = async (scenario) =>
  (await blocksOf({ schemes: ['power-split'], ...scenario })).map(({ detail }) => detail.channels);
