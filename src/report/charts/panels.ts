import type { SchemeResult } from '../../measure/results.js';
import type { PointSummary, Summary } from '../../run/summary.js';
import { pointLabel } from '../numbers.js';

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
  const all = summary.points.flatMap((point, i): Panel[] => {
    const results = Object.entries(point.schemes).filter(([, result]) => result.metrics.sinr);
    return results.length > 0 && suits(point)
      ? [{ point, panel: pointLabel(summary, i) || undefined, results }]
      : [];
  });
  if (all.length <= MOST_PANELS) return { panels: all, remark: '' };
  return {
    panels: [all[0], all[all.length >> 1], all[all.length - 1]],
    remark: ` The first, middle and last of ${all.length} points.`,
  };
}
