/** What a run shows of each scheme, in plain words. */
import type { Checks, SchemeResult } from '../../measure/results.js';
import type { PointSummary, Summary } from '../../run/summary.js';
import { count, decibels, interval, percent, plain, pointLabel, schemeNames } from '../numbers.js';

export interface Verdict {
  scheme: string;
  tone: 'good' | 'mixed' | 'bad';
  headline: string;
  findings: string[];
  /** The findings that need the user's attention. */
  warnings: string[];
}

interface Case {
  point: PointSummary;
  result: SchemeResult;
  /** " at relay.antennas = 4", or "" without a sweep. */
  where: string;
}

/** A scheme whose cap is passed more often than this has failed, whatever the cause. */
const FAILING = 0.1;
const HOLLOW_OUTAGE = 0.5;
/** Standard errors. A sweep of 10,000 points passes it by chance once in a hundred runs. */
const Z_LIMIT = 5;

const valueOf = ({ result }: Case, metric: string): number => result.metrics[metric]?.value ?? 0;
const total = (cases: Case[], check: keyof Checks): number =>
  cases.reduce((sum, { result }) => sum + (result.checks[check] ?? 0), 0);
const highest = (cases: Case[], size: (each: Case) => number): Case =>
  cases.reduce((best, each) => (size(each) > size(best) ? each : best));

function share(each: Case, metric: string): string {
  const estimate = each.result.metrics[metric]!;
  return `${percent(estimate.value)} of blocks (95% interval ${interval(estimate, percent)})`;
}

function worstShare(cases: Case[], metric: string): string {
  const worst = highest(cases, (each) => valueOf(each, metric));
  if (cases.length === 1) return share(worst, metric) + worst.where;
  const best = highest(cases, (each) => -valueOf(each, metric));
  return `${share(worst, metric)} at worst,${worst.where}, and in ${percent(valueOf(best, metric))} at best`;
}

function secrecy(cases: Case[]): Pick<Verdict, 'tone' | 'headline' | 'findings'> {
  const worst = highest(cases, (each) => valueOf(each, 'violation'));
  const caps = new Set(cases.map(({ point }) => point.leakageCap));
  const cap =
    caps.size > 1
      ? 'The leakage cap'
      : `The leakage cap of ${plain(worst.point.leakageCap)} bit/s/Hz`;
  if (valueOf(worst, 'violation') === 0) {
    const bound = Math.max(...cases.map(({ result }) => result.metrics.violation!.high!));
    const blocks = count(cases.reduce((sum, { point }) => sum + point.blocks, 0));
    const finding = `${cap} was never passed in ${blocks} blocks (95% interval 0% to ${percent(bound)}${cases.length > 1 ? ' or less at each point' : ''}).`;
    return { tone: 'good', headline: 'Secrecy held', findings: [finding] };
  }
  const inside = total(cases, 'violationsInsideRegion');
  const findings = [
    `${cap} was passed in ${worstShare(cases, 'violation')}.`,
    inside > 0
      ? `In ${count(inside)} cases the eavesdropper's channel errors lay inside the region that the relay assumed.${total(cases, 'silent') > 0 ? ' With a design latency, h1 is stale too, and no region covers that.' : ''}`
      : 'Each time, a channel error lay outside its region or the relay did not know of the eavesdropper.',
  ];
  if (inside === 0 && valueOf(worst, 'violation') <= FAILING)
    return { tone: 'mixed', headline: 'Secrecy held inside the error region', findings };
  const everywhere = cases.every(
    (each) => valueOf(each, 'violation') > FAILING || each.result.checks.violationsInsideRegion > 0,
  );
  return {
    tone: 'bad',
    headline: everywhere ? 'Secrecy failed' : 'Secrecy failed at some points',
    findings,
  };
}

function isHollow(each: Case): boolean {
  return valueOf(each, 'violation') <= FAILING && valueOf(each, 'connectionOutage') > HOLLOW_OUTAGE;
}

function hollowness(cases: Case[]): string[] {
  const hollow = cases.filter(isHollow);
  if (hollow.length === 0) return [];
  if (cases.length > 1)
    return [
      `The result is hollow at ${hollow.length} of ${cases.length} points: the link is secret there, but in outage most of the time.`,
    ];
  return [
    `The result is hollow: the link is secret, but in outage ${percent(valueOf(hollow[0], 'connectionOutage'))} of the time.`,
  ];
}

function strongerEavesdroppers(cases: Case[]): string[] {
  const selecting = cases.filter(({ point }) => point.combining === 'selection');
  if (selecting.length === 0) return [];
  const worst = highest(selecting, (each) => valueOf(each, 'violationMrc'));
  if (valueOf(worst, 'violationColluding') === valueOf(worst, 'violation')) return [];
  const [added, pooled] = ['violationMrc', 'violationColluding'].map((metric) =>
    percent(valueOf(worst, metric)),
  );
  return [
    `Eavesdroppers that add both slots would pass the cap in ${added} of blocks${worst.where}, and colluding ones in ${pooled}.`,
  ];
}

