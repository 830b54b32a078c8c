/** How each metric is named and shown, be it ours or a user's. */
import { METRICS } from '../measure/metrics/list.js';
import type { Metric } from '../measure/metrics/metric.js';
import type { SchemeResult } from '../measure/results.js';
import type { Summary } from '../run/summary.js';
import { own } from './lookup.js';
import { chance, fourDigits, inDecibels, interval, percent, RARE } from './numbers.js';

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

const SHOWN_UNITS = { linear: 'dB', W: 'dBm' };

/** The value that is 0 in a unit of decibels. */
export const referenceOf = (unit: string): number => (unit === 'dBm' ? 1e-3 : 1);

/** @param customShares The user's metrics that are shares of blocks. */
export function viewOf(name: string, customShares: string[] = []): MetricView {
  const builtIn = own<Metric>(METRICS, name);
  if (!builtIn) {
    const share = customShares.includes(name);
    return { name, label: name, title: share ? `Probability of ${name}` : name, unit: '', share };
  }
  const { label, short = label, share, better } = builtIn;
  const unit =
    share || builtIn.unit.startsWith('share')
      ? ''
      : (own(SHOWN_UNITS, builtIn.unit) ?? builtIn.unit);
  const inTitle = share && !builtIn.unit.endsWith('bits') ? 'probability' : unit;
  return { name, label, title: inTitle ? `${short} (${inTitle})` : short, unit, share, better };
}

export function viewIn({ points }: Summary, name: string): MetricView {
  const results = points.flatMap((point) => Object.values(point.schemes));
  const measured = results.filter((result) => own(result.metrics, name));
  // A custom metric is a share only if it was true or false everywhere.
  const share = measured.length > 0 && measured.every((each) => each.customShares?.includes(name));
  return viewOf(name, share ? [name] : []);
}

/** The value and its interval: SINR in dB, powers in dBm, error rates as powers of ten, other shares in per cent. */
export function describeMetric(
  name: string,
  result: SchemeResult,
): [value: string, interval: string] {
  const estimate = own(result.metrics, name);
  if (!estimate) return ['n/a', ''];
  if (!Number.isFinite(estimate.value)) return ['not finite', ''];
  const { unit, share } = viewOf(name, result.customShares);
  if (unit.startsWith('dB')) {
    const number = (value: number): string => inDecibels(value / referenceOf(unit), '');
    return [`${number(estimate.value)} ${unit}`, interval(estimate, number)];
  }
  const rare = (estimate.value || estimate.high!) < RARE;
  const power = (value: number): string => (value === 0 ? '0' : value.toExponential(2));
  const asShare = name.startsWith('ber') || (rare && estimate.high !== 0) ? power : percent;
  const show = share ? asShare : name === 'noiseShare' ? chance : fourDigits;
  return [show(estimate.value), interval(estimate, show)];
}

export function customMetrics({ scenario }: Summary): string[] {
  return Array.isArray(scenario.metrics) ? (scenario.metrics as string[]) : [];
}

export const asCustom = (name: string): string => `${name} (custom)`;

/** A script may have a `risk` of its own. Under another name, it is never taken for the exact risk. */
export function withCustomMetricsApart(summary: Summary): Summary {
  const clashing = customMetrics(summary).filter((name) => Object.hasOwn(METRICS, name));
  if (clashing.length === 0) return summary;
  const rename = (name: string): string => (clashing.includes(name) ? asCustom(name) : name);
  const copy = structuredClone(summary);
  copy.scenario.metrics = customMetrics(summary).map(rename);
  const stop = copy.scenario.stop as { metric: string } | undefined;
  if (stop) stop.metric = rename(stop.metric);
  for (const result of copy.points.flatMap((point) => Object.values(point.schemes))) {
    result.metrics = Object.fromEntries(
      Object.entries(result.metrics).map(([name, estimate]) => [rename(name), estimate]),
    );
    result.customShares &&= result.customShares.map(rename);
  }
  return copy;
}
