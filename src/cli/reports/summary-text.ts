/** A run's result as a table for the terminal. */
import { aligned } from '../../formats/wording.js';
import type { SchemeResult } from '../../measure/results.js';
import {
  axisIndices,
  budgetRows,
  count,
  describeMetric,
  pointLabel,
  valueText,
} from '../../report/numbers.js';
import { verdicts } from '../../report/page/verdict.js';
import type { PointSummary, Summary } from '../../run/summary.js';

const MOST_ROWS = 60;
const SCHEMES_SIDE_BY_SIDE = 2;
const SWEEP_COLUMNS = ['sinr', 'violation', 'connectionOutage'];

function cell(name: string, result: SchemeResult): string {
  const [value, interval] = describeMetric(name, result);
  return interval ? `${value} (${interval})` : value;
}

function onePoint(point: PointSummary): string[] {
  const all = Object.entries(point.schemes).filter(([, { metrics }]) => metrics.sinr);
  return Array.from({ length: Math.ceil(all.length / SCHEMES_SIDE_BY_SIDE) }, (_, i) => {
    const shown = all.slice(SCHEMES_SIDE_BY_SIDE * i, SCHEMES_SIDE_BY_SIDE * (i + 1));
    const row = (label: string, value: (result: SchemeResult) => string): string[] => [
      label,
      ...shown.map(([, result]) => value(result)),
    ];
    const sampled = shown[0][1].checks.zStd !== null;
    return aligned([
      ['', ...shown.map(([scheme]) => scheme)],
      ...Object.keys(shown[0][1].metrics).map((name) => row(name, (result) => cell(name, result))),
      row('fallbacks', ({ checks }) => count(checks.fallbacks)),
      row('violationsInsideRegion', ({ checks }) => count(checks.violationsInsideRegion)),
      ...(sampled
        ? [
            row(
              'zMean, zStd',
              ({ checks }) => `${checks.zMean?.toFixed(3)}, ${checks.zStd?.toFixed(3)}`,
            ),
          ]
        : []),
    ]);
  });
}

function sweep(summary: Summary): string[] {
  const { axes, points, scenario } = summary;
  const rows = points.flatMap((point, i) =>
    Object.entries(point.schemes).map(([scheme, result], j) => {
      const values = axisIndices(summary, i).map((at, k) =>
        valueText(axes[k].values[at], axes[k].unit),
      );
      const stop = scenario.stop ? [`${count(point.blocks)} (${point.stopReason})`] : [];
      return [
        ...[...values, ...stop].map((text) => (j === 0 ? text : '')),
        scheme,
        ...SWEEP_COLUMNS.map((name) => cell(name, result)),
      ];
    }),
  );
  const headings = [
    ...axes.map(({ key }) => key),
    ...(scenario.stop ? ['blocks'] : []),
    'scheme',
    ...SWEEP_COLUMNS,
  ];
  const more =
    rows.length > MOST_ROWS
      ? `\nand ${count(rows.length - MOST_ROWS)} more rows in summary.json`
      : '';
  return rows.length > 0 ? [aligned([headings, ...rows.slice(0, MOST_ROWS)]) + more] : [];
}

export function summaryText(summary: Summary): string {
  const { points, axes, scenario, notes, shard } = summary;
  const blocks = points.reduce((sum, point) => sum + point.blocks, 0);
  const reason = axes.length === 0 && scenario.stop ? ` Stop reason: ${points[0].stopReason}.` : '';
  const heading = `${valueText(scenario.name)}${shard ? `, shard ${shard.index} of ${shard.count}` : ''}: ${count(blocks)} blocks.${reason} Means with 95% intervals; leakage and rates in bit/s/Hz.`;
  const budget =
    points[0].linkBudget &&
    `Link budget${axes.length > 0 ? ` at ${pointLabel(summary, 0)}` : ''}\n${aligned(budgetRows(points[0]))}`;
  const judged = verdicts(summary).flatMap(({ scheme, headline, warnings }) => [
    `${scheme}: ${headline}.`,
    ...warnings.map((warning) => `  ${warning}`),
  ]);
  return [
    budget,
    heading,
    ...(axes.length > 0 ? sweep(summary) : onePoint(points[0])),
    judged.join('\n'),
    notes.join('\n'),
  ]
    .filter(Boolean)
    .join('\n\n');
}
