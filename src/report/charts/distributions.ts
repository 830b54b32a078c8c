import { amplify } from '../../design/protocols/amplify.js';
import { rateOf, sinrFor } from '../../design/protocols/protocol.js';
import { rounded } from '../../math/rounding.js';
import { type Histogram, upperEdge } from '../../measure/histogram.js';
import type { Summary } from '../../run/summary.js';
import type { Chart, ChartRow } from './chart.js';
import { count, decibels, schemeNames } from '../numbers.js';
import { choosePanels, type Panel } from './panels.js';

const ZERO_REMARK = ' An arrow marks no event seen, at the upper end of its 95% interval.';

/** The share of values at or below each edge. */
function cumulative(histogram: Histogram): { edge: number; below: number; above: number }[] {
  const total = histogram.counts.reduce((sum, each) => sum + each, histogram.zeros);
  if (histogram.counts.length === 0) return total > 0 ? [{ edge: 0, below: 1, above: 0 }] : [];
  let seen = 0;
  return [histogram.zeros, ...histogram.counts].map((each, i) => {
    seen += each;
    return {
      edge: upperEdge(histogram, i - 1),
      below: seen / total,
      above: (total - seen) / total,
    };
  });
}

/** Drops points that lie within `step` of the last one kept, in x, and barely differ in y. */
function thinned(rows: ChartRow[], step: number): ChartRow[] {
  let last: ChartRow | undefined;
  return rows.filter((row, i) => {
    const near =
      last && (row.x as number) - (last.x as number) < step && Math.abs(row.y! - last.y!) < 0.002;
    if (near && i < rows.length - 1) return false;
    return (last = row);
  });
}

function curves(
  panels: Panel[],
  points: (result: Panel['results'][0][1], panel: Panel) => Omit<ChartRow, 'series'>[],
): ChartRow[] {
  return panels.flatMap((each) =>
    each.results.flatMap(([series, result]) =>
      points(result, each).map((row) => ({ series, panel: each.panel, ...row })),
    ),
  );
}

/** What both figures of leakage share. */
function leakageFrame(
  summary: Summary,
  panels: Panel[],
): Pick<Chart, 'style' | 'x' | 'rules' | 'series'> {
  return {
    style: 'curve',
    x: { title: 'Leakage per eavesdropper (bit/s/Hz)' },
    rules: panels.map(({ panel, point }) => ({ panel, x: point.leakageCap, label: 'cap' })),
    series: schemeNames(summary),
  };
}

export function leakageCdf(summary: Summary): Chart {
  const { panels, remark } = choosePanels(summary);
  const rows = curves(panels, ({ histograms }) => {
    const points = cumulative(histograms.leakage).map(({ edge, below }) => ({
      x: rounded(rateOf(amplify, edge)),
      y: below,
    }));
    return thinned(points as ChartRow[], 0.02);
  });
  return {
    ...leakageFrame(summary, panels),
    id: 'leakage-cdf',
    title: 'Distribution of leakage',
    caption: `The share of eavesdroppers and blocks with at most this leakage, at the edges of 0.2 dB bins of SINR.${remark}`,
    y: { title: 'CDF (share)', domain: [0, 1] },
    rows,
  };
}

function leakageTail(summary: Summary): Chart {
  const { panels, remark } = choosePanels(summary);
  const rows = curves(panels, ({ histograms, metrics }, { point }) => {
    const points = cumulative(histograms.leakage).map(({ edge, above }) => ({
      x: rounded(rateOf(amplify, edge)),
      y: above,
    }));
    const from = Math.max(0, points.findIndex(({ y }) => y < 0.9) - 1);
    const bound = metrics.violationPerEavesdropper;
    const seen = points.slice(from).filter(({ y }) => y > 0);
    if (bound?.value !== 0) return seen;
    // A tail never rises, so a bound above its last value stands apart.
    const group = bound.high! < (seen.at(-1)?.y ?? 0) ? undefined : 'bound';
    return [...seen, { x: point.leakageCap, y: 0, high: bound.high, group }];
  });
  return {
    ...leakageFrame(summary, panels),
    id: 'leakage-tail',
    title: 'Tail of the leakage',
    caption: `The share with more than this leakage. At the cap it is the violation per eavesdropper.${rows.some(({ y }) => y === 0) ? ZERO_REMARK : ''}${remark}`,
    y: { title: 'Share above', scale: 'log' },
    rows,
  };
}

function sinrCdf(summary: Summary): Chart {
  const { panels, remark } = choosePanels(summary);
  const rows = curves(panels, ({ histograms }) => {
    const points = cumulative(histograms.sinr).filter(({ edge }) => edge > 0);
    const floor = (points[0]?.below ?? 0) + 1e-3;
    const inside = points.filter(
      (_, i) => (points[i + 1]?.below ?? 1) >= floor && (points[i - 1]?.below ?? 0) <= 0.9995,
    );
    return inside.map(({ edge, below }) => ({ x: rounded(decibels(edge)), y: below }));
  });
  return {
    id: 'sinr-cdf',
    title: 'Distribution of the SINR at the destination',
    caption: `Blocks to the left of the line are in outage. The outermost 0.1% is not drawn.${remark}`,
    style: 'curve',
    x: { title: 'SINR at the destination (dB)' },
    y: { title: 'CDF (share of blocks)', domain: [0, 1] },
    rows,
    rules: panels.map(({ panel, point }) => ({
      panel,
      x: decibels(sinrFor(amplify, point.rate)),
      label: 'rate reached',
      high: panels[0].results[0][1].metrics.connectionOutage!.value < 0.5,
    })),
    series: schemeNames(summary),
  };
}

function measuredAgainstExact(summary: Summary): Chart {
  const { panels, remark } = choosePanels(summary);
  const each = Math.ceil(600 / Math.max(1, panels.flatMap(({ results }) => results).length));
  const all = curves(panels, ({ sample }) =>
    sample.sinrMeasured.slice(0, each).map((measured, i) => ({
      x: rounded(decibels(sample.sinr[i])),
      y: rounded(decibels(measured)),
    })),
  );
  const rows = all.filter(({ x, y }) => Number.isFinite(x) && Number.isFinite(y));
  const values = rows.flatMap(({ x, y }) => [x as number, y!]);
  const domain: [number, number] = [
    Math.floor(Math.min(...values) - 0.5),
    Math.ceil(Math.max(...values) + 0.5),
  ];
  const left = all.length - rows.length;
  return {
    id: 'measured-vs-exact',
    title: 'Measured against exact SINR',
    caption: `Each mark is one block: the destination's estimate from its samples, against the formula. They should lie along the diagonal.${left > 0 ? ` ${count(left)} of ${count(all.length)} have a value of 0 or less, which has no dB.` : ''}${remark}`,
    style: 'scatter',
    x: { title: 'Exact SINR (dB)', domain },
    y: { title: 'Measured SINR (dB)', domain },
    rows,
    series: schemeNames(summary),
  };
}

export function distributionCharts(summary: Summary): Chart[] {
  return [leakageCdf, leakageTail, sinrCdf, measuredAgainstExact].map((chart) => chart(summary));
}
