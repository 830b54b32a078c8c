/**
 * The optimum against eavesdroppers that add both slots. What slot 1 leaks at source power p comes
 * off the cap of slot 2, γ_k(p) = γ − p (|ĝ1k| + √eps1k)² / σ_k², so p needs a global search.
 */
import { normSquared } from '../../math/complex.js';
import { Certificate } from '../solver/certificate.js';
import type { FactoredDesign } from '../design.js';
import {
  isCertified,
  reducedProgram,
  roundedUpBound,
  solveAtPower,
} from '../solver/fixed-power.js';
import { largestSourcePower, type PackedProblem, sinrCap } from '../problem.js';
import { defineScheme, type Solve } from './scheme.js';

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
  bestPower: number;
  solves = 0;
  private readonly certificates: Certificate[] = [];
  /** SINR in slot 1 per unit of source power. */
  private readonly directGain: Float64Array;
  private readonly caps: Float64Array;
  private readonly threats: Float64Array;
  private readonly cap: number;
  private readonly firstHopGain: number;
  private destinationNoise = 0;

  constructor(
    private readonly problem: PackedProblem,
    private readonly design: FactoredDesign,
  ) {
    const { eavesdroppers, g1, eps1, noise } = problem;
    this.directGain = new Float64Array(eavesdroppers).map(
      (_, k) => (Math.sqrt(normSquared(g1, k, 1)) + Math.sqrt(eps1[k])) ** 2 / noise[k],
    );
    this.caps = new Float64Array(eavesdroppers);
    this.threats = new Float64Array(eavesdroppers);
    this.cap = sinrCap(problem);
    this.firstHopGain = normSquared(problem.h1, 0, problem.antennas) / problem.relayNoise;
    this.bestPower = largestSourcePower(problem) / 2;
  }

  /** Whether this power leaves every eavesdropper some of its cap for slot 2. */
  leavesRoom(power: number): boolean {
    return this.directGain.every((gain) => power * gain < 0.999 * this.cap);
  }

  solve(sourcePower: number, tolerance: number): { sinr: number; bound: number } {
    const { problem, caps } = this;
    this.directGain.forEach((gain, k) => (caps[k] = this.cap - sourcePower * gain));
    const certificate = new Certificate();
    const task = { problem, sourcePower, caps, addsSlots: true, tolerance };
    const result = solveAtPower(task, this.design, certificate);
    this.destinationNoise = reducedProgram().destinationNoise;
    this.solves++;
    if (result.hasCertificate) this.certificates.unshift(certificate);
    if (result.sinr > this.bestSinr) [this.bestSinr, this.bestPower] = [result.sinr, sourcePower];
    return result;
  }

  /** Over powers from `low` to `high`, by β(high) and γ_k(low). Stops once below `enough`. */
  bound(low: number, high: number, enough: number): number {
    const { threats, directGain } = this;
    const floor = 1 / (high * this.firstHopGain);
    for (let k = 0; k < threats.length; k++)
      threats[k] = 1 / (this.cap - low * directGain[k]) - floor;
    let bound = 1 / (floor + (1 + floor) * this.destinationNoise);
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

const solveOptimalMrc: Solve = (problem, design) => {
  const search = new PowerSearch(problem, design);
  const highest = largestSourcePower(problem);
  const first = search.solve(search.leavesRoom(highest) ? highest : highest / 2, TRIAL_GAP);
  if (first.bound === 0) return { status: 'optimal', sinrUpperBound: 0 };
  const upper = branchAndBound(search, highest);
  const { sinr } = search.solve(search.bestPower, FINAL_GAP);
  const bound = roundedUpBound(upper, sinr);
  return {
    status: isCertified({ sinr, bound }, GAP) ? 'optimal' : 'fallback',
    sinrUpperBound: bound,
  };
};

export const optimalMrc = defineScheme({
  name: 'optimal-mrc',
  summary: 'The global optimum against eavesdroppers that add both slots',
  parameters: {},
  guarantee: 'mrc',
  certified: true,
  create: () => solveOptimalMrc,
});
