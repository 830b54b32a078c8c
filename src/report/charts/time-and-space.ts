import { rounded } from '../../math/rounding.js';
import type { Landmark, Summary } from '../../run/summary.js';
import { type Chart, type ChartRow, PLOT_WIDTH, type Rule } from './chart.js';
import { schemeNames } from '../numbers.js';
import { choosePanels } from './panels.js';
import { toRow } from './sweeps.js';

const milliseconds = (seconds: number): number => rounded(1000 * seconds, 9);

function landmarkRules(landmarks: Landmark[], panel: string | undefined): Rule[] {
  const moves = landmarks.filter(({ type }) => type !== 'beacon');
  const beacons = [
    ...new Set(landmarks.filter(({ type }) => type === 'beacon').map(({ time }) => time)),
  ];
  const times = [...new Set(moves.map(({ time }) => time))];
  const label = (time: number): string => {
    const here = moves.filter((move) => move.time === time);
    return (
      here
        .slice(0, 2)
        .map(({ type, eavesdropper }) => `${eavesdropper} ${type.split('-')[1]}`)
        .join(', ') + (here.length > 2 ? ', …' : '')
    );
  };
  return [
    ...times.map((time) => ({
      panel,
      x: milliseconds(time),
      label: `eavesdropper ${label(time)}`,
    })),
    ...beacons.map((time) => ({ panel, x: milliseconds(time), label: '' })),
  ];
}

function timeline(summary: Summary): Chart {
  const { panels, remark } = choosePanels(summary, (point) => point.intervalsFrom === 'episodes');
  const rows = panels.flatMap(({ panel, point, results }) =>
    results.flatMap(([series, { sample }]) =>
      sample.block.flatMap((block, i) =>
        block < point.episodeBlocks
          ? { series, panel, x: milliseconds(block * point.blockDuration), y: sample.leakage[i] }
          : [],
      ),
    ),
  );
  const marked = panels.some(({ point }) => point.landmarks?.some(({ type }) => type === 'beacon'));
  return {
    id: 'timeline',
    title: 'Timeline of one episode',
    caption: `The largest leakage in the blocks of the first episode, 200 of them at most.${marked ? ' Pale lines are beacons.' : ''}${remark}`,
    style: 'curve',
    x: { title: 'Time (ms)' },
    y: { title: 'Leakage (bit/s/Hz)' },
    rows,
    rules: panels.flatMap(({ panel, point }) => [
      { panel, y: point.leakageCap, label: 'cap' },
      ...landmarkRules(point.landmarks ?? [], panel),
    ]),
    series: schemeNames(summary),
    independent: ['x'],
  };
}

function againstAge(summary: Summary): Chart[] {
  const { panels, remark } = choosePanels(summary, (point) =>
    Object.values(point.schemes).some(({ byAge }) => byAge),
  );
  const rows = (metric: 'violationPerEavesdropper' | 'coverageRelayed'): ChartRow[] =>
    panels.flatMap(({ panel, results }) =>
      results.flatMap(([series, { byAge = [] }]) =>
        byAge.map((bin) => ({
          series,
          panel,
          x: milliseconds((bin.from + bin.to) / 2),
          ...toRow(bin[metric]),
        })),
      ),
    );
  const common = {
    style: 'sweep' as const,
    x: { title: "Age of the relay's estimate (ms)" },
    series: schemeNames(summary),
  };
  return [
    {
      ...common,
      id: 'violation-vs-age',
      title: "Violation against the estimate's age",
      caption: `Per known eavesdropper, with 95% bands. An arrow marks no event seen, at the upper end of its interval.${remark}`,
      y: { title: 'Violation (share)', scale: 'log' },
      rows: rows('violationPerEavesdropper'),
    },
    {
      ...common,
      id: 'coverage-vs-age',
      title: "Coverage against the estimate's age",
      caption: `The share of errors Δg2 inside their region. All schemes share the estimates, so their lines coincide.${remark}`,
      y: { title: 'Coverage of Δg2 (share)' },
      rows: rows('coverageRelayed'),
    },
  ];
}

function map({ points }: Summary): Chart {
  const places = new Map(
    points
      .flatMap((point) => point.linkBudget?.nodes ?? [])
      .map((node) => [JSON.stringify(node), node]),
  );
  const nodes = [...places.values()].slice(0, 1000);
  const many = new Set(nodes.map(({ name }) => name)).size > 8;
  const [xs, ys] = [nodes.map(({ x }) => x), nodes.map(({ y }) => y)];
  const span = (values: number[]): number => Math.max(...values) - Math.min(...values);
  const height = 145;
  const metresPerPoint = 1.2 * Math.max(span(xs) / PLOT_WIDTH, span(ys) / height) || 1;
  const domain = (values: number[], length: number): [number, number] => {
    const middle = (Math.max(...values) + Math.min(...values)) / 2;
    return [middle - (metresPerPoint * length) / 2, middle + (metresPerPoint * length) / 2];
  };
  return {
    id: 'map',
    title: 'Map',
    caption: `Both axes have one scale.${points.length > 1 ? ' A node that the sweep moves is shown in each of its places.' : ''}`,
    style: 'map',
    x: { title: 'x (m)', domain: domain(xs, PLOT_WIDTH) },
    y: { title: 'y (m)', domain: domain(ys, height) },
    rows: nodes.map(({ name, x, y }) => ({
      series: many ? name.replace(/ \d+$/, 's') : name,
      x,
      y,
    })),
    height,
  };
}

export function timeAndSpaceCharts(summary: Summary): Chart[] {
  return [timeline(summary), ...againstAge(summary), map(summary)];
}
