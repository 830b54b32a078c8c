import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { addExactly, roundSum } from '../../src/math/exact-sum.js';
import { exponentialSumQuantile, gammaQuantile, student975 } from '../../src/math/quantiles.js';
import { KeyedStream } from '../../src/math/random.js';
import { expectRelative } from '../support.js';

describe('exact sums', () => {
  it('round as the sum in big integers does, in any order', () => {
    const terms = fc.array(fc.tuple(fc.maxSafeInteger(), fc.nat(150)), { maxLength: 30 });
    const property = fc.property(terms, (pairs) => {
      const exact = Number(
        pairs.reduce((sum, [digits, shift]) => sum + (BigInt(digits) << BigInt(shift)), 0n),
      );
      for (const order of [pairs, pairs.toReversed()]) {
        const sum = [];
        for (const [digits, shift] of order) addExactly(sum, digits * 2 ** shift);
        expect(roundSum(sum) + 0).toBe(exact);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });
});

describe('quantiles', () => {
  it("match SciPy's", () => {
    const gamma = [
      [0.95, 0.5, 1.920729410347],
      [0.95, 1, 2.995732273554],
      [0.95, 4.5, 8.45948880231],
      [0.01, 256, 220.2549318283],
      [0.95, 32768, 33066.31774094],
    ];
    for (const [share, shape, value] of gamma)
      expectRelative(gammaQuantile(share, shape), value, 1e-9);
    for (const [degrees, value] of [
      [1, 12.70620474],
      [10, 2.228138852],
      [20000, 1.960082605],
    ])
      expectRelative(student975(degrees), value, 1e-7);
  });

  it('invert the law of two unequal exponentials', () => {
    const x = exponentialSumQuantile(0.95, [3, 0.5]);
    expectRelative((3 * Math.exp(-x / 3) - 0.5 * Math.exp(-x / 0.5)) / 2.5, 0.05, 1e-9);
  });
});

describe('keyed streams', () => {
  it('repeat for one key, and differ for keys that look alike', () => {
    const first = (...key) => new KeyedStream(...key).int32();
    expect(first(1, 2, 'a')).toBe(first(1, 2, 'a'));
    const keys = [['a'], ['aa'], [1, 12], [11, 2], ['1', 12], [1, 1, 2]];
    expect(new Set(keys.map((key) => first(...key))).size).toBe(keys.length);
  });

  it('draw circular normals of unit variance', () => {
    const values = new Float64Array(400_000);
    new KeyedStream('moments').fillComplexNormal(values);
    let [power, fourth, cross] = [0, 0, 0];
    for (let i = 0; i < values.length; i += 2) {
      const square = values[i] ** 2 + values[i + 1] ** 2;
      power += square / 2e5;
      fourth += square ** 2 / 2e5;
      cross += (values[i] * values[i + 1]) / 2e5;
    }
    expect(Math.abs(power - 1)).toBeLessThan(4 / Math.sqrt(2e5));
    expect(Math.abs(fourth - 2)).toBeLessThan(4 * Math.sqrt(20 / 2e5));
    expect(Math.abs(cross)).toBeLessThan(2 / Math.sqrt(2e5));
  });
});
