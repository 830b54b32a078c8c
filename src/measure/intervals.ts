import { betaQuantile, NORMAL_975, student975 } from '../math/quantiles.js';
import type { Moments } from './ratio.js';

/** A value with its 95% interval. A bound is null when a single unit cannot give one. */
export interface Estimate {
  value: number;
  low: number | null;
  high: number | null;
}

/** Variance of Σx / Σn from the spread between units: m/(m − 1) · Σ(x − value·n)² / (Σn)². */
function ratioVariance({ units, x, n, xx, xn, nn }: Moments): number {
  const value = x / n;
  const spread = Math.max(0, xx - 2 * value * xn + value * value * nn);
  return (units / (units - 1)) * (spread / (n * n));
}

/** Student's interval, cut off at `floor`. */
export function meanInterval(moments: Moments, floor = -Infinity): Estimate {
  const value = moments.x / moments.n;
  if (moments.units < 2) return { value, low: null, high: null };
  const half = student975(moments.units - 1) * Math.sqrt(ratioVariance(moments));
  return { value, low: Math.min(value, Math.max(floor, value - half)), high: value + half };
}

/**
 * The number of independent trials that would give the observed spread (Korn and Graubard). With
 * no event, or nothing else, the spread says nothing, and each unit counts as one trial.
 */
function effectiveTrials(moments: Moments): number {
  const { units, x, n } = moments;
  if (units === n || units < 2 || x === 0 || x === n) return units;
  const share = x / n;
  const trials = Math.min(n, (share * (1 - share)) / ratioVariance(moments));
  return Math.max(1, trials * (NORMAL_975 / student975(units - 1)) ** 2);
}

/** Clopper and Pearson's interval. With no event in m units it reaches up to about 3.7 / m. */
export function shareInterval(moments: Moments): Estimate {
  const value = moments.x / moments.n;
  const trials = effectiveTrials(moments);
  const events = value * trials;
  return {
    value,
    low: value === 0 ? 0 : betaQuantile(0.025, events, trials - events + 1),
    high: value === 1 ? 1 : betaQuantile(0.975, events + 1, trials - events),
  };
}

/** Quantile of the gamma law with this mean and variance, after Wilson and Hilferty. */
function gammaBound(mean: number, variance: number, z: number): number {
  if (mean === 0) return 0;
  const ninth = variance / (9 * mean * mean);
  return mean * Math.max(0, 1 - ninth + z * Math.sqrt(ninth)) ** 3;
}

/**
 * For a mean of values that are mostly zero, where Student's interval would shrink to nothing
 * (Fay and Feuer's gamma interval). The upper bound allows for one more unit of typical size.
 * @param sizeIfNone A generous size for a non-zero trial, used when none was seen.
 */
export function sparseMeanInterval(moments: Moments, sizeIfNone: number): Estimate {
  const { units, x, n, xx } = moments;
  const value = x / n;
  if (units < 2) return { value, low: null, high: null };
  const z = student975(units - 1);
  const variance = ratioVariance(moments);
  const oneMore = x > 0 ? xx / x / n : sizeIfNone / units;
  return {
    value,
    low: gammaBound(value, variance, -z),
    high: gammaBound(value + oneMore, variance + oneMore * oneMore, z),
  };
}
