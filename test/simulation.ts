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

/** Within twice the 95% interval's reach, which is about four standard errors. */
export function expectWithinError({ value, low, high }, expected, label = '') {
  expect(Math.abs(value - expected), `${label} ${value} against ${expected}`).toBeLessThanOrEqual(
    high - low,
  );
}
