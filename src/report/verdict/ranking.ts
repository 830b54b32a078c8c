/** The best and the worst point of a sweep. */
import type { Summary } from '../../run/summary.js';
import { estimateOf, firmEstimateOf } from '../lookup.js';
import { describeMetric, viewOf } from '../metrics.js';
import { count, pointLabel } from '../numbers.js';
import { type Case, casesOf, highest, valueOf } from './cases.js';

export interface Extreme {
  value: string;
  /** Such as "at relay.power = 30 dBm, and 2 more points". */
  place: string;
}

/** Undefined if the scheme has the metric nowhere. */
export function extremeOf(
  summary: Summary,
  scheme: string,
  metric: string,
  which: 'best' | 'worst',
): Extreme | undefined {
  const all = casesOf(summary, scheme).filter(({ result }) => estimateOf(result, metric));
  // An exact risk that a few blocks carry may be far too low, and is no ground to call a point best.
  const firm = ({ result }: Case): boolean =>
    !/risk$/i.test(metric) || firmEstimateOf(result, metric) !== undefined;
  const cases = all.some(firm) && which === 'best' ? all.filter(firm) : all;
  if (cases.length === 0) return undefined;
  const { better, unit } = viewOf(metric);
  const merit = (each: Case): number =>
    ((better === 'lower') === (which === 'best') ? -1 : 1) * valueOf(each, metric);
  const found = highest(cases, merit);
  const ties = cases.filter((each) => merit(each) === merit(found)).length - 1;
  const others = ties > 0 ? `, and ${count(ties)} more` : '';
  const doubted =
    cases.length < all.length
      ? `, leaving out ${count(all.length - cases.length)} that a few blocks carry`
      : '';
  const [value] = describeMetric(metric, found.result);
  return {
    value: unit === 'bit/s/Hz' ? `${value} ${unit}` : value,
    place:
      ties > 0 && ties === all.length - 1
        ? 'at every point'
        : `at ${pointLabel(summary, found.index)}${others}${doubted}`,
  };
}
