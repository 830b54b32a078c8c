import type { SchemeResult } from '../../measure/results.js';
import type { PointSummary, Summary } from '../../run/summary.js';
import { estimateOf, schemeNames } from '../lookup.js';
import { count } from '../numbers.js';
import type { ChartRow } from './chart.js';
import { describe, sweptDimensions } from './dimensions.js';

export interface Panel {
  point: PointSummary;
  /** Undefined without a sweep. */
  panel?: string;
  /** Without the schemes that did not apply. */
  results: [scheme: string, result: SchemeResult][];
}

const MOST_PANELS = 4;

/** The points that figures of single points show: all of a few, or the first, middle and last of many. */
export function choosePanels(
  summary: Summary,
  suits: (point: PointSummary) => unknown = () => true,
): { panels: Panel[]; remark: string } {
  const run = { name: '', summary };
  const [dimensions, schemes] = [sweptDimensions([run]), schemeNames(summary)];
  const applied = (point: PointSummary): string[] =>
    schemes.filter((scheme) => point.blocks > 0 && estimateOf(point.schemes[scheme], 'sinr'));
  const all = [...summary.points.entries()].filter(
    ([, point]) => applied(point).length > 0 && suits(point),
  );
  const few = all.length <= MOST_PANELS;
  const chosen = few ? all : [all[0], all[all.length >> 1], all[all.length - 1]];
  return {
    panels: chosen.map(([index, point]) => ({
      point,
      panel: describe(dimensions, { run, index, point, scheme: '' }),
      results: applied(point).map((scheme) => [scheme, point.schemes[scheme]]),
    })),
    remark: few ? '' : ` The first, middle and last of ${count(all.length)} points.`,
  };
}

/** The rows of each scheme in each panel. */
export function rowsOf(
  panels: Panel[],
  points: (result: SchemeResult, point: PointSummary) => Omit<ChartRow, 'series'>[],
): ChartRow[] {
  return panels.flatMap(({ panel, point, results }) =>
    results.flatMap(([series, result]) =>
      points(result, point).map((row) => ({ series, panel, ...row })),
    ),
  );
}
