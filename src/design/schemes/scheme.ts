import type { FactoredDesign } from '../design.js';
import type { PackedProblem } from '../problem.js';

export const SCHEME_NAMES = [
  'optimal',
  'non-robust',
  'perfect-csi',
  'optimal-mrc',
  'bilevel',
  'penalized-dc',
  'nullspace',
  'beamforming-only',
] as const;
export type SchemeName = (typeof SCHEME_NAMES)[number];

/** Schemes whose programs grow with the whole array refuse more antennas than this. */
export const ANTENNA_LIMITS: Partial<Record<SchemeName, number>> = {
  bilevel: 8,
  'penalized-dc': 8,
};

/**
 * - `optimal`: verified, and certified by its upper bound.
 * - `feasible`: verified, with no claim to be the optimum.
 * - `fallback`: verified, but the solver failed to finish or to certify it.
 * - `not-applicable`: the scheme has no answer to this problem, and the design is silent.
 */
export const STATUSES = ['optimal', 'feasible', 'fallback', 'not-applicable'] as const;
export type Status = (typeof STATUSES)[number];

export interface Outcome {
  status: Status;
  /** No design that meets the scheme's constraints has a higher SINR. NaN if there is no bound. */
  sinrUpperBound: number;
}

/** Overwrites `design` with a verified answer, which depends on `problem` alone. */
export type Scheme = (problem: PackedProblem, design: FactoredDesign) => Outcome;
