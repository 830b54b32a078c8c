/** Judges a design of any rank in the user's units. Shares no code with the solvers. */
import { type Complex, normSquared, unpack } from '../../math/complex.js';
import type { FactoredDesign } from '../design.js';
import { highestSafeSinr, type PackedProblem, TOLERANCE } from '../problem.js';
import { Emission } from './emission.js';
import { RegionSearch } from './region.js';

/** An eavesdropper's highest SINR in each slot over its regions, and the channels that give them. */
export interface WorstCase {
  sinrDirect: number;
  sinrRelayed: number;
  g1: Complex;
  g2: Complex[];
}

export interface Verdict {
  /** At the destination. */
  sinr: number;
  relayPower: number;
  /** Both the source and the relay keep to their budgets. */
  withinPower: boolean;
  /** No eavesdropper passes the cap in either slot, anywhere in its regions. */
  withinCap: boolean;
  worst: WorstCase[];
}

/** Answers single questions about one design, without allocating. */
export class Inspection {
  private readonly emission: Emission;
  private readonly search: RegionSearch;
  private readonly channel: Float64Array;
  private problem!: PackedProblem;
  private sourcePower = 0;

  constructor(antennas: number) {
    this.emission = new Emission(antennas);
    this.search = new RegionSearch(this.emission);
    this.channel = new Float64Array(this.emission.signal.length);
  }

  load(problem: PackedProblem, design: FactoredDesign): this {
    this.problem = problem;
    this.sourcePower = design.sourcePower;
    this.emission.load(problem, design);
    return this;
  }

  get relayPower(): number {
    return this.emission.power;
  }

  sinr(): number {
    this.emission.project(this.problem.h2, 0, this.channel);
    return this.emission.sinr(this.channel, this.problem.destinationNoise);
  }

  withinPower(tolerance: number): boolean {
    return (
      this.sourcePower >= 0 &&
      this.sourcePower <= this.problem.sourcePowerMax * (1 + tolerance) &&
      this.relayPower <= this.problem.relayPowerMax * (1 + tolerance)
    );
  }

  sinrDirect(k: number): number {
    const { g1, eps1, noise } = this.problem;
    const reach = Math.sqrt(normSquared(g1, k, 1)) + Math.sqrt(eps1[k]);
    return (this.sourcePower * reach * reach) / noise[k];
  }

  /** The highest SINR in slot 2, or, to save time, any bound on it that is at most `enough`. */
  sinrRelayed(k: number, enough = 0): number {
    // No channel gives more than aᴴR⁻¹a.
    const { rank, signal, noise } = this.emission;
    let ceiling = 0;
    for (let i = 0; i < rank; i++) ceiling += normSquared(signal, i, 1) / noise[i];
    return ceiling <= enough ? ceiling : this.search.highestSinr(this.problem, k, enough);
  }

  worstCase(k: number): WorstCase {
    const { problem, search, channel } = this;
    const sinrRelayed = search.highestSinr(problem, k, 0);
    search.worstChannel(problem, k, channel);
    return {
      sinrDirect: this.sinrDirect(k),
      sinrRelayed,
      g1: farthestPoint(problem.g1[2 * k], problem.g1[2 * k + 1], problem.eps1[k]),
      g2: unpack(channel, 0, problem.antennas),
    };
  }
}

/** The point of the disc |g − ĝ|² ≤ eps that is farthest from 0, rounded inwards. */
function farthestPoint(re: number, im: number, eps: number): Complex {
  const size = Math.sqrt(re * re + im * im);
  for (let shrink = Number.EPSILON; shrink < 1; shrink *= 4) {
    const step = Math.sqrt(eps) * (1 - shrink);
    const g: Complex = size > 0 ? [re + (step * re) / size, im + (step * im) / size] : [step, 0];
    if ((g[0] - re) ** 2 + (g[1] - im) ** 2 <= eps * (1 - 2 * Number.EPSILON)) return g;
  }
  return [re, im];
}

let current: Inspection | undefined;
let currentAntennas = 0;

/** The inspection is shared: it holds until the next call of `inspect` or `verify`. */
export function inspect(problem: PackedProblem, design: FactoredDesign): Inspection {
  if (!current || currentAntennas !== problem.antennas) {
    currentAntennas = problem.antennas;
    current = new Inspection(currentAntennas);
  }
  return current.load(problem, design);
}

/** @param tolerance The share by which a budget, or the cap on SINR, may be passed. */
export function verify(
  problem: PackedProblem,
  design: FactoredDesign,
  tolerance = TOLERANCE,
): Verdict {
  const inspection = inspect(problem, design);
  const cap = highestSafeSinr(problem, tolerance);
  const worst: WorstCase[] = [];
  for (let k = 0; k < problem.eavesdroppers; k++) worst.push(inspection.worstCase(k));
  return {
    sinr: inspection.sinr(),
    relayPower: inspection.relayPower,
    withinPower: inspection.withinPower(tolerance),
    withinCap: worst.every(
      ({ sinrDirect, sinrRelayed }) => Math.max(sinrDirect, sinrRelayed) <= cap,
    ),
    worst,
  };
}
