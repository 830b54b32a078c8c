/** The marks of a chart, as Vega-Lite layers. */
import { type Chart, PLOT_WIDTH, type Rule } from './chart.js';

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

export function unique<T>(values: T[]): T[] {
  return [...new Set(values)];
}

export function ruleLayers(rules: Rule[], x: object, y: object): object[] {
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

export function dataLayers(chart: Chart, x: object, y: object): object[] {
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
