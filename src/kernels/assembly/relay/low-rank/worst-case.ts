// Each eavesdropper's constraint as one number: φ = min over its ball of gᴴAg + sσ² ≥ 0, with
// A = Ψ − a b bᴴ. The least is at g = (I + κA)⁻¹ĝ, for the κ that puts g on the ball's edge.
import { MAX_EAVESDROPPERS, MAX_REDUCED_DIMENSION } from '../../../limits';
import {
  complexAxpy,
  complexDot,
  conjugate,
  entry,
  read,
  scaled,
  squared,
  times,
  write,
} from '../../dense/complex';
import { axpy, clear, copy, get, set } from '../../dense/real';
import { d, eavesdropper, reserve } from '../program';
import { axes, beamOnAxes, levels, MAX_WIDTH, power, row, width } from './factors';

const MAX_STEPS = 40;

export class WorstCase {
  kappa: f64;
  /** π = κ bᴴ(I + κΨ)⁻¹b − 1/a, which is negative for as long as I + κA ≻ 0. */
  pivot: f64;
  /** φ, and a|gᴴb|², which is its scale. */
  slack: f64;
  signal: f64;
  /** μ */
  multiplier: f64;
  /** How often a step has turned the phase of gᴴb round. */
  crossings: i64;
}

const cases = reserve(offsetof<WorstCase>() * MAX_EAVESDROPPERS);
const VECTOR_BYTES = 16 * MAX_REDUCED_DIMENSION;
const vectors = reserve(3 * VECTOR_BYTES * MAX_EAVESDROPPERS);

// @inline
export function worstCase(k: i32): WorstCase {
  return changetype<WorstCase>(cases + <usize>k * offsetof<WorstCase>());
}

/** g */
// @inline
export function channelOf(k: i32): usize {
  return vectors + <usize>(3 * k * VECTOR_BYTES);
}

/** A g = V w, which is −1/κ times the error. */
// @inline
export function pullOf(k: i32): usize {
  return channelOf(k) + VECTOR_BYTES;
}

/** w = J Vᴴg, with J = diag(−a, 1 … 1). */
// @inline
export function weightsOf(k: i32): usize {
  return channelOf(k) + 2 * VECTOR_BYTES;
}

// On each axis: the coordinate γ of ĝ, 1/(1 + κℓ), and the coordinate v of A g.
const estimate = reserve(16 * MAX_WIDTH);
const damping = reserve(8 * MAX_WIDTH);
const pull = reserve(16 * MAX_WIDTH);
// Of the last κ tried: π, w₀, ‖v‖² and vᴴ(I + κA)⁻¹v.
let pivot: f64 = 0;
let beamWeight = f64x2.splat(0);
let pullEnergy: f64 = 0;
let stiffness: f64 = 0;

/** A is diagonal but for the beam, so Sherman and Morrison invert I + κA. False past its pole. */
function tryKappa(kappa: f64, inverseThreat: f64): bool {
  let beam: f64 = 0;
  let overlap = f64x2.splat(0);
  for (let j = 0; j < width; j++) {
    const share = 1 / (1 + kappa * get(levels, j));
    const beta = read(beamOnAxes, j);
    set(damping, j, share);
    beam += share * squared(beta);
    overlap = f64x2.add(overlap, scaled(share, times(conjugate(beta), read(estimate, j))));
  }
  pivot = kappa * beam - inverseThreat;
  if (!(pivot < 0)) return false;
  const inversePivot = 1 / pivot;
  beamWeight = scaled(inversePivot, overlap);
  let energy: f64 = 0;
  let damped: f64 = 0;
  overlap = f64x2.splat(0);
  for (let j = 0; j < width; j++) {
    const share = get(damping, j);
    const beta = read(beamOnAxes, j);
    const v = scaled(
      share,
      f64x2.add(scaled(get(levels, j), read(estimate, j)), times(beta, beamWeight)),
    );
    write(pull, j, v);
    energy += squared(v);
    damped += share * squared(v);
    overlap = f64x2.add(overlap, scaled(share, times(conjugate(beta), v)));
  }
  pullEnergy = energy;
  stiffness = damped - kappa * squared(overlap) * inversePivot;
  return true;
}

/** Solves κ‖v‖ = r by Newton's method on 1/‖κv‖ against 1/κ, which is nearly a line. NaN on failure. */
function findKappa(guess: f64, radius: f64, inverseThreat: f64, precision: f64): f64 {
  if (!(guess > 0) || radius === 0) {
    tryKappa(0, inverseThreat);
    if (radius === 0) return 0;
    guess = radius / Math.sqrt(pullEnergy);
  }
  let low: f64 = 0;
  let high = Infinity;
  for (let step = 0, kappa = guess; step < MAX_STEPS; step++) {
    let next: f64 = 0;
    if (tryKappa(kappa, inverseThreat)) {
      const excess = (kappa * Math.sqrt(pullEnergy)) / radius - 1;
      if (abs(excess) <= precision) return kappa;
      if (excess < 0) low = kappa;
      else high = kappa;
      next = (kappa * stiffness) / (stiffness + excess * pullEnergy);
    } else {
      high = kappa;
    }
    kappa = next > low && next < high ? next : high < Infinity ? (low + high) / 2 : 4 * low;
  }
  return NaN;
}

/**
 * Updates eavesdropper k's worst case for V. False if there is none on the ball's edge.
 * @param precision Of the error's length. The slack is a lower bound, and errs by its square.
 */
export function findWorstCase(k: i32, precision: f64): bool {
  const each = eavesdropper(k);
  const worst = worstCase(k);
  for (let j = 0; j < width; j++) write(estimate, j, complexDot(row(axes, j), each.estimate, d));
  const kappa = findKappa(worst.kappa, each.radius, 1 / each.threat, precision);
  if (isNaN(kappa)) return false;

  const g = channelOf(k);
  const weights = weightsOf(k);
  clear(pullOf(k), 2 * d);
  let noise = power * each.noise;
  for (let j = 0; j < width; j++) {
    complexAxpy(read(pull, j), row(axes, j), pullOf(k), d);
    const heard = f64x2.sub(read(estimate, j), scaled(kappa, read(pull, j)));
    write(weights, j, scaled(Math.sqrt(get(levels, j)), heard));
    noise += get(levels, j) * squared(heard);
  }
  write(weights, 0, beamWeight);
  copy(each.estimate, g, 2 * d);
  axpy(-kappa, pullOf(k), g, 2 * d);
  worst.kappa = kappa;
  worst.pivot = pivot;
  worst.signal = squared(beamWeight) / each.threat;
  const offEdge = kappa > 0 ? kappa * pullEnergy - (each.radius * each.radius) / kappa : 0;
  worst.slack = noise - worst.signal + offEdge;
  return true;
}
