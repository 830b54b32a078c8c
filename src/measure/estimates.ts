/** From a tally to values with intervals. */
import { type LinkSettings, schemeName } from '../link/settings.js';
import { planTiming } from '../link/timing.js';
import { rounded } from '../math/rounding.js';
import { ageBins } from './ages.js';
import { type Estimate, meanInterval, shareInterval, sparseMeanInterval } from './intervals.js';
import { METRICS, type MetricName, metricsOf } from './metrics/list.js';
import { type Moments, roundSums } from './ratio.js';
import { AGE_METRICS } from './recorder.js';
import type { AgeResult, Checks, Comparison, SchemeResult } from './results.js';
import type { SchemeTally, Tally } from './tally.js';

function momentsOf(tally: SchemeTally, key: string): Moments | undefined {
  return key in tally.sums ? roundSums(tally.sums[key]) : undefined;
}

function appliesNowhere({ counts }: SchemeTally, blocks: number): boolean {
  return counts.notApplicable > 0 && counts.notApplicable + counts.silent === blocks;
}

/** Undefined if the metric had no trial. `events` is the sum of its values. */
export function estimateMetric(
  tally: SchemeTally,
  blocks: number,
  name: string,
  rate: number,
): { estimate: Estimate; events: number } | undefined {
  const builtIn = Object.hasOwn(METRICS, name);
  const moments = momentsOf(tally, builtIn ? name : `custom:${name}`);
  if (!moments || appliesNowhere(tally, blocks)) return undefined;
  const estimate = (): Estimate => {
    if (!builtIn)
      return tally.continuous.includes(name) ? meanInterval(moments) : shareInterval(moments);
    if (METRICS[name as MetricName].share) return shareInterval(moments);
    if (name === 'secrecyRate') return sparseMeanInterval(moments, rate);
    if (name !== 'secureThroughput')
      return meanInterval(moments, name === 'sinrMeasured' ? -Infinity : 0);
    const { value, low, high } = shareInterval(moments);
    return { value: rate * value, low: rate * low!, high: rate * high! };
  };
  return { estimate: estimate(), events: moments.x };
}

function checksOf(tally: SchemeTally, custom: boolean): Checks {
  const {
    fallbacks,
    violationsInsideRegion,
    brokePowerBudget,
    brokeRobustConstraint,
    notApplicable,
    silent,
    powerLimited,
  } = tally.counts;
  const z = momentsOf(tally, 'z');
  return {
    fallbacks,
    violationsInsideRegion,
    zMean: z ? z.x / z.n : null,
    zStd: z && z.n > 1 ? Math.sqrt(Math.max(0, z.xx - (z.x * z.x) / z.n) / (z.n - 1)) : null,
    notApplicable,
    silent,
    powerLimited,
    ...(custom && { brokePowerBudget, brokeRobustConstraint }),
  };
}

function byAge(tally: SchemeTally, settings: LinkSettings): AgeResult[] | undefined {
  const bins = ageBins(planTiming(settings));
  const seconds = (blocks: number): number => rounded(blocks * settings.blockDuration, 12);
  return (
    bins &&
    Array.from({ length: bins.count }, (_, bin) => bin).flatMap((bin) => {
      const [violation, direct, relayed] = AGE_METRICS.map((name) =>
        momentsOf(tally, `age:${bin}:${name}`),
      );
      if (!violation) return [];
      const first = bins.youngest + bin * bins.width;
      return {
        from: seconds(first),
        to: seconds(Math.min(first + bins.width - 1, bins.oldest)),
        violationPerEavesdropper: shareInterval(violation),
        coverageDirect: shareInterval(direct!),
        coverageRelayed: shareInterval(relayed!),
      };
    })
  );
}

export function schemeResults(
  { schemes, blocks }: Tally,
  settings: LinkSettings,
  customMetrics: string[],
): Record<string, SchemeResult> {
  const names = [...metricsOf(settings), ...customMetrics];
  const results = schemes.map((tally, i): [string, SchemeResult] => {
    const metrics = names.flatMap((name) => {
      const found = estimateMetric(tally, blocks, name, settings.source.rate);
      return found ? [[name, found.estimate] as const] : [];
    });
    const column = (at: number): number[] => tally.sample.flatMap((row) => row[at] ?? []);
    const ages = metrics.length > 0 && byAge(tally, settings);
    const result = {
      metrics: Object.fromEntries(metrics),
      checks: checksOf(tally, typeof settings.schemes[i] !== 'string'),
      histograms: tally.histograms,
      worstBlocks: tally.worst,
      fallbackBlocks: tally.fallbackBlocks,
      sample: { block: column(0), sinr: column(1), leakage: column(2), sinrMeasured: column(3) },
      ...(ages && { byAge: ages }),
      ...(customMetrics.length > 0 && {
        customShares: customMetrics.filter((name) => !tally.continuous.includes(name)),
      }),
    };
    return [schemeName(settings.schemes[i]), result];
  });
  return Object.fromEntries(results);
}

export function comparisons(
  { schemes, blocks }: Tally,
  settings: LinkSettings,
): Record<string, Comparison> | undefined {
  const found = schemes.flatMap((tally, i) => {
    const [sinr, leakage] = ['sinr', 'leakage'].map((name) => momentsOf(tally, `versus:${name}`));
    if (!sinr || appliesNowhere(tally, blocks)) return [];
    const comparison = {
      sinr: meanInterval(sinr),
      ...(leakage && { leakage: meanInterval(leakage) }),
    };
    return [[schemeName(settings.schemes[i]), comparison] as const];
  });
  return found.length > 0 ? Object.fromEntries(found) : undefined;
}
