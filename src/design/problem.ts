import { type Complex, pack, unpack } from '../math/complex.js';

/** What the relay knows of one eavesdropper. */
export interface EavesdropperEstimate {
  /** Estimated channel from the source. */
  g1: Complex;
  /** Estimated channel from the relay: the eavesdropper hears g2ᴴ r. */
  g2: Complex[];
  /** Squared radius of the error region: |Δg1|² ≤ eps1. */
  eps1: number;
  /** Squared radius of the error region: ‖Δg2‖² ≤ eps2. */
  eps2: number;
  noise: number;
}

/** The scalars of a problem. Powers and noise variances share one linear unit. */
export interface Budgets {
  sourcePowerMax: number;
  relayPowerMax: number;
  relayNoise: number;
  destinationNoise: number;
  /** bit/s/Hz. Leakage is capped at kappa · rate. */
  rate: number;
  kappa: number;
}

/** One coherence block as the relay sees it. */
export interface Problem extends Budgets {
  h1: Complex[];
  /** The destination hears h2ᴴ r. */
  h2: Complex[];
  eavesdroppers: EavesdropperEstimate[];
}

/** Channels in packed form. The arrays may be longer than `eavesdroppers` needs. */
export interface Channels {
  antennas: number;
  eavesdroppers: number;
  h1: Float64Array;
  h2: Float64Array;
  /** One entry per eavesdropper. */
  g1: Float64Array;
  /** One row of `antennas` entries per eavesdropper. */
  g2: Float64Array;
}

/** A Problem in the form that solvers take. */
export interface PackedProblem extends Channels, Budgets {
  eps1: Float64Array;
  eps2: Float64Array;
  noise: Float64Array;
}

export function createChannels(antennas: number, eavesdroppers: number): Channels {
  return {
    antennas,
    eavesdroppers,
    h1: new Float64Array(2 * antennas),
    h2: new Float64Array(2 * antennas),
    g1: new Float64Array(2 * eavesdroppers),
    g2: new Float64Array(2 * antennas * eavesdroppers),
  };
}

/** A problem with zero channels. Every PackedProblem is made here, so all have one V8 shape. */
export function createProblem(
  antennas: number,
  eavesdroppers: number,
  budgets: Budgets,
): PackedProblem {
  const { h1, h2, g1, g2 } = createChannels(antennas, eavesdroppers);
  return {
    antennas,
    eavesdroppers,
    h1,
    h2,
    g1,
    g2,
    eps1: new Float64Array(eavesdroppers),
    eps2: new Float64Array(eavesdroppers),
    noise: new Float64Array(eavesdroppers),
    sourcePowerMax: budgets.sourcePowerMax,
    relayPowerMax: budgets.relayPowerMax,
    relayNoise: budgets.relayNoise,
    destinationNoise: budgets.destinationNoise,
    rate: budgets.rate,
    kappa: budgets.kappa,
  };
}

export function packProblem(problem: Problem): PackedProblem {
  const antennas = problem.h1.length;
  const packed = createProblem(antennas, problem.eavesdroppers.length, problem);
  packed.h1.set(pack(problem.h1));
  packed.h2.set(pack(problem.h2));
  problem.eavesdroppers.forEach(({ g1, g2, eps1, eps2, noise }, k) => {
    packed.g1.set(g1, 2 * k);
    packed.g2.set(pack(g2), 2 * k * antennas);
    packed.eps1[k] = eps1;
    packed.eps2[k] = eps2;
    packed.noise[k] = noise;
  });
  return packed;
}

export function unpackProblem(packed: PackedProblem): Problem {
  const { antennas } = packed;
  return {
    h1: unpack(packed.h1, 0, antennas),
    h2: unpack(packed.h2, 0, antennas),
    eavesdroppers: Array.from({ length: packed.eavesdroppers }, (_, k) => ({
      g1: [packed.g1[2 * k], packed.g1[2 * k + 1]],
      g2: unpack(packed.g2, k * antennas, antennas),
      eps1: packed.eps1[k],
      eps2: packed.eps2[k],
      noise: packed.noise[k],
    })),
    sourcePowerMax: packed.sourcePowerMax,
    relayPowerMax: packed.relayPowerMax,
    relayNoise: packed.relayNoise,
    destinationNoise: packed.destinationNoise,
    rate: packed.rate,
    kappa: packed.kappa,
  };
}

/** The cap on leakage as a cap on SINR: γ = 2^(2κ·rate) − 1. */
export function sinrCap({ kappa, rate }: { kappa: number; rate: number }): number {
  return Math.expm1(2 * kappa * rate * Math.LN2);
}

/** ½ log₂(1 + SINR) in bit/s/Hz. The half is the cost of two slots. */
export function halfDuplexRate(sinr: number): number {
  return Math.log1p(sinr) / (2 * Math.LN2);
}

/** A cap, a budget or a region counts as passed only beyond this relative margin. */
export const TOLERANCE = 1e-9;

/** An SINR above this is a violation, for the verifier, the link and the metrics alike. */
export function highestSafeSinr(
  limits: { kappa: number; rate: number },
  tolerance = TOLERANCE,
): number {
  return sinrCap(limits) * (1 + tolerance);
}

/** p̄ = min(P_S, min_k γσ_k² / (|ĝ1k| + √eps1k)²), the most that slot 1 allows. */
export function largestSourcePower(problem: PackedProblem): number {
  const { g1, eps1, noise } = problem;
  const cap = sinrCap(problem);
  let power = problem.sourcePowerMax;
  for (let k = 0; k < problem.eavesdroppers; k++) {
    const reach = Math.sqrt(g1[2 * k] ** 2 + g1[2 * k + 1] ** 2) + Math.sqrt(eps1[k]);
    if (reach > 0) power = Math.min(power, (cap * noise[k]) / (reach * reach));
  }
  return power;
}