/** z is near exponential at low SINR, whose sample deviation has variance 2/n. With few symbols its tail is heavier still. */
function disagreement({ point, result: { checks } }: Case, symbols: number): number {
  const root = Math.sqrt(point.blocks);
  const spread = symbols < 30 ? 0 : (Math.abs(checks.zStd! - 1) * root) / Math.SQRT2;
  return (
    Math.max(Math.abs(checks.zMean!) * root, spread) /
    (point.blocks < 1000 || symbols < 30 ? 1.6 : 1)
  );
}

function agreement(cases: Case[], summary: Summary): { agrees: boolean; finding: string } {
  const sampled = cases.filter(({ result }) => result.checks.zStd !== null);
  if (sampled.length === 0)
    return {
      agrees: true,
      finding:
        'No samples were compared with the formulas: that needs symbols, and two blocks or more.',
    };
  const size = (each: Case): number =>
    disagreement(
      each,
      Number(each.point.parameters.symbolsPerBlock ?? summary.scenario.symbolsPerBlock),
    );
  const worst = highest(sampled, size);
  const { zMean, zStd } = worst.result.checks;
  const agrees = size(worst) <= Z_LIMIT;
  const figures = `z has mean ${zMean!.toFixed(3)} and deviation ${zStd!.toFixed(3)}${worst.where && `${worst.where}, the least agreeing point`}; 0 and 1 are expected`;
  return {
    agrees,
    finding: `The samples ${agrees ? 'agree' : 'do not agree'} with the formulas (${figures}).`,
  };
}

function counts(cases: Case[], checks: Partial<Record<keyof Checks, string>>): string[] {
  const blocks = cases.reduce((sum, { point }) => sum + point.blocks, 0);
  return Object.entries(checks).flatMap(([check, what]) => {
    const number = total(cases, check as keyof Checks);
    return number > 0
      ? `${what} in ${count(number)} of ${count(blocks)} blocks (${percent(number / blocks)}).`
      : [];
  });
}

function againstOptimal(cases: Case[], scheme: string): string[] {
  const compared = cases.filter(({ point }) => point.comparisons?.[scheme]);
  if (compared.length === 0) return [];
  const ratio = (each: Case): number =>
    decibels(valueOf(each, 'sinr') / each.point.schemes.optimal.metrics.sinr!.value);
  const widest = highest(compared, (each) => Math.abs(ratio(each)) || 0);
  const { sinr } = widest.point.comparisons![scheme];
  const inDb = Number.isFinite(ratio(widest)) ? `, or ${ratio(widest).toFixed(2)} dB` : '';
  const where = widest.where && `, where the gap is widest,${widest.where}`;
  return [
    `Its paired difference from optimal in mean SINR is ${plain(sinr.value)} (95% interval ${interval(sinr, plain)})${inDb}${where}.`,
  ];
}

function judge(summary: Summary, scheme: string): Verdict {
  const all = summary.points.flatMap((point, i): Case[] =>
    point.blocks > 0
      ? [
          {
            point,
            result: point.schemes[scheme],
            where: summary.axes.length > 0 ? ` at ${pointLabel(summary, i)}` : '',
          },
        ]
      : [],
  );
  const cases = all.filter(({ result }) => result.metrics.violation);
  const idle = counts(all, {
    notApplicable: 'It was not applicable, having no more antennas than eavesdroppers,',
    silent: 'The relay waited for its first design',
    powerLimited: 'A stale design was scaled back to the power budget',
  });
  if (cases.length === 0)
    return { scheme, tone: 'mixed', headline: 'Not applicable', findings: idle, warnings: [] };

  const { tone, headline, findings } = secrecy(cases);
  const hollow = hollowness(cases);
  const hollowEverywhere = cases.every(isHollow);
  const reached = cases.every((each) => valueOf(each, 'connectionOutage') === 0);
  const samples = agreement(cases, summary);
  const faults = counts(all, {
    fallbacks: 'The solver fell back to the best feasible design',
    brokePowerBudget: 'It broke the power budget',
    brokeRobustConstraint: 'It broke the robust constraint',
  });
  const custom = cases[0].result.checks.brokePowerBudget !== undefined;
  const kept = [
    ['brokePowerBudget', 'power budget'],
    ['brokeRobustConstraint', 'robust constraint'],
  ] as const;
  return {
    scheme,
    tone: tone === 'good' && hollow.length > 0 ? 'mixed' : tone,
    headline:
      headline +
      (hollow.length > 0 && tone !== 'bad'
        ? `, but the result is hollow${hollowEverywhere ? '' : ' at some points'}`
        : ''),
    findings: [
      ...findings,
      reached
        ? 'The destination reached its rate in every block.'
        : `The destination missed its rate (outage) in ${worstShare(cases, 'connectionOutage')}.`,
      ...hollow,
      ...strongerEavesdroppers(cases),
      ...againstOptimal(cases, scheme),
      samples.finding,
      ...faults,
      ...(custom
        ? kept.flatMap(([check, what]) =>
            total(all, check) === 0 ? `It never broke the ${what}.` : [],
          )
        : []),
      ...(total(all, 'fallbacks') === 0 && !custom ? ['There were no fallbacks.'] : []),
      ...idle,
    ],
    warnings: [...hollow, ...(samples.agrees ? [] : [samples.finding]), ...faults, ...idle],
  };
}

export function verdicts(summary: Summary): Verdict[] {
  return schemeNames(summary).map((scheme) => judge(summary, scheme));
}
