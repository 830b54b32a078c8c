// Mehrotra's predictor–corrector method. Every iterate y is strictly feasible; the multipliers
// become feasible on the way.
import { complexCholesky, conjugate, entry, invertFromFactor, scaled } from '../dense/complex';
import { timesAdjoint } from '../dense/products';
import { add, axpy, clear, copy, dot, get, scale, set } from '../dense/real';
import { limitStep } from './boundary';
import { factorNewton, solveNewton } from './newton';
import { addAdjoint, addSpareAdjoint, lift, spareChange, unpack } from './operator';
import {
  Block,
  block,
  count,
  d,
  dy,
  place,
  previousY,
  scratch,
  scratch2,
  unknowns,
  y,
} from './state';

export let eta: f64 = 0;
let destinationNoise: f64 = 0;
/** The spare power u, and its multiplier. */
let spare: f64 = 0;
export let lambda: f64 = 0;
let dSpare: f64 = 0;
let dLambda: f64 = 0;
let primalStep: f64 = 0;
let dualStep: f64 = 0;
/** The share of the multipliers' first residual that is left. */
let infeasibility: f64 = 1;
export let iterations: i32 = 0;

function size(b: Block): i32 {
  return 2 * b.order * b.order;
}

export function powerScale(): f64 {
  return get(y, unknowns - 1);
}

export function objective(): f64 {
  return 2 * get(y, 0) + destinationNoise * powerScale();
}

/** Computes each F and W from y. False if rounding has put y outside the cones. */
function evaluate(): bool {
  const n = d + 1;
  const x = scratch2;
  spare = spareChange(y) - eta;
  unpack(y, x);
  for (let k = 0; k <= count; k++) {
    const b = block(k);
    set(x, 0, 2 * get(y, 0) - b.kappa);
    set(x, 2 * d, b.theta);
    set(x, 2 * d * n, b.theta);
    set(x, 2 * (n * n - 1), b.corner);
    lift(b, x, powerScale(), b.rho, b.F);
    copy(b.F, scratch, size(b));
    if (complexCholesky(scratch, b.order) < b.order) return false;
    invertFromFactor(scratch, b.order, b.W, b.U);
  }
  return spare > 0;
}

/** Σ tr(F Z) + uλ */
function complementarity(): f64 {
  let sum = spare * lambda;
  for (let k = 0; k <= count; k++) sum += dot(block(k).F, block(k).Z, size(block(k)));
  return sum;
}

function degree(): f64 {
  return count * (d + 2) + d + 2;
}

/**
 * Starts from the matched beam under so much noise that no eavesdropper can reach its cap, with
 * Z = μW. `caution` from 1 up moves the start deeper into the cones.
 */
export function start(powerFactor: f64, noise: f64, caution: f64): bool {
  eta = powerFactor;
  destinationNoise = noise;
  infeasibility = 1;
  iterations = 0;
  block(0).threat = 0;
  let threat: f64 = 0;
  for (let k = 0; k <= count; k++) {
    const b = block(k);
    b.corner = 1 / (eta + b.threat);
    b.theta = b.threat * b.corner;
    b.kappa = b.theta * eta;
    threat = max(threat, b.threat);
  }
  // Noise across h2 costs only power, which is cheap when the destination's noise is small.
  const along = (1 + 0.1 * caution * caution) * threat;
  const across = along * max(1, min((3 * caution) / (noise * d), 1000));
  const s = (eta + along + (d - 1) * across) * (1 + 0.03 * caution * caution);
  clear(y, unknowns);
  for (let i = 0; i < d; i++) set(y, place(i, i), (i ? across : along) / 2);
  set(y, unknowns - 1, s);
  for (let k = 1; k <= count; k++) {
    // The best ρ if the noise that is left over the signal were the same in all directions.
    const b = block(k);
    const excess = dot(b.g, b.g, 2 * d) - b.radius * b.radius;
    b.rho = ((along - b.threat) * excess + s * b.noise) / 2;
  }
  if (!evaluate()) return false;
  const mu = (8 * caution * objective()) / degree();
  for (let k = 0; k <= count; k++) scale(mu, block(k).W, block(k).Z, size(block(k)));
  lambda = mu / spare;
  return true;
}

