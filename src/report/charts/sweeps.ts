/** The figures that a report chooses for a sweep. */
import { METRICS } from '../../measure/metrics/list.js';
import type { Summary } from '../../run/summary.js';
import { estimateOf, firmEstimateOf, metricNames, sawMany } from '../lookup.js';
import { type MetricView, viewIn, viewOf } from '../metrics.js';
import { focusOf, mainMetric, promisesCap } from '../verdict/focus.js';
import { type Chart, type ChartRow, type Figure, type MapChart, unique } from './chart.js';
import { curveChart, fileStem, toRow } from './curves.js';
import { looksOf, type Observation, observationsOf, SCHEME, valuesOf } from './dimensions.js';
import { type Layout, layoutOf } from './layout.js';
import { heatMap } from './maps.js';

const ALWAYS = ['sinr', 'leakage', 'connectionOutage', 'secrecyRate'];
const WITH_CAP = ['violation', 'secureThroughput'];
/** The exact chance of each counted event. */
const EXACT = new Map([
  ['violation', 'risk'],
  ['secrecyOutage', 'secrecyOutageRisk'],
]);
export const EXACT_AND_COUNTED = [
  { name: 'exact', only: 'line' },
  { name: 'counted', only: 'markers' },
] as const;
/** Chances below this are all as good as none. */
export const LEAST_CHANCE = 1e-30;

/** A log scale, cut off where the chances no longer matter. */
export function chanceScale(values: (number | null)[]): Partial<Chart['y']> {
  const tiny = values.some((value) => value! > 0 && value! < LEAST_CHANCE);
  const large = values.some((value) => value! > LEAST_CHANCE);
  return { scale: 'log', domain: tiny && large ? [LEAST_CHANCE, undefined] : undefined };
}

/** Rare events need a log scale. */
function scaleFor({ name, share }: MetricView, values: (number | null)[]): Partial<Chart['y']> {
  const rare = values.some((value) => value !== null && value < 0.05);
  return share && rare && !name.startsWith('coverage') ? chanceScale(values) : {};
}

function curvesOf({ observations, along, others, remark }: Layout, metric: MetricView): Chart {
  const oneScheme = valuesOf(SCHEME, observations).length === 1;
  const choices = { along, [oneScheme ? 'family' : 'panels']: others };
  const chart = curveChart(observations, { ...choices, metrics: [metric] });
  const exact = EXACT.get(metric.name) ?? '';
  const known = ({ result }: Observation): boolean => firmEstimateOf(result, exact) !== undefined;
  if (observations.some(known)) {
    const only = (
      shown: (each: Observation) => boolean,
      view: MetricView,
      variant: string,
    ): ChartRow[] => {
      const some = observations.map((each) =>
        shown(each) ? each : { ...each, result: undefined },
      );
      return curveChart(some, { ...choices, metrics: [view] }).rows.map((row) => ({
        ...row,
        variant,
      }));
    };
    const telling = (each: Observation): boolean =>
      !known(each) || sawMany(each.point, estimateOf(each.result, metric.name));
    chart.rows = [
      ...only(known, viewOf(exact), 'exact'),
      ...only(telling, metric, 'counted').filter(({ y }) => y !== null),
    ];
    chart.variants = [...EXACT_AND_COUNTED];
    chart.caption +=
      ' Counts are shown where they saw many events, and in place of an exact chance that a few blocks carry.';
  }
  const y = {
    ...chart.y,
    ...scaleFor(
      metric,
      chart.rows.map((row) => row.y),
    ),
  };
  return { ...chart, y, caption: (chart.caption + remark).trim() };
}

function mapOf({ observations, along, up, others, remark }: Layout, counted: MetricView): MapChart {
  const exact = EXACT.get(counted.name);
  const known =
    exact && observations.every(({ result }) => !result || firmEstimateOf(result, exact));
  const metric = known ? viewOf(exact) : counted;
  const chart = heatMap(observations, { x: along, y: up!, metric, panels: others });
  const values = chart.cells.map(({ value }) => value);
  // Colours have fewer steps than an axis, so only rare events are worth a log scale.
  const rare = values.some((value) => value! > 0 && value! < 0.01);
  const colour = { ...chart.colour!, ...(rare && scaleFor(metric, values)) };
  return { ...chart, colour, caption: (chart.caption + remark).trim() };
}

