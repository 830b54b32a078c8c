import type { Estimate } from '../../measure/intervals.js';
import { METRICS, type MetricName } from '../../measure/metrics/list.js';
import type { Summary } from '../../run/summary.js';
import type { Chart, ChartAxis, ChartRow } from './chart.js';
import {
  axisIndices,
  decibels,
  isShare,
  metricLabel,
  pointLabel,
  schemeNames,
  valueText,
} from '../numbers.js';

const MAIN = [
  'sinr',
  'leakage',
  'violation',
  'connectionOutage',
  'secrecyRate',
  'secureThroughput',
];
const OPTIONAL = ['ber', 'berEavesdropper', 'violationUnknown'];
const PANELS_PER_FIGURE = 6;
const MOST_PANELS = 18;
const MOST_PER_LINE = 200;
const BANDS = 'Bands and bars are 95% intervals.';
const ARROWS = ' An arrow marks no event seen, at the upper end of its interval.';

/** The numeric key with the most values. */
function mainAxis({ axes }: Summary): number {
  const scores = axes.map(
    ({ values }) =>
      values.length +
      (values.length > 1 && values.every((value) => typeof value === 'number') ? 1e5 : 0),
  );
  return scores.indexOf(Math.max(...scores));
}

function describeAxis({ key, unit, values }: Summary['axes'][0]): ChartAxis {
  const title = unit ? `${key} (${unit})` : key;
  if (!values.every((value) => typeof value === 'number')) return { title, scale: 'nominal' };
  const sorted = values.toSorted((a, b) => a - b);
  const [least, middle, most] = [
    sorted[0],
    sorted[(sorted.length - 1) >> 1],
    sorted[sorted.length - 1],
  ];
  const geometric = !unit.startsWith('dB') && least > 0 && most >= 50 * least && middle < most / 5;
  return { title, scale: geometric ? 'log' : undefined, whole: values.every(Number.isInteger) };
}

export function toRow(
  estimate: Estimate | undefined,
  inDb = false,
): Pick<ChartRow, 'y' | 'low' | 'high'> {
  const convert = (value?: number | null): number | null =>
    typeof value !== 'number' || (inDb && value <= 0) ? null : inDb ? decibels(value) : value;
  return {
    y: convert(estimate?.value),
    low: convert(estimate?.low),
    high: convert(estimate?.high),
  };
}

/** The points that figures can hold, in order along the main axis. */
function shownPoints(summary: Summary): {
  points: { index: number; x: number | string; panel?: string }[];
  remark: string;
} {
  const main = mainAxis(summary);
  const { values } = summary.axes[main];
  const numeric = values.every((value) => typeof value === 'number');
  const stride = Math.ceil(values.length / MOST_PER_LINE);
  const all = summary.points.flatMap((_, index) => {
    const at = axisIndices(summary, index)[main];
    return at % stride
      ? []
      : {
          index,
          x: numeric ? values[at] : valueText(values[at]),
          panel: pointLabel(summary, index, main) || undefined,
        };
  });
  const panels = [...new Set(all.map(({ panel }) => panel))];
  const points = panels
    .slice(0, MOST_PANELS)
    .flatMap((name) =>
      all.filter(({ panel }) => panel === name).sort((a, b) => (numeric ? +a.x - +b.x : 0)),
    );
  const left = summary.points.length - points.length;
  return {
    points,
    remark:
      left > 0
        ? ` ${left} of ${summary.points.length} points are not drawn; hushlink export has them all.`
        : '',
  };
}

export function metricAgainstSweep(summary: Summary, metric: string): Chart {
  const { points, remark } = shownPoints(summary);
  const series = schemeNames(summary);
  const rows = series.flatMap((name) =>
    points.map(({ index, x, panel }) => ({
      series: name,
      panel,
      x,
      ...toRow(summary.points[index].schemes[name]?.metrics[metric], metric === 'sinr'),
    })),
  );
  const share = summary.points.some((point) =>
    Object.values(point.schemes).some((result) => isShare(metric, result)),
  );
  const log =
    share && !metric.startsWith('coverage') && rows.some(({ y }) => y !== null && y < 0.05);
  const unit =
    metric === 'sinr'
      ? 'dB'
      : (METRICS[metric as MetricName]?.unit ?? (share && 'share of blocks'));
  const axis = summary.axes[mainAxis(summary)];
  const label = metricLabel(metric);
  const short = {
    sinr: 'Mean SINR',
    ber: 'BER',
    berEavesdropper: 'BER',
    violationUnknown: 'Violation',
  }[metric];
  return {
    id: `sweep-${metric.replace(/[^\w-]+/g, '-').slice(0, 40)}`,
    title: `${label} against ${axis.key}`,
    caption: `${BANDS}${log && rows.some(({ y }) => y === 0) ? ARROWS : ''}${rows.some(({ y }) => y === null) ? ' A gap means that there is no value.' : ''}${remark}`,
    style: 'sweep',
    x: describeAxis(axis),
    y: {
      title: `${typeof short === 'string' ? short : label}${unit ? ` (${unit.replace('share of blocks', 'share')})` : ''}`,
      scale: log ? 'log' : undefined,
    },
    rows,
    series,
  };
}

