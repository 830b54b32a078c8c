import { stringify } from 'yaml';
import { writeTextFile } from '../../formats/output-file.js';
import { counted } from '../../formats/wording.js';
import { reportFile, VERSION } from '../../run/folder/files.js';
import { choiceFlags } from '../../run/folder/plan.js';
import { commandLine } from '../../run/folder/shell.js';
import type { StoredRun } from '../../run/folder/stored-run.js';
import { isFinished, type Summary } from '../../run/summary.js';
import type { Chart } from '../charts/chart.js';
import { distributionCharts } from '../charts/distributions.js';
import { type FigureFormat, writeFigureFiles } from '../charts/figure-files.js';
import { figures, type Markup, markup, page } from './html.js';
import { count, valueText } from '../numbers.js';
import { drawChart, type Drawing } from '../charts/render.js';
import { budgetTables, comparisonsTable, resultsTable } from './result-tables.js';
import { errorRates, sweepCharts, tradeOff } from '../charts/sweeps.js';
import { timeAndSpaceCharts } from '../charts/time-and-space.js';
import { verdicts } from './verdict.js';

/** Leaves out the charts that have nothing to show. */
export async function drawAll(charts: Chart[]): Promise<{ chart: Chart; drawing: Drawing }[]> {
  const drawn = [];
  for (const chart of charts)
    if (chart.rows.some(({ y }) => y !== null))
      drawn.push({ chart, drawing: await drawChart(chart) });
  return drawn;
}

function opening(summary: Summary): Markup {
  const { points, shard, notes } = summary;
  const blocks = points.reduce((sum, point) => sum + point.blocks, 0);
  const early = points.filter(
    ({ stopReason }) => stopReason === 'precision' || stopReason === 'events',
  ).length;
  const remarks = [
    ...(isFinished(summary)
      ? []
      : ['This run is unfinished. The results are those of the blocks done so far.']),
    ...(shard ? [`This is shard ${shard.index} of ${shard.count}, not the whole run.`] : []),
    ...(early > 0 ? [`The stop rule ended ${early} of ${counted(points.length, 'point')}.`] : []),
    ...notes,
  ];
  const cards = verdicts(summary).map(
    ({ scheme, tone, headline, findings }) =>
      markup`<section class="card ${tone}"><h3>${scheme}: ${headline}</h3><ul>${findings.map((finding) => markup`<li>${finding}</li>`)}</ul></section>\n`,
  );
  return markup`<p class="muted">${count(blocks)} blocks${points.length > 1 && ` over ${count(points.length)} sweep points`}.</p>
<h2>Verdict</h2>${cards}${remarks.map((remark) => markup`<p class="card">${remark}</p>`)}`;
}

function closing({ summary, plan }: StoredRun): Markup {
  const seed = summary.axes.some(({ key }) => key === 'seed')
    ? 'swept'
    : valueText(summary.scenario.seed);
  return markup`<h2>Repeat this run</h2><p>The scenario, with its defaults filled in and its amounts in watts, seconds, hertz and metres:</p>
<pre>${stringify(summary.scenario, { aliasDuplicateObjects: false })}</pre>
<p>Seed ${seed}. Hushlink version ${plan?.version ?? VERSION}.</p>${plan && markup`<pre>${commandLine('run', plan.file, ...choiceFlags(plan))}</pre>`}`;
}

/** Returns the paths that it wrote. */
export async function writeReport(run: StoredRun, formats: FigureFormat[] = []): Promise<string[]> {
  const { folder, summary } = run;
  const charts = [
    ...sweepCharts(summary),
    ...distributionCharts(summary),
    tradeOff(summary),
    errorRates(summary),
    ...timeAndSpaceCharts(summary),
  ];
  const drawn = await drawAll(charts);
  const body = markup`${opening(summary)}<h2>Figures</h2>${figures(drawn)}<h2>Results</h2>${resultsTable(summary)}
${comparisonsTable(summary)}${budgetTables(summary)}${closing(run)}`;
  writeTextFile(reportFile(folder), page(valueText(summary.scenario.name), body));
  return [
    reportFile(folder),
    ...(formats.length > 0 ? [await writeFigureFiles(folder, drawn, formats)] : []),
  ];
}
