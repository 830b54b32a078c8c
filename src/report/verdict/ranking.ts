/** The best and the worst point of a sweep. */
import type { Summary } from '../../run/summary.js';
import { estimateOf } from '../lookup.js';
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
  const cases = casesOf(summary, scheme).filter(({ result }) => estimateOf(result, metric));
  if (cases.length === 0) return undefined;
  const { better, unit } = viewOf(metric);
  const merit = (each: Case): number =>
    ((better === 'lower') === (which === 'best') ? -1 : 1) * valueOf(each, metric);
  const found = highest(cases, merit);
  const ties = cases.filter((each) => merit(each) === merit(found)).length - 1;
  const others = ties > 0 ? `, and ${count(ties)} more` : '';
  const [value] = describeMetric(metric, found.result);
  return {
    value: unit === 'bit/s/Hz' ? `${value} ${unit}` : value,
    place:
      ties > 0 && ties === cases.length - 1
        ? 'at every point'
        : `at ${pointLabel(summary, found.index)}${others}`,
  };
}