function splitPanels(chart: Chart): Chart[] {
  const panels = [...new Set(chart.rows.map(({ panel }) => panel))];
  const parts = Math.ceil(panels.length / PANELS_PER_FIGURE);
  if (parts === 1) return [chart];
  return Array.from({ length: parts }, (_, part) => ({
    ...chart,
    id: `${chart.id}-${part + 1}`,
    title: `${chart.title}, part ${part + 1}`,
    rows: chart.rows.filter(
      ({ panel }) => Math.floor(panels.indexOf(panel) / PANELS_PER_FIGURE) === part,
    ),
  }));
}

export function sweepCharts(summary: Summary): Chart[] {
  if (summary.axes.length === 0) return [];
  const measured = new Set(
    summary.points.flatMap((point) =>
      Object.values(point.schemes).flatMap((result) => Object.keys(result.metrics)),
    ),
  );
  const custom = [...measured].filter((name) => !Object.hasOwn(METRICS, name));
  const coverage = measured.has('violationKnown') ? ['coverageRelayed'] : [];
  const builtIn = [...MAIN, ...OPTIONAL, ...coverage]
    .filter((name) => measured.has(name))
    .map((name) => metricAgainstSweep(summary, name));
  const own = custom.slice(0, 8).map((name, i) => {
    const chart = metricAgainstSweep(summary, name);
    return { ...chart, id: chart.id.replace('sweep', `sweep-custom-${i}`) };
  });
  return [...builtIn, ...own].flatMap(splitPanels);
}

export function tradeOff(summary: Summary): Chart {
  const swept = summary.axes.length > 0;
  const { points, remark } = swept
    ? shownPoints(summary)
    : { points: [{ index: 0, panel: undefined }], remark: '' };
  const series = schemeNames(summary);
  const rows = series.flatMap((name) =>
    points.flatMap(({ index, panel }): ChartRow[] => {
      const { violation, connectionOutage: outage } =
        summary.points[index].schemes[name]?.metrics ?? {};
      if (!outage) return [];
      return [
        {
          series: name,
          group: swept ? (panel ?? '') : undefined,
          x: outage.value,
          xLow: outage.low,
          xHigh: outage.high,
          ...toRow(violation),
        },
      ];
    }),
  );
  return {
    id: 'trade-off',
    title: 'Violation against outage',
    caption: `Lower left is better. ${swept ? 'Lines follow the sweep. ' : ''}Bars are 95% intervals.${rows.some(({ y }) => y === 0) ? ARROWS : ''}${remark}`,
    style: 'bars',
    x: { title: 'Connection outage (share of blocks)' },
    y: { title: 'Violation (share of blocks)', scale: 'log' },
    rows,
    series,
  };
}

/** Without a sweep, error rates get a figure of their own. */
export function errorRates(summary: Summary): Chart {
  const receivers = { ber: 'destination', berEavesdropper: 'eavesdroppers' };
  const results = summary.axes.length > 0 ? [] : Object.entries(summary.points[0].schemes);
  const rows = Object.entries(receivers).flatMap(([metric, series]) =>
    results.flatMap(([x, { metrics }]) =>
      metrics[metric] ? { series, x, ...toRow(metrics[metric]) } : [],
    ),
  );
  return {
    id: 'error-rates',
    title: 'Bit error rates',
    caption: `Uncoded, with hard decisions. Bars are 95% intervals.${rows.some(({ y }) => y === 0) ? ARROWS : ''}`,
    style: 'bars',
    x: { title: 'Scheme', scale: 'nominal' },
    y: { title: 'Bit error rate (share of bits)', scale: 'log' },
    rows,
  };
}
