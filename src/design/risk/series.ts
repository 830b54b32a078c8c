/**
 * A form's chance as P(J′ ≤ J), where J is Poisson with the mean |m|², and J′ is Poisson with the
 * form's right side as its random mean. Every term is positive, so small chances keep their digits.
 */
import { MAX_ANTENNAS } from '../../kernels/limits.js';
import { power } from '../../math/power.js';
import type { QuadraticForm } from './form.js';

/** The terms are log-concave, so those after one this small add up to next to nothing. */
const NEGLIGIBLE = 1e-12;
/** The terms are summed relative to the first, which must leave them room below 1e308. */
const DEEPEST_START = 690;

const ratio = new Float64Array(2 * MAX_ANTENNAS + 1);
const onceWeight = new Float64Array(ratio.length);
const twiceWeight = new Float64Array(ratio.length);
const once = new Float64Array(ratio.length);
const twice = new Float64Array(ratio.length);

/** Prepares the recurrence, and returns −ln P(J′ = 0). */
function start({ threshold, masks, weight, energy, order }: QuadraticForm): number {
  let depth = threshold;
  let product = 1;
  for (let i = 0; i < masks; i++) {
    const rest = 1 / (1 + weight[i]);
    ratio[i] = weight[i] * rest;
    onceWeight[i] = order[i] * ratio[i];
    twiceWeight[i] = energy[i] * rest * rest;
    once[i] = twice[i] = 0;
    depth += energy[i] * rest;
    product *= order[i] === 1 ? rest : power(rest, order[i]);
  }
  return product === 1 ? depth : depth - Math.log(product);
}

/**
 * With q = weight/(1 + weight), the generating function G of p_j = P(J′ = j) has
 *
 *     G′/G = threshold + Σ order·q/(1 − qt) + energy·(1 − q)²/(1 − qt)²,
 *
 * so (j + 1) p_(j+1) is a weighted sum of p_j, and of p filtered once and twice by 1/(1 − qt).
 * It takes about |m|² terms. NaN if the first term is too small for a double.
 */
export function seriesChance(form: QuadraticForm): number {
  const { signal, threshold, masks } = form;
  const depth = signal + start(form);
  if (!(depth < DEEPEST_START)) return NaN;
  let mass = 1;
  let cumulative = 1;
  let poisson = 1;
  let sum = 1;
  for (let j = 1, term = 1; term > NEGLIGIBLE * sum; j++) {
    let next = threshold * mass;
    for (let i = 0; i < masks; i++) {
      const first = (once[i] = mass + ratio[i] * once[i]);
      const second = (twice[i] = first + ratio[i] * twice[i]);
      next += onceWeight[i] * first + twiceWeight[i] * second;
    }
    const inverse = 1 / j;
    mass = next * inverse;
    cumulative += mass;
    poisson *= signal * inverse;
    term = poisson * cumulative;
    sum += term;
  }
  return Math.min(1, sum * Math.exp(-depth));
}
