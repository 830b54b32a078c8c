/** The summary as a tidy table, or as arrays of [points, schemes]. */
import type { ArraySource, TextColumn } from '../../formats/writers/array-source.js';
import { csvLine } from '../../formats/writers/csv.js';
import type { Estimate } from '../../measure/intervals.js';
import { METRICS, type MetricName } from '../../measure/metrics/list.js';
import type { PointSummary, Summary } from '../../run/summary.js';
import { schemeNames, valueText } from '../numbers.js';

interface Entry extends Omit<Partial<Estimate>, 'value'> {
  name: string;
  value: number | null;
  unit: string;
}

/** Metrics and paired differences have intervals. Checks have none. */
function entriesOf(point: PointSummary, scheme: string): Entry[] {
  const { metrics = {}, checks = {} } = point.schemes[scheme] ?? {};
  const estimates = (found: Record<string, Estimate | undefined>, suffix: string): Entry[] =>
    Object.entries(found).map(([name, estimate]) => ({
      name: name + suffix,
      ...estimate!,
      unit: METRICS[name as MetricName]?.unit ?? '',
    }));
  const counts = Object.entries<number | null>(checks).map(([name, value]) => ({
    name,
    value,
    unit: name.startsWith('z') ? '' : 'count',
  }));
  return [
    ...estimates(metrics, ''),
    ...estimates({ ...point.comparisons?.[scheme] }, 'MinusOptimal'),
    ...counts,
  ];
}

export function summaryCsv(summary: Summary): string {
  const keys = summary.axes.map(({ key }) => key);
  const lines = [
    csvLine([
      'scenario',
      'point',
      ...keys.map((key) => (key === 'blocks' ? 'sweep.blocks' : key)),
      'blocks',
      'stopReason',
      'scheme',
      'metric',
      'value',
      'low',
      'high',
      'unit',
    ]),
  ];
  for (const [index, point] of summary.points.entries()) {
    const parameters = keys
      .map((key) => point.parameters[key])
      .map((value) => (typeof value === 'number' ? value : valueText(value)));
    for (const scheme of Object.keys(point.schemes)) {
      for (const { name, value, low = null, high = null, unit } of entriesOf(point, scheme)) {
        lines.push(
          csvLine([
            valueText(summary.scenario.name),
            index,
            ...parameters,
            point.blocks,
            point.stopReason,
            scheme,
            name,
            value,
            low,
            high,
            unit,
          ]),
        );
      }
    }
  }
  return `${lines.join('\n')}\n`;
}

export function summaryArrays(summary: Summary): (ArraySource | TextColumn)[] {
  const { points, axes } = summary;
  const schemes = schemeNames(summary);
  const taken = new Set<string>();
  // A name that MATLAB takes, and that no other variable has.
  const identifier = (wanted: string): string => {
    const stem = wanted
      .replace(/\W+/g, '_')
      .replace(/^(?![A-Za-z])/, 'x')
      .slice(0, 58);
    let name = stem;
    for (let i = 2; taken.has(name); i++) name = `${stem}_${i}`;
    taken.add(name);
    return name;
  };
  const text = (name: string, values: string[]): TextColumn => ({ name: identifier(name), values });
  const array = (name: string, shape: number[], values: number[]): ArraySource => {
    const width = shape[1] ?? 1;
    return {
      name: identifier(name),
      shape,
      complex: false,
      read: (first, rows) => Float64Array.from(values.slice(first * width, (first + rows) * width)),
    };
  };
  const variables = [
    text('schemes', schemes),
    text(
      'stopReason',
      points.map((point) => point.stopReason),
    ),
    text('scenario', [JSON.stringify(summary.scenario)]),
    array(
      'blocks',
      [points.length],
      points.map((point) => point.blocks),
    ),
  ];
  for (const { key } of axes) {
    const values = points.map((point) => point.parameters[key]);
    variables.push(
      values.every((value) => typeof value === 'number')
        ? array(key, [points.length], values)
        : text(
            key,
            values.map((value) => valueText(value)),
          ),
    );
  }
  const cells = points.flatMap((point) =>
    schemes.map((scheme) => new Map(entriesOf(point, scheme).map((entry) => [entry.name, entry]))),
  );
  const examples = new Map(cells.flatMap((cell) => [...cell]));
  for (const [name, example] of examples) {
    for (const part of 'low' in example
      ? (['value', 'low', 'high'] as const)
      : (['value'] as const)) {
      const values = cells.map((cell) => cell.get(name)?.[part] ?? NaN);
      variables.push(
        array(part === 'value' ? name : `${name}_${part}`, [points.length, schemes.length], values),
      );
    }
  }
  return variables;
}
