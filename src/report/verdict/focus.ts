/** What a scenario is about, as its schemes and keys tell. */
import type { Scheme } from '../../design/schemes/scheme.js';
import { METRICS } from '../../measure/metrics/list.js';
import type { Summary } from '../../run/summary.js';
import { builtInScheme, metricNames } from '../lookup.js';

/** Undefined for each custom scheme. */
function schemesOf({ points }: Summary): (Scheme | undefined)[] {
  const results = Object.entries(points.find(({ blocks }) => blocks > 0)?.schemes ?? {});
  return results.map(([name, result]) => builtInScheme(name, result));
}

/** A custom scheme is held to the cap, as the verifier holds it. */
export function promisesCap(summary: Summary): boolean {
  return schemesOf(summary).some((scheme) => scheme?.guarantee !== 'none');
}

/** The metrics that matter most, the main one first. */
export function focusOf(summary: Summary): string[] {
  const { scenario, axes, points } = summary;
  const measured = metricNames(summary);
  const schemes = schemesOf(summary);
  const swept = (key: string): boolean => axes.some((axis) => axis.key === key);
  const exactOr = (exact: string, counted: string): string =>
    measured.includes(exact) && points.every((point) => !point.whyNoRisk) ? exact : counted;
  const when = (condition: unknown, ...names: string[]): string[] => (condition ? names : []);
  const violation = exactOr('risk', 'violation');
  const secrecyOutage = exactOr('secrecyOutageRisk', 'secrecyOutage');
  const capped = promisesCap(summary);
  const names = [
    ...when(scenario.stop, (scenario.stop as { metric: string } | undefined)?.metric ?? ''),
    'ber',
    'berEavesdropper',
    ...when(
      scenario.secrecyTarget !== undefined || swept('secrecyTarget'),
      secrecyOutage,
      'secrecyRate',
    ),
    ...when(
      schemes.some((scheme) => scheme?.name === 'least-power'),
      'relayPower',
      'connectionOutage',
      violation,
    ),
    ...when(
      schemes.some((scheme) => scheme?.guarantee === 'risk'),
      'sinr',
      violation,
    ),
    ...when(swept('kappa'), 'confidentialThroughput'),
    // Secure throughput counts bits under the cap, which is no secret if the cap is above the rate.
    ...when(
      points.some(({ rate, leakageCap }) => leakageCap > rate),
      'secrecyRate',
    ),
    ...when(
      schemes.some((scheme) => scheme?.guarantee === 'none'),
      'secrecyRate',
    ),
    ...measured.filter((name) => !Object.hasOwn(METRICS, name)).slice(0, 2),
    'sinr',
    ...(capped
      ? [violation, 'violationUnknown', 'connectionOutage']
      : [secrecyOutage, 'intercept']),
  ];
  return [...new Set(names)].filter((name) => measured.includes(name));
}

/** The one metric by which a sweep's points are ranked. */
export function mainMetric(summary: Summary): string {
  const first = focusOf(summary).find((name) => Object.hasOwn(METRICS, name)) ?? 'sinr';
  // A high SINR is worth nothing in a block that leaks.
  const traded =
    first === 'sinr' && !schemesOf(summary).some((scheme) => scheme?.guarantee === 'risk');
  // Nor is a low power, which silence gives too.
  return traded || first === 'relayPower' ? 'secureThroughput' : first;
}
