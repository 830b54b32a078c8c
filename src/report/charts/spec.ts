/** A chart as a Vega-Lite spec. */
import type { TopLevelSpec } from 'vega-lite';
import { dataLayers, ruleLayers, unique } from './layers.js';
import { type Chart, type ChartAxis, PLOT_WIDTH } from './chart.js';

const FONT = 'Arimo, Arial, Helvetica, sans-serif';

const CONFIG = {
  font: FONT,
  aria: false,
  background: 'white',
  padding: { left: 3, right: 7, top: 4, bottom: 3 },
  view: { stroke: '#444', strokeWidth: 0.5 },
  axis: {
    labelFontSize: 7.5,
    titleFontSize: 8,
    titleFontWeight: 'normal',
    titlePadding: 3,
    titleLimit: PLOT_WIDTH,
    labelLimit: 70,
    tickSize: 2.5,
    tickRound: false,
    translate: 0,
    tickWidth: 0.5,
    tickColor: '#444',
    domain: false,
    gridColor: '#000',
    gridOpacity: 0.12,
    gridWidth: 0.4,
    labelFlush: false,
    labelSeparation: 3,
  },
  legend: {
    orient: 'bottom',
    labelFontSize: 7.5,
    title: null,
    offset: 6,
    rowPadding: 1,
    columnPadding: 7,
    labelOffset: 3,
    symbolOpacity: 1,
    symbolLimit: 0,
  },
  header: { labelFontSize: 8, title: null, labelPadding: 2, labelLimit: PLOT_WIDTH },
  facet: { spacing: 8 },
};

/** Whole decades around the values, with a tick at each, or at every few. */
function logScale(values: number[], padded: boolean): object {
  const positive = values.filter((value) => value > 0);
  const least = positive.reduce((a, b) => Math.min(a, b), Infinity);
  const most = positive.reduce((a, b) => Math.max(a, b), 0);
  const high = positive.length > 0 ? Math.ceil(Math.log10(most) - 1e-9) : 0;
  const low = Math.min(high - 1, Math.floor(Math.log10(padded ? least / 2 : least) + 1e-9));
  const step = Math.ceil((high - low) / 7);
  const ticks = Array.from({ length: Math.floor((high - low) / step) + 1 }, (_, i) =>
    Number(`1e${high - i * step}`),
  );
  return {
    scale: { type: 'log', domain: [10 ** low, 10 ** high] },
    axis: { values: ticks, labelExpr: "datum.value == 1 ? '1' : format(datum.value, '.0e')" },
  };
}

function position(field: string, axis: ChartAxis, values: unknown[], padded: boolean): object {
  const base = { field, title: axis.title, type: 'quantitative' };
  if (axis.scale === 'nominal') {
    const domain = unique(values);
    const crowded = domain.join('').length > 44;
    return {
      ...base,
      type: 'ordinal',
      scale: { type: 'point', domain, padding: 0.5 },
      axis: { labelAngle: crowded ? -35 : 0, labelOverlap: domain.length > 20 },
    };
  }
  const numbers = values.filter((value) => typeof value === 'number');
  if (axis.scale === 'log') return { ...base, ...logScale(numbers, field === 'shown') };
  const scale = axis.domain
    ? { domain: axis.domain, nice: false, zero: false }
    : { zero: false, nice: field === 'shown', ...(padded && { padding: 5 }) };
  return {
    ...base,
    scale,
    axis: {
      tickCount: 6,
      labelExpr: "format(datum.value, '.8~g')",
      ...(axis.whole && { tickMinStep: 1 }),
    },
  };
}

export function toSpec(chart: Chart): TopLevelSpec {
  const { rows, rules = [], style, independent = [] } = chart;
  const log = chart.y.scale === 'log';
  const panels = unique(rows.map((row) => row.panel));
  const series = unique(rows.map((row) => row.series));
  const finite = (value: number | null | undefined): number | null =>
    Number.isFinite(value) && !(log && value! <= 0) ? value! : null;
  const drawn = rows.map((row, index) => {
    const bound = log && row.y === 0;
    const floor = bound ? null : finite(row.low);
    return {
      ...row,
      index,
      seriesIndex: series.indexOf(row.series),
      panelIndex: panels.indexOf(row.panel),
      bound,
      shown: finite(bound ? row.high : row.y),
      floor,
      ceiling: floor === null ? null : finite(row.high),
    };
  });
  const marks = rules
    .filter((rule) => panels.includes(rule.panel))
    .map(({ x, y, ...rest }) => ({
      ...rest,
      rule: x === undefined ? 'y' : 'x',
      x,
      shown: y,
      panelIndex: panels.indexOf(rest.panel),
    }));
  const x = position(
    'x',
    chart.x,
    rows.map((row) => row.x),
    style !== 'curve',
  );
  const y = position(
    'shown',
    chart.y,
    drawn.flatMap((row) => [row.shown, row.floor, row.ceiling]),
    style !== 'curve',
  );
  const height = chart.height ?? (panels.length > 1 ? 100 : 145);
  const plot = {
    width: PLOT_WIDTH,
    height,
    layer: [...ruleLayers(rules, x, y), ...dataLayers(chart, x, y)],
  };
  const common = {
    $schema: 'https://vega.github.io/schema/vega-lite/v6.json',
    config: CONFIG,
    data: { values: [...drawn, ...marks] },
  };
  if (panels[0] === undefined) return { ...common, ...plot } as unknown as TopLevelSpec;
  const facet = { field: 'panel', type: 'nominal', sort: { field: 'panelIndex', op: 'min' } };
  const resolve = { scale: Object.fromEntries(independent.map((axis) => [axis, 'independent'])) };
  return { ...common, facet, columns: 1, resolve, spec: plot } as unknown as TopLevelSpec;
}
