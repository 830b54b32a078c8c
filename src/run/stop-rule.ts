import { planTiming } from '../link/timing.js';
import { estimatorsOf } from '../measure/estimates.js';
import type { Tally } from '../measure/tally.js';
import type { PointSettings } from '../scenario/study.js';

/** Fewer would let a spread that is small by chance end the point. */
const FIRST_LOOK_BLOCKS = 256;
const FIRST_LOOK_UNITS = 20;
const GROWTH = 1.05;

/** The first count of episodes above `episodes` at which the rule is judged. It depends on the scenario alone. */
export function nextLook(settings: PointSettings, episodes: number): number {
  if (!settings.stop) return Infinity;
  const { timed, episodeBlocks } = planTiming(settings);
  let look = Math.max(Math.ceil(FIRST_LOOK_BLOCKS / episodeBlocks), timed ? FIRST_LOOK_UNITS : 1);
  while (look <= episodes) look = Math.ceil(look * GROWTH);
  return look;
}

/** Set once every scheme that applies has met the rule. */
export function judgeStopRule(
  settings: PointSettings,
  tally: Tally,
): 'precision' | 'events' | undefined {
  const { metric, relative, absolute, events } = settings.stop!;
  const found = estimatorsOf(tally, settings).flatMap(([, each]) => each.metric(metric) ?? []);
  const met = found.every(({ estimate: { value, low, high }, events: seen }) => {
    if (events) return seen >= events;
    return (
      low !== null && high !== null && (high - low) / 2 <= (absolute ?? relative! * Math.abs(value))
    );
  });
  if (!met || found.length === 0) return undefined;
  return events ? 'events' : 'precision';
}
