/**
 * 95% intervals. Student's fails where a run has not yet seen the rare units that carry much of the
 * mean. So each bound allows for one more unit on its own side, as Clopper and Pearson's does for
 * events, and is the quantile of a gamma law with the mean and variance that result.
 */
import { power } from '../math/power.js';
import { betaQuantile, student975 } from '../math/quantiles.js';
import type { Moments } from './ratio.js';

/** A value with its 95% interval. A bound is null when a single unit cannot give one. */
export interface Estimate {
  value: number;
  low: number | null;
  high: number | null;
}

/** The mean of the units, and the variance of one about it. */
interface Spread {
  units: number;
  mean: number;
  variance: number;
}

/** What is known of units that were not seen. */
export interface Unseen {
  /** The lowest unit to allow for, as a share of the mean, unless the spread suggests a lower one. */
  lowest: number;
  /** How high one may be, if no unit above 0 has been seen. The more have been, the less this counts. */
  highest?: number;
  /** `highest` counts in full whatever has been seen. */
  always?: boolean;
}

/** With unequal units, of the ratio Σx / Σn: m Σ(x − mean·n)² / (Σn)². */
function spreadOf({ units, x, n, xx, xn, nn }: Moments): Spread {
  const mean = x / n;
  const squares = Math.max(0, xx - 2 * mean * xn + mean * mean * nn);
  return { units, mean, variance: (units * squares) / (n * n) };
}

/** (Σx)² / Σx², the number of equal units that would give this mean and spread with the others at 0. */
function carriers({ units, mean, variance }: Spread): number {
  return units / (1 + variance / mean / mean);
}

export function effectiveUnits(moments: Moments): number {
  return carriers(spreadOf(moments));
}

/** Student's interval, for values of either sign. */
export function studentInterval(moments: Moments): Estimate {
  const { units, mean: value, variance } = spreadOf(moments);
  if (units < 2) return { value, low: null, high: null };
  const half = student975(units - 1) * Math.sqrt(variance / (units - 1));
  return { value, low: value - half, high: value + half };
}

/** The quantile at z deviations, with one more unit at `extra`. The gamma law's is Wilson and Hilferty's. */
function boundWith({ units, mean, variance }: Spread, extra: number, z: number): number {
  const step = (extra - mean) / (units + 1);
  const centre = mean + step;
  if (centre <= 0) return 0;
  const ninth = (variance / (units + 1) + step * step) / centre / centre / 9;
  const root = Math.max(0, 1 - ninth + z * Math.sqrt(ninth));
  return centre * root * root * root;
}

function highExtra(spread: Spread, { highest = 0, always }: Unseen): number {
  const { mean, variance } = spread;
  if (mean === 0) return highest;
  // variance / mean is how far the unit that a random part of the sum comes from lies above the mean.
  const typical = mean + Math.max(2 * Math.sqrt(variance), (3 * variance) / mean);
  if (typical >= highest) return typical;
  return always
    ? highest
    : typical * power(highest / typical, Math.min(1, 3 / (carriers(spread) + 2)));
}

function boundsOf(spread: Spread, unseen: Unseen, ceiling = Infinity): [low: number, high: number] {
  const { units, mean, variance } = spread;
  const z = student975(units - 1);
  const lowExtra = Math.max(0, Math.min(mean * unseen.lowest, mean - 2 * Math.sqrt(variance)));
  const high = boundWith(spread, Math.min(highExtra(spread, unseen), ceiling), z);
  return [Math.min(mean, boundWith(spread, lowExtra, -z)), Math.min(ceiling, Math.max(mean, high))];
}

/** For values of 0 or more. */
export function meanInterval(moments: Moments, unseen: Unseen, ceiling = Infinity): Estimate {
  const spread = spreadOf(moments);
  const { units, mean: value } = spread;
  if (units < 2) return { value, low: null, high: null };
  const [low, high] = boundsOf(
    spread,
    unseen,
    value <= ceiling * (1 + 1e-9) ? Math.max(value, ceiling) : Infinity,
  );
  return { value, low, high };
}

/** For values from 0 to 1. With no event in m units it reaches up to about 3.7 / m. */
export function shareInterval(moments: Moments, unseen: Unseen = { lowest: 0 }): Estimate {
  const { units, x, n, xx } = moments;
  const spread = spreadOf(moments);
  const value = spread.mean;
  const events = value * units;
  if ((units === n && xx === x) || units < 2 || x === 0 || x === n) {
    return {
      value,
      low: value === 0 ? 0 : betaQuantile(0.025, events, units - events + 1),
      high: value === 1 ? 1 : betaQuantile(0.975, events + 1, units - events),
    };
  }
  // The skew points away from the nearer end.
  const [low, high] = boundsOf(
    { ...spread, mean: Math.min(value, 1 - value) },
    { ...unseen, highest: 1 },
    1,
  );
  return value <= 0.5
    ? { value, low, high }
    : { value, low: 1 - high, high: Math.max(value, 1 - low) };
}
