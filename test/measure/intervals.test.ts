import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  addToHistogram,
  emptyHistogram,
  mergeHistograms,
  upperEdge,
} from '../../src/measure/histogram.js';
import { shareInterval } from '../../src/measure/intervals.js';
import { expectRelative } from '../support.js';

describe('95% intervals', () => {
  it("are Clopper and Pearson's for a share of blocks", () => {
    const { low, high } = shareInterval({ units: 100, x: 7, n: 100, xx: 7, xn: 7, nn: 100 });
    expectRelative(low, 0.0286053, 1e-5);
    expectRelative(high, 0.1389197, 1e-5);
  });
});

describe('histograms', () => {
  it('merge to what one pass gives, and put each value between its edges', () => {
    const values = fc.array(
      fc.oneof(fc.constant(0), fc.double({ min: 1e-9, max: 1e9, noNaN: true })),
      { maxLength: 40 },
    );
    const filled = (list) =>
      list.reduce(
        (histogram, value) => (addToHistogram(histogram, value), histogram),
        emptyHistogram(15),
      );
    const property = fc.property(values, values, (first, second) => {
      const merged = filled(second);
      mergeHistograms(merged, filled(first));
      expect(merged).toEqual(filled([...first, ...second]));
      for (const value of first.filter(Boolean)) {
        expect(value).toBeGreaterThan(upperEdge(filled([value]), -1) * (1 - 1e-12));
        expect(value).toBeLessThan(upperEdge(filled([value]), 0) * (1 + 1e-12));
      }
    });
    fc.assert(property, { seed: 1 });
  });
});
