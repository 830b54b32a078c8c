/** A figure as data, and its Vega-Lite spec. Lengths are in points. */
import type { TopLevelSpec } from 'vega-lite';

export interface ChartAxis {
  title: string;
  scale?: 'log' | 'nominal';
  /** Ticks only at whole numbers. */
  whole?: boolean;
  domain?: [number, number];
}

export interface ChartRow {
  series: string;
  panel?: string;
  x: number | string;
  /** Null leaves a gap. On a log axis, 0 is drawn as the upper bound `high`. */
  y: number | null;
  low?: number | null;
  high?: number | null;
  xLow?: number | null;
  xHigh?: number | null;
  /** Rows of one series are joined only within a group. */
  group?: string;
}

/** A reference line across one panel. */
export interface Rule {
  panel?: string;
  x?: number;
  y?: number;
  label: string;
  /** A vertical line's label stands at the top, not at the foot. */
  high?: boolean;
}

export interface Chart {
  /** The stem of its files. */
  id: string;
  title: string;
  caption: string;
  /** `curve`: lines. `sweep`: lines, markers and bands. `bars`: markers and error bars. `scatter`: markers on a diagonal. `map`: markers. */
  style: 'curve' | 'sweep' | 'bars' | 'scatter' | 'map';
  x: ChartAxis;
  y: ChartAxis;
  rows: ChartRow[];
  rules?: Rule[];
  /** The order that assigns colours, dashes and markers. Default: as they come. */
  series?: string[];
  /** Panels scale their own axes. */
  independent?: ('x' | 'y')[];
  height?: number;
}

export const FONT = 'Arimo, Arial, Helvetica, sans-serif';
export const PLOT_WIDTH = 208;
// Okabe and Ito's palette, less its yellow.
const COLOURS = [
  '#0072b2',
  '#d55e00',
  '#009e73',
  '#000000',
  '#cc79a7',
  '#e69f00',
  '#56b4e9',
  '#777777',
];
const DASHES = [
  [1, 0],
  [5, 2.5],
  [1.2, 1.8],
  [6, 2, 1.2, 2],
  [2.8, 1.6],
  [9, 2.5],
  [5, 1.6, 1.2, 1.6, 1.2, 1.6],
  [1.2, 4],
];
const SHAPES = [
  'circle',
  'square',
  'triangle-up',
  'diamond',
  'cross',
  'triangle-right',
  'triangle-left',
  'M-1,-1L1,1M-1,1L1,-1',
];
const DOWN_ARROW = 'M0,0.5L0,3.2M-0.8,2.1L0,3.2L0.8,2.1';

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

function unique<T>(values: T[]): T[] {
  return [...new Set(values)];
}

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

function ruleLayers(rules: Rule[], x: object, y: object): object[] {
  return (['x', 'y'] as const).flatMap((along) => {
    if (!rules.some((rule) => rule[along] !== undefined)) return [];
    const transform = [{ filter: `datum.rule == '${along}'` }];
    const at = along === 'x' ? { x } : { y };
    const place =
      along === 'x'
        ? {
            angle: 270,
            baseline: 'bottom',
            dy: -2,
            ...(rules[0].high
              ? { align: 'right', y: 0, dx: -3 }
              : { align: 'left', y: 'height', dx: 3 }),
          }
        : { align: 'right', baseline: 'bottom', x: 'width', dx: -3, dy: -2 };
    return [
      {
        transform,
        mark: { type: 'rule', color: { expr: "datum.label ? '#555' : '#bbb'" }, strokeWidth: 0.6 },
        encoding: at,
      },
      {
        transform,
        mark: { type: 'text', fontSize: 7, color: '#333', ...place },
        encoding: { ...at, text: { field: 'label' } },
      },
    ];
  });
}

