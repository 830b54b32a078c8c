import { contourChance } from './contour.js';
import type { QuadraticForm } from './form.js';
import { seriesChance } from './series.js';

/** The series takes about `signal` terms, and the contour a fixed time. */
const LONGEST_SERIES = 300;
/** Past this, the error is lost in the rounding of the mean. */
const CERTAIN_SIGNAL = 1e28;
/** In standard deviations. Bernstein's inequality then leaves less than 1e-17 to the other outcome. */
const CERTAIN_LEAD = 80;
/** P(|w| > 27.3) is 0 in doubles. */
export const FARTHEST_ERROR = 27.3;

/** The chance of a form's event, by whichever method is faster. */
export function chanceOf(form: QuadraticForm): number {
  const { signal, threshold } = form;
  if (signal > CERTAIN_SIGNAL) return signal > form.meanBarrier() ? 1 : 0;
  if (Math.sqrt(threshold) - Math.sqrt(signal) > FARTHEST_ERROR) return 0;
  const chance = signal < LONGEST_SERIES ? seriesChance(form) : NaN;
  if (!Number.isNaN(chance)) return chance;
  const lead = signal - form.meanBarrier();
  return lead > CERTAIN_LEAD * Math.sqrt(form.variance()) ? 1 : contourChance(form);
}

/** The chance of at least one of two independent events. Unlike 1 − (1 − a)(1 − b), it keeps small ones. */
export function either(a: number, b: number): number {
  return a + b * (1 - a);
}
