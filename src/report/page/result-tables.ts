import { METRICS, type MetricName } from '../../measure/metrics/list.js';
import type { SchemeResult } from '../../measure/results.js';
import type { Summary } from '../../run/summary.js';
import { type Markup, markup, table } from './html.js';
import {
  budgetRows,
  count,
  describeMetric,
  interval,
  isShare,
  metricLabel,
  plain,
  pointLabel,
} from '../numbers.js';
import { choosePanels } from '../charts/panels.js';

const MOST_ROWS = 200;
const COLUMNS = {
  sinr: 'SINR',
  leakage: 'Leakage (bit/s/Hz)',
  violation: 'Violation',
  connectionOutage: 'Outage',
  secrecyRate: 'Secrecy rate (bit/s/Hz)',
};

function cell(name: string, result: SchemeResult): Markup {
  const [value, range] = describeMetric(name, result);
  return markup`${value} <small>${range}</small>`;
}

function limited(headings: string[], rows: (string | Markup)[][]): Markup {
  const left = rows.length - MOST_ROWS;
  return markup`${table([headings, ...rows.slice(0, MOST_ROWS)])}${left > 0 && markup`<p class="muted">${count(left)} more rows are in summary.json, and in what hushlink export writes.</p>`}`;
}

function allMetrics([scheme, result]: [string, SchemeResult]): Markup {
  const rows = Object.keys(result.metrics).map((name) => {
    const unit =
      !isShare(name, result) && METRICS[name as MetricName]?.unit === 'bit/s/Hz'
        ? ' (bit/s/Hz)'
        : '';
    return [metricLabel(name) + unit, ...describeMetric(name, result)];
  });
  const worst = result.worstBlocks
    .map(({ block, leakage }) => `${block} (${plain(leakage)})`)
    .join(', ');
  return markup`<div><h3>${scheme}</h3>${table([['Metric', 'Value', '95% interval'], ...rows])}<p class="muted">Blocks with the most leakage, for hushlink replay: ${worst}.</p></div>`;
}

export function resultsTable(summary: Summary): Markup {
  if (summary.axes.length === 0) {
    return markup`<div class="grid">${Object.entries(summary.points[0].schemes)
      .filter(([, { metrics }]) => metrics.sinr)
      .map(allMetrics)}</div>`;
  }
  const rows = summary.points.flatMap((point, i) =>
    Object.entries(point.schemes).map(([scheme, result]) => [
      markup`${i}: ${pointLabel(summary, i)} <small>${count(point.blocks)} blocks${point.stopReason !== 'blocks' && ` (${point.stopReason})`}</small>`,
      scheme,
      ...Object.keys(COLUMNS).map((name) => cell(name, result)),
    ]),
  );
  return markup`<p class="muted">Means over blocks, with 95% intervals under them.</p>${limited(['Point', 'Scheme', ...Object.values(COLUMNS)], rows)}`;
}

export function comparisonsTable(summary: Summary): Markup | undefined {
  const swept = summary.axes.length > 0;
  const rows = summary.points.flatMap((point, i) =>
    Object.entries(point.comparisons ?? {}).map(([scheme, { sinr, leakage }]) => [
      ...(swept ? [pointLabel(summary, i)] : []),
      scheme,
      ...[sinr, leakage].map((each) =>
        each ? markup`${plain(each.value)} <small>${interval(each, plain)}</small>` : 'n/a',
      ),
    ]),
  );
  if (rows.length === 0) return undefined;
  return markup`<h2>Paired difference from optimal</h2><p class="muted">Each scheme minus optimal on the same channels, with 95% intervals.</p>
${limited([...(swept ? ['Point'] : []), 'Scheme', 'SINR (linear)', 'Leakage (bit/s/Hz)'], rows)}`;
}

export function budgetTables(summary: Summary): Markup | undefined {
  const { panels, remark } = choosePanels(summary, (point) => point.linkBudget);
  if (panels.length === 0) return undefined;
  const tables = panels.map(
    ({ panel, point }) =>
      markup`${panel && markup`<h3>${panel}</h3>`}${table(budgetRows(point) as [string[]])}`,
  );
  return markup`<h2>Link budget</h2><p class="muted">Per antenna at full power, before array gain and any back-off for secrecy.${remark}</p>${tables}`;
}
