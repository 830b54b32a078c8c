/**
 * The optimum against eavesdroppers that add both slots, each by itself or all as one. What slot 1
 * leaks at the source power p comes off the cap of slot 2, γ_k(p) = γ − p L_k, so p needs a global
 * search.
 */
import type { FactoredDesign } from '../design.js';
import { firstHopSinr, leakGain, pooledLeakGain, sourcePowerLimit } from '../first-slot.js';
import { type Combining, type PackedProblem, sinrCap } from '../problem.js';
import type { Outcome } from '../schemes/scheme.js';
import { Certificate } from '../solver/certificate.js';
import { isCertified, roundedUpBound, solveAtPower, type Task } from '../solver/fixed-power.js';
import { forwardedNoise, matchedSinr } from './matched-beam.js';

/** The upper bound lies within this share of the SINR. */
const GAP = 1e-3;
/** A power is tried if it may beat the best by the first share; a range is dropped below the second. */
const WORTH_TRYING = 2e-4;
const WORTH_SPLITTING = 6e-4;
const TRIAL_GAP = 5e-5;
const FINAL_GAP = 1e-6;
const MAX_LEVELS = 200;
const MAX_RANGES = 50_000;
const MAX_SOLVES = 300;

class PowerSearch {
  bestSinr = 0;
  bestPower = 0;
  private solves = 0;
  private readonly certificates: Certificate[] = [];
  /** L_k: the SINR in slot 1 per unit of source power. */
  private readonly directGain: Float64Array;
  private readonly caps: Float64Array;
  private readonly threats: Float64Array;
  private readonly cap: number;

  constructor(
    private readonly problem: PackedProblem,
    private readonly combining: Combining,
    private readonly design: FactoredDesign,
  ) {
    this.caps = new Float64Array(problem.eavesdroppers);
    this.threats = new Float64Array(problem.eavesdroppers);
    this.directGain = this.caps.map((_, k) => leakGain(problem, k));
    if (combining === 'colluding') this.directGain.fill(pooledLeakGain(problem));
    this.cap = sinrCap(problem);
  }

  /** Whether this power leaves every eavesdropper some of its cap for slot 2. */
  leavesRoom(power: number): boolean {
    return this.directGain.every((gain) => power * gain < 0.999 * this.cap);
  }

  /** Only the final solve, the one with the finest tolerance, is verified. */
  solve(sourcePower: number, tolerance: number): { sinr: number; bound: number } {
    const { problem, caps, combining, cap } = this;
    this.directGain.forEach((gain, k) => (caps[k] = cap - sourcePower * gain));
    const certificate = new Certificate();
    const verified = tolerance === FINAL_GAP;
    const warm = this.solves++ > 0;
    const task: Task = { problem, sourcePower, caps, combining, cap, tolerance, verified, warm };
    const result = solveAtPower(task, this.design, certificate);
    if (result.hasCertificate) this.certificates.unshift(certificate);
    const sinr = Math.min(result.sinr, firstHopSinr(problem, sourcePower));
    if (sinr > this.bestSinr || !warm) [this.bestSinr, this.bestPower] = [sinr, sourcePower];
    return { sinr, bound: result.bound };
  }

  /** Over powers from `low` to `high`, by β(high) and γ_k(low). Stops once below `enough`. */
  bound(low: number, high: number, enough: number): number {
    const { threats, directGain } = this;
    const floor = forwardedNoise(this.problem, high);
    for (let k = 0; k < threats.length; k++)
      threats[k] = 1 / (this.cap - low * directGain[k]) - floor;
    let bound = matchedSinr(this.problem, high);
    for (const certificate of this.certificates) {
      if (bound <= enough) break;
      bound = Math.min(bound, certificate.bound(floor, threats));
    }
    return bound;
  }

  /** Solves at the most promising of these powers, for as long as one promises a gain. */
  tryPowers(powers: number[]): void {
    while (this.solves < MAX_SOLVES) {
      const enough = this.bestSinr * (1 + WORTH_TRYING);
      const promising = powers
        .map((power) => ({ power, bound: this.bound(power, power, enough) }))
        .filter(({ bound }) => bound > enough)
        .sort((a, b) => b.bound - a.bound);
      if (promising.length === 0) return;
      this.solve(promising[0].power, TRIAL_GAP);
      powers = promising.slice(1).map(({ power }) => power);
    }
  }
}

/** Halves the ranges of power that may still hold a better design. Returns the upper bound. */
function branchAndBound(search: PowerSearch, highest: number): number {
  let starts = [0];
  let width = highest;
  let upper = 0;
  for (let level = 1; starts.length > 0; level++) {
    width /= 2;
    search.tryPowers(starts.map((start) => start + width));
    const enough = search.bestSinr * (1 + WORTH_SPLITTING);
    const giveUp = level === MAX_LEVELS || starts.length > MAX_RANGES;
    const kept = [];
    for (let i = 0; i < 2 * starts.length; i++) {
      const start = starts[i >> 1] + (i & 1) * width;
      const bound = search.bound(start, start + width, enough);
      if (bound > enough && !giveUp) kept.push(start);
      else upper = Math.max(upper, bound);
    }
    starts = kept;
  }
  return upper;
}

export function searchSourcePower(
  problem: PackedProblem,
  combining: Combining,
  design: FactoredDesign,
): Outcome {
  const highest = sourcePowerLimit(problem, combining, sinrCap(problem));
  const search = new PowerSearch(problem, combining, design);
  let upper = Infinity;
  if (highest > 0) {
    search.solve(search.leavesRoom(highest) ? highest : highest / 2, TRIAL_GAP);
    upper = branchAndBound(search, highest);
  }
  const { sinr, bound: atPower } = search.solve(search.bestPower, FINAL_GAP);
  const bound = roundedUpBound(highest > 0 ? upper : atPower, sinr);
  return {
    status: isCertified({ sinr, bound }, GAP) ? 'optimal' : 'fallback',
    sinrUpperBound: bound,
  };
}
