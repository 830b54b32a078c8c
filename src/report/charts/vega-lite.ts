/** A figure's data and marks as a Vega-Lite spec: a start for those who want a style of their own. */
import { curvesOf } from '../draw/curves.js';
import { type Chart, type ChartAxis, type Figure, isBound, type MapChart } from './chart.js';

function channel(field: string, { title, scale, domain }: ChartAxis): object {
  if (scale === 'nominal') return { field, title, type: 'nominal', sort: null };
  const ends = { domainMin: domain?.[0], domainMax: domain?.[1] };
  return {
    field,
    title,
    type: 'quantitative',
    scale: { ...(scale ? { type: scale } : { zero: false }), ...ends },
  };
}

function layer(filter: string, mark: object, encoding: object): object {
  return { transform: [{ filter }], mark: { clip: true, ...mark }, encoding };
}

function chartParts(chart: Chart): [values: object[], layers: object[]] {
  const curves = curvesOf(chart, chart.rows);
  const values = curves.flatMap(({ rows, joined, marked }, curve) =>
    rows.map((row, index) => {
      const bound = isBound(chart, row);
      const low = chart.y.scale === 'log' && row.low === 0 ? null : row.low;
      return { ...row, y: bound ? null : row.y, low, bound, curve, index, joined, marked };
    }),
  );
  const looks = new Map(curves.map(({ rows, look }) => [rows[0].series, look]));
  const bySeries = (range: unknown[]): object => ({
    field: 'series',
    title: null,
    scale: { domain: [...looks.keys()], range },
  });
  const color = bySeries([...looks.values()].map(({ colour }) => colour));
  const strokeDash = bySeries(
    [...looks.values()].map(({ dash }) => (dash.length > 0 ? dash : [1, 0])),
  );
  const [x, y] = [channel('x', chart.x), channel('y', chart.y)];
  const shape = { field: chart.variants?.length ? 'variant' : 'series', title: null };
  const path = { detail: { field: 'curve' }, order: { field: 'index' } };
  const rules = (chart.rules ?? []).map((rule) => ({ ...rule, rule: true }));
  const layers = [
    layer(
      'datum.joined',
      { type: 'line', invalid: 'break-paths-filter-domains' },
      { x, y, color, strokeDash, ...path },
    ),
    layer('datum.marked', { type: 'point' }, { x, y, color, shape }),
    layer(
      'isValid(datum.low)',
      { type: 'rule' },
      { x, y: { ...y, field: 'low' }, y2: { field: 'high' }, color },
    ),
    layer(
      'datum.bound && datum.high > 0',
      { type: 'point', shape: 'triangle-down' },
      { x, y: { ...y, field: 'high' }, color },
    ),
    layer('datum.rule && isValid(datum.x)', { type: 'rule', color: 'gray' }, { x }),
    layer('datum.rule && isValid(datum.y)', { type: 'rule', color: 'gray' }, { y }),
  ];
  return [[...values, ...rules], layers];
}

function mapParts({
  x,
  y,
  colour,
  cells,
  nodes = [],
}: MapChart): [values: object[], layers: object[]] {
  if (!colour) {
    const place = { x: channel('x', x), y: channel('y', y) };
    const name = layer('true', { type: 'text', dy: -9 }, { ...place, text: { field: 'name' } });
    return [nodes, [layer('true', { type: 'point' }, place), name]];
  }
  const encoding = {
    x: { field: 'x', title: x.title, type: 'ordinal' },
    y: { field: 'y', title: y.title, type: 'ordinal', sort: 'descending' },
    color: channel('value', colour),
  };
  return [
    cells,
    [layer(colour.scale === 'log' ? 'datum.value > 0' : 'true', { type: 'rect' }, encoding)],
  ];
}

export function toSpec(figure: Figure): object {
  const [values, layers] = figure.style === 'map' ? mapParts(figure) : chartParts(figure);
  const plot = { width: 300, height: 200, layer: layers };
  const common = {
    $schema: 'https://vega.github.io/schema/vega-lite/v6.json',
    title: figure.title,
    data: { values },
  };
  if (!values.some((value) => (value as { panel?: string }).panel)) return { ...common, ...plot };
  const independent = figure.style === 'map' ? [] : (figure.independent ?? []);
  return {
    ...common,
    facet: { field: 'panel', title: null, sort: null },
    columns: 1,
    resolve: { scale: Object.fromEntries(independent.map((axis) => [axis, 'independent'])) },
    spec: plot,
  };
}
