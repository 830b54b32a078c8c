/** Reading a summary. Users name schemes and metrics, so `constructor` must be a name like any other. */
import { SCHEME_NAMES, schemeNamed, type SchemeName } from '../design/schemes/list.js';
import type { Scheme } from '../design/schemes/scheme.js';
import { isRecord } from '../formats/wording.js';
import type { Estimate } from '../measure/intervals.js';
import type { SchemeResult } from '../measure/results.js';
import type { PointSummary, Summary } from '../run/summary.js';
import type { Json } from '../scenario/study.js';

/** With fewer events than this, a count says little, and the exact risk takes its place. */
const MANY_EVENTS = 10;

export function own<T>(record: Record<string, T> | undefined, name: string): T | undefined {
  return record && Object.hasOwn(record, name) ? record[name] : undefined;
}

/** Undefined also for a value that was not finite, which JSON stores as null. */
export function estimateOf(result: SchemeResult | undefined, metric: string): Estimate | undefined {
  const estimate = own(result?.metrics, metric);
  return Number.isFinite(estimate?.value) ? estimate : undefined;
}

/** Undefined also if a few blocks carry the mean. The exact risk may then be too low by any factor. */
export function firmEstimateOf(
  result: SchemeResult | undefined,
  metric: string,
): Estimate | undefined {
  return own(result?.carriedByFew, metric) === undefined ? estimateOf(result, metric) : undefined;
}

export function sawMany(point: PointSummary, counted: Estimate | undefined): boolean {
  return Math.round((counted?.value ?? 0) * point.blocks) >= MANY_EVENTS;
}

/** In the scenario's order, which an object does not keep for names such as "2". */
export function schemeNames({ points, scenario }: Summary): string[] {
  const ran = Object.keys(points.find((point) => point.blocks > 0)?.schemes ?? {});
  const entries = Array.isArray(scenario.schemes) ? scenario.schemes : [];
  const listed = entries.map((entry) => (isRecord(entry) ? (entry.name ?? entry.use) : entry));
  const place = (name: string): number =>
    listed.includes(name) ? listed.indexOf(name) : ran.length;
  return ran.sort((a, b) => place(a) - place(b));
}

export function metricNames({ points }: Summary): string[] {
  const names = new Set<string>();
  for (const point of points)
    for (const { metrics } of Object.values(point.schemes))
      for (const name of Object.keys(metrics)) names.add(name);
  return [...names];
}

/** Undefined for a user's own scheme. */
export function builtInScheme(name: string, result: SchemeResult): Scheme | undefined {
  const use = (result.use ?? name) as SchemeName;
  const custom = result.checks.brokePowerBudget !== undefined;
  return !custom && SCHEME_NAMES.includes(use) ? schemeNamed(use) : undefined;
}

/** A dotted key's value at one point, in base units: the swept one, or else the scenario's. */
export function settingAt(summary: Summary, point: PointSummary, key: string): Json | undefined {
  const inside = (value: Json | undefined, path: string[]): Json | undefined =>
    path.reduce(
      (part, name) =>
        part && typeof part === 'object' ? own(part as Record<string, Json>, name) : undefined,
      value,
    );
  // A later key of the sweep may set a part of an earlier one.
  for (const axis of summary.axes.toReversed()) {
    const swept = axis.key.split(',').find((each) => `${key}.`.startsWith(`${each}.`));
    const rest = key.split('.').slice(swept?.split('.').length);
    if (swept) return inside(point.parameters[axis.key], rest);
  }
  return inside(summary.scenario, key.split('.'));
}