function dataLayers(chart: Chart, x: object, y: object): object[] {
  const { style, rows } = chart;
  const present = unique(rows.map((row) => row.series));
  const order = chart.series ?? present;
  const domain = order.filter((name) => present.includes(name));
  // Past eight series the dashes and markers shift against the colours.
  const styleOf = (styles: unknown[], name: string): unknown =>
    styles[(order.indexOf(name) + (styles === COLOURS ? 0 : order.indexOf(name) >> 3)) % 8];
  const bySeries = (styles: unknown[], legend: object): object => ({
    field: 'series',
    type: 'nominal',
    scale: { domain, range: domain.map((name) => styleOf(styles, name)) },
    legend,
  });
  const longest = Math.max(...domain.map((name) => name.length));
  const columns = Math.max(
    1,
    Math.min(4, Math.floor(PLOT_WIDTH / (3.7 * longest + (style === 'curve' ? 32 : 20)))),
  );
  const legend = {
    columns,
    labelLimit: PLOT_WIDTH - 25,
    ...(style === 'curve'
      ? { symbolType: 'stroke', symbolSize: 400, symbolStrokeWidth: 1.1, clipHeight: 9 }
      : { symbolSize: 24, symbolStrokeWidth: 0.9 }),
  };
  const color = bySeries(COLOURS, legend);
  const layer = (filter: string, mark: object, encoding: object): object => ({
    transform: [{ filter: `!datum.rule && ${filter}` }],
    mark,
    encoding: { x, y, color, ...encoding },
  });
  const shape = bySeries(SHAPES, legend);
  const stroke = { type: 'line', strokeWidth: 1.1, invalid: 'break-paths-filter-domains' };
  const path = { detail: { field: 'group' }, order: { field: 'index' } };
  // A scale for dashes or fills would spoil the markers' legend, so each series has layers of its own.
  const only = (name: string): string => `datum.seriesIndex == ${present.indexOf(name)}`;
  const lines = domain.map((name) =>
    layer(only(name), { ...stroke, strokeDash: styleOf(DASHES, name) }, path),
  );
  const few = rows.length / domain.length / unique(rows.map((row) => row.panel)).length <= 60;
  const markers = layer(
    'isValid(datum.shown)',
    {
      type: 'point',
      size: style === 'scatter' || !few ? 7 : 18,
      strokeWidth: style === 'scatter' ? 0.5 : 0.9,
      opacity: 1,
    },
    { shape },
  );
  const bounds =
    rows.some((row) => row.y === 0) && chart.y.scale === 'log'
      ? [
          layer(
            'datum.bound',
            { type: 'point', shape: DOWN_ARROW, size: 30, strokeWidth: 0.8, opacity: 1 },
            {},
          ),
        ]
      : [];
  const span = { y: { ...y, field: 'floor' }, y2: { field: 'ceiling' } };
  const bars = layer('isValid(datum.floor)', { type: 'rule', strokeWidth: 0.7 }, span);
  if (style === 'curve')
    return [layer('true', stroke, { ...path, strokeDash: bySeries(DASHES, legend) }), ...bounds];
  if (style === 'map') return [markers];
  if (style === 'scatter') {
    const [from, to] = chart.x.domain!.map((datum) => ({ datum }));
    const diagonal = {
      mark: { type: 'rule', color: '#555', strokeWidth: 0.5 },
      encoding: { x: from, y: from, x2: to, y2: to },
    };
    return [{ ...diagonal, transform: [{ aggregate: [{ op: 'count', as: 'marks' }] }] }, markers];
  }
  if (style === 'bars') {
    const across = layer(
      'isValid(datum.xLow)',
      { type: 'rule', strokeWidth: 0.7 },
      { x: { ...x, field: 'xLow' }, x2: { field: 'xHigh' } },
    );
    return [
      bars,
      ...(rows.some((row) => row.xLow !== undefined) ? [across] : []),
      ...(rows.some((row) => row.group !== undefined) ? lines : []),
      markers,
      ...bounds,
    ];
  }
  const bands = domain.map((name) => {
    const mark = {
      type: 'area',
      opacity: 0.18,
      color: styleOf(COLOURS, name),
      invalid: stroke.invalid,
    };
    return { transform: [{ filter: only(name) }], mark, encoding: { x, ...span } };
  });
  const lone = chart.x.scale === 'nominal' || unique(rows.map((row) => row.x)).length === 1;
  return [
    ...(rows.some((row) => row.high !== undefined) ? (lone ? [bars] : bands) : []),
    ...lines,
    markers,
    ...bounds,
  ];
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