export function metricAgainstSweep(summary: Summary, metric: string): Chart {
  return curvesOf(layoutOf(summary, false)!, viewIn(summary, metric));
}

function varies(figure: Figure): boolean {
  const values =
    figure.style === 'map' ? figure.cells.map(({ value }) => value) : figure.rows.map(({ y }) => y);
  return unique(values.filter((value) => value !== null)).length > 1;
}

/** First the metrics that the scenario is about. A metric that has one value throughout gets no figure. */
export function sweepCharts(summary: Summary): Figure[] {
  const layout = layoutOf(summary);
  if (!layout) return [];
  const measured = metricNames(summary);
  const custom = measured.filter((name) => !Object.hasOwn(METRICS, name)).slice(0, 8);
  const counterpart = (name: string): string =>
    [...EXACT].find(([, exact]) => exact === name)?.[0] ?? name;
  const names = [
    ...(layout.up ? [counterpart(mainMetric(summary))] : []),
    ...focusOf(summary).map(counterpart),
    ...ALWAYS,
    ...(promisesCap(summary) ? WITH_CAP : []),
    ...(measured.includes('violationKnown') ? ['violationUnknown', 'coverageRelayed'] : []),
    ...custom,
  ];
  return unique(names)
    .filter((name) => measured.includes(name))
    .map((name) => {
      const figure = (layout.up ? mapOf : curvesOf)(layout, viewIn(summary, name));
      // Two names of the user's may give one stem.
      const id = `${layout.up ? 'map' : 'sweep'}-custom-${custom.indexOf(name)}-${fileStem(name)}`;
      return custom.includes(name) ? { ...figure, id } : figure;
    })
    .filter(varies);
}

/** Needs dots that differ in both directions, and few enough to tell apart. */
export function tradeOff(summary: Summary): Chart[] {
  const layout = layoutOf(summary) ?? {
    observations: observationsOf({ name: '', summary }),
    along: SCHEME,
    others: [],
    up: undefined,
  };
  const { observations, along, others, up } = layout;
  if (up || others.length > 0 || summary.points.length > 30 || !promisesCap(summary)) return [];
  const exact = observations.every(({ result }) => firmEstimateOf(result, 'risk'));
  const metric = viewOf(exact ? 'risk' : 'violation');
  const applied = observations.filter(({ result }) => estimateOf(result, 'connectionOutage'));
  if (applied.length < 2) return [];
  const chart = curveChart(applied, {
    along,
    xMetric: viewOf('connectionOutage'),
    metrics: [metric],
  });
  const dots = chart.rows.filter(({ y }) => y! > 0);
  const differ = (axis: 'x' | 'y'): boolean => unique(dots.map((row) => row[axis])).length > 1;
  if (!differ('x') || !differ('y') || 2 * dots.length <= chart.rows.length) return [];
  const caption = `Lower left is better.${chart.rows[0].group === undefined ? '' : ' Lines follow the sweep.'}`;
  const y = {
    ...chart.y,
    ...scaleFor(
      metric,
      chart.rows.map((row) => row.y),
    ),
  };
  return [{ ...chart, id: 'trade-off', title: 'Violation against outage', caption, y }];
}

/** Without a sweep, error rates get a figure of their own. */
export function errorRates(summary: Summary): Chart[] {
  if (summary.points.length > 1) return [];
  const observations = observationsOf({ name: '', summary });
  const receivers = { ber: 'destination', berEavesdropper: 'eavesdroppers' };
  const rows = Object.entries(receivers).flatMap(([metric, variant]) =>
    observations.flatMap(({ scheme, result }) => {
      const estimate = estimateOf(result, metric);
      return estimate ? { series: scheme, x: variant, ...toRow(estimate) } : [];
    }),
  );
  return [
    {
      id: 'error-rates',
      title: 'Bit error rates',
      caption: 'Uncoded, with hard decisions.',
      style: 'bars',
      x: { title: 'Receiver', scale: 'nominal' },
      y: { title: 'Bit error rate', scale: 'log' },
      rows,
      looks: looksOf(summary),
    },
  ];
}
