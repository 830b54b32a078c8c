/** A problem in units of its own, as constant matrices, for the schemes that build conic programs. */
import { Expression } from '../../conic/expression.js';
import { normSquared, unpack } from '../../math/complex.js';
import { type FactoredDesign, silence } from '../design.js';
import { factorize } from '../from-matrices.js';
import { largestSourcePower, type PackedProblem, sinrCap } from '../problem.js';
import { forwardedNoise, lastHopNoise } from '../searches/matched-beam.js';
import type { Outcome } from '../schemes/scheme.js';

/** Divided by ‖ĝ2‖ + √eps2. */
export interface UnitEavesdropper {
  g: Expression;
  radius: number;
  noise: number;
}

/** p̄ = P_R = ‖h1‖ = ‖h2‖ = 1. */
export interface UnitProblem {
  antennas: number;
  h1: Expression;
  h2: Expression;
  /** 1/β at the power p̄, or 0 unless the relay amplifies. */
  relayNoise: number;
  destinationNoise: number;
  cap: number;
  /** Without those that hear nothing. */
  eavesdroppers: UnitEavesdropper[];
  /** Writes a design of these units in the user's, or silence if the matrices are no design. */
  write(sourcePower: number, W: Expression, Psi: Expression, out: FactoredDesign): void;
}

/** Undefined if nothing can reach the destination. */
export function toUnitProblem(problem: PackedProblem): UnitProblem | undefined {
  const { antennas: n, relayPowerMax } = problem;
  const power = largestSourcePower(problem);
  const [h1Gain, h2Gain] = [problem.h1, problem.h2].map((h) => normSquared(h, 0, n));
  const relayNoise = forwardedNoise(problem, power);
  const destinationNoise = lastHopNoise(problem);
  if (!(relayNoise + destinationNoise < Infinity)) return undefined;
  const column = (rows: Float64Array, row: number, norm: number): Expression =>
    Expression.vector(unpack(rows, row * n, n)).times(1 / norm);
  const eavesdroppers = [];
  for (let k = 0; k < problem.eavesdroppers; k++) {
    const radius = Math.sqrt(problem.eps2[k]);
    const reach = Math.sqrt(normSquared(problem.g2, k * n, n)) + radius;
    const noise = problem.noise[k] / (relayPowerMax * reach * reach);
    if (noise < Infinity)
      eavesdroppers.push({ g: column(problem.g2, k, reach), radius: radius / reach, noise });
  }
  return {
    antennas: n,
    h1: column(problem.h1, 0, Math.sqrt(h1Gain) || 1),
    h2: column(problem.h2, 0, Math.sqrt(h2Gain)),
    relayNoise,
    destinationNoise,
    cap: sinrCap(problem),
    eavesdroppers,
    write(sourcePower, W, Psi, out) {
      const design = {
        sourcePower: sourcePower * power,
        W: W.times(Math.sqrt(relayPowerMax / (power * h1Gain))).toRows(),
        Psi: Psi.times(relayPowerMax).toRows(),
      };
      try {
        // A solver that stalls leaves Ψ indefinite by more than rounding. The verifier judges the rest.
        factorize(design, out, relayPowerMax * 100);
      } catch (error) {
        if (!(error instanceof RangeError)) throw error;
        silence(out);
      }
    },
  };
}

/** P = [√ε I, ĝ], so that the region is P (u, 1) for ‖u‖ ≤ 1. */
export function regionMatrix({ g, radius }: UnitEavesdropper): Expression {
  return Expression.blocks([[Expression.identity(g.rows).times(radius), g]]);
}

/** The S-lemma's diag(ρI, allowance − ρ). */
export function regionMultiplier(
  antennas: number,
  rho: Expression,
  allowance: Expression,
): Expression {
  return Expression.blocks([
    [Expression.identity(antennas).times(rho), 0],
    [0, allowance.minus(rho)],
  ]);
}

/** The answer to a problem in which nothing can reach the destination. */
export function staySilent(design: FactoredDesign): Outcome {
  silence(design);
  return { status: 'feasible', sinrUpperBound: NaN };
}
