/** How each metric is named and shown, be it ours or a user's. */
import { METRICS } from '../measure/metric-names.js';
import type { SchemeResult } from '../measure/results.js';
import type { Summary } from '../run/summary.js';
import { own } from './lookup.js';
import { chance, fourDigits, inDecibels, interval, percent } from './numbers.js';

export interface MetricView {
  name: string;
  label: string;
  /** For an axis, with the unit. */
  title: string;
  /** As shown: "" for a share. */
  unit: string;
  share: boolean;
  better?: 'higher' | 'lower';
}

/** @param customShares The user's metrics that are shares of blocks. */
export function viewOf(name: string, customShares: string[] = []): MetricView {
  const builtIn = own(METRICS, name);
  if (!builtIn) {
    const share = customShares.includes(name);
    return { name, label: name, title: share ? `Probability of ${name}` : name, unit: '', share };
  }
  const { label, short, share, better } = builtIn;
  const bare = share || builtIn.unit.startsWith('share');
  const unit = builtIn.unit === 'linear' ? 'dB' : bare ? '' : builtIn.unit;
  return { name, label, title: unit ? `${short} (${unit})` : short, unit, share, better };
}

export function viewIn({ points }: Summary, name: string): MetricView {
  const results = points.flatMap((point) => Object.values(point.schemes));
  const measured = results.filter((result) => own(result.metrics, name));
  // A custom metric is a share only if it was true or false everywhere.
  const share = measured.length > 0 && measured.every((each) => each.customShares?.includes(name));
  return viewOf(name, share ? [name] : []);
}

/** The value and its interval: SINR in dB, powers in dBm, error rates as powers of ten, other shares in per cent. */
export function describeMetric(name: string, result: SchemeResult): [value: string, interval: string] {
  const estimate = own(result.metrics, name);
  if (!estimate) return ['n/a', ''];
  if (!Number.isFinite(estimate.value)) return ['not finite', ''];
  const { unit, share } = viewOf(name, result.customShares);
  if (unit === 'dB' || unit === 'W') {
    const factor = unit === 'W' ? 1000 : 1;
    const value = inDecibels(factor * estimate.value, unit === 'W' ? 'dBm' : 'dB');
    return [value, interval(estimate, (bound) => inDecibels(factor * bound, ''))];
  }
  const rare = (estimate.value || estimate.high!) < 1e-5;
  const power = (value: number): string => (value === 0 ? '0' : value.toExponential(2));
  const asShare = name.startsWith('ber') || (rare && estimate.high !== 0) ? power : percent;
  const show = share ? asShare : name === 'noiseShare' ? chance : fourDigits;
  return [show(estimate.value), interval(estimate, show)];
}