/** ΔZ = target − Z − Z ΔF W, made Hermitian. The predictor has no target. */
function completeDirection(b: Block, aimed: bool): void {
  const n = b.order;
  timesAdjoint(b.W, b.dF, b.U, n, false);
  timesAdjoint(b.Z, b.U, scratch, n, false);
  if (aimed) axpy(-1, b.target, scratch, size(b));
  const z = b.Z;
  const dz = b.dZ;
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) {
      const both = f64x2.add(
        v128.load(entry(scratch, i * n + j)),
        conjugate(v128.load(entry(scratch, j * n + i))),
      );
      const value = f64x2.sub(scaled(-0.5, both), v128.load(entry(z, i * n + j)));
      v128.store(entry(dz, j * n + i), conjugate(value));
      v128.store(entry(dz, i * n + j), value);
    }
  }
}

/** Solves M Δy = A*(target) − c, and finds the longest steps up to `limit`. */
function findDirection(aimed: bool, lambdaTarget: f64, limit: f64): void {
  clear(dy, unknowns);
  set(dy, 0, -2);
  add(dy, unknowns - 1, -destinationNoise);
  addSpareAdjoint(lambdaTarget, dy);
  for (let k = 0; k <= count; k++) {
    block(k).dRho = aimed ? addAdjoint(block(k), block(k).target, dy, scratch) : 0;
  }
  solveNewton();

  dSpare = spareChange(dy);
  dLambda = lambdaTarget - lambda - (lambda * dSpare) / spare;
  primalStep = 1 / max(1 / limit, -dSpare / spare);
  dualStep = 1 / max(1 / limit, -dLambda / lambda);
  unpack(dy, scratch2);
  for (let k = 0; k <= count; k++) {
    const b = block(k);
    lift(b, scratch2, get(dy, unknowns - 1), b.dRho, b.dF);
    completeDirection(b, aimed);
    primalStep = limitStep(b.F, b.dF, b.order, primalStep);
    dualStep = limitStep(b.Z, b.dZ, b.order, dualStep);
  }
}

/** The complementarity after the steps just found. */
function predictedGap(gap: f64): f64 {
  let sum = gap + primalStep * dSpare * (lambda + dualStep * dLambda) + dualStep * spare * dLambda;
  for (let k = 0; k <= count; k++) {
    const b = block(k);
    const n = size(b);
    sum +=
      primalStep * (dot(b.dF, b.Z, n) + dualStep * dot(b.dF, b.dZ, n)) +
      dualStep * dot(b.F, b.dZ, n);
  }
  return max(sum, 0);
}

/** False, with y as it was, if rounding has ended the progress. */
function takeStep(gap: f64, caution: f64): bool {
  factorNewton(lambda / spare);
  findDirection(false, 0, 1);
  const reach = min(primalStep, dualStep);
  const fall = min(predictedGap(gap) / gap, 1);
  const mu = (Math.pow(fall, max(1, 4 * reach * reach)) * gap) / degree();
  for (let k = 0; k <= count; k++) {
    // target = μW − ΔZ ΔF W
    const b = block(k);
    timesAdjoint(b.dZ, b.U, scratch, b.order, false);
    scale(mu, b.W, b.target, size(b));
    axpy(-1, scratch, b.target, size(b));
  }
  const share = 1 - min((0.1 - 0.09 * reach) * caution, 0.4);
  findDirection(true, (mu - dLambda * dSpare) / spare, 1 / share);
  if (!(primalStep + dualStep > 1e-4)) return false;

  copy(y, previousY, unknowns);
  axpy(share * primalStep, dy, y, unknowns);
  for (let k = 1; k <= count; k++) block(k).rho += share * primalStep * block(k).dRho;
  if (!evaluate()) {
    copy(previousY, y, unknowns);
    return false;
  }
  for (let k = 0; k <= count; k++) axpy(share * dualStep, block(k).dZ, block(k).Z, size(block(k)));
  lambda += share * dualStep * dLambda;
  infeasibility *= 1 - share * dualStep;
  return true;
}

const MAX_ITERATIONS = 80;

/**
 * Takes at least one step, and goes on until the gap is `tolerance` of 1/SINR = `floor` + objective.
 * False if it can go no further.
 */
export function follow(tolerance: f64, floor: f64, caution: f64): bool {
  let gap = complementarity();
  do {
    if (++iterations > MAX_ITERATIONS || !takeStep(gap, caution)) return false;
    gap = complementarity();
  } while (!(gap <= tolerance * (floor + objective()) && infeasibility < 1e-3));
  return true;
}

/** Factors Z_k = L Lᴴ for the certificate, and returns the address of L, or 0 on failure. */
export function factorMultiplier(k: i32): usize {
  const b = block(k);
  copy(b.Z, scratch, size(b));
  return complexCholesky(scratch, b.order) === b.order ? scratch : 0;
}
