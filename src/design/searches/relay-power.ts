/**
 * The least power of the array with which the destination reaches a target under the cap. Each
 * solve's certificate gives a lower bound on that power, and each solve that reaches the target an
 * upper one. Secants choose the next power between them.
 */
import { copyDesign, createDesign, type FactoredDesign, silence } from '../design.js';
import { firstHopSinr } from '../first-slot.js';
import { largestSourcePower, type PackedProblem, sinrCap } from '../problem.js';
import type { Status } from '../schemes/scheme.js';
import { Certificate } from '../solver/certificate.js';
import { solveAtPower, type Task } from '../solver/fixed-power.js';
import { forwardedNoise, lastHopNoise } from './matched-beam.js';

/** The power lies within this share of its lower bound. */
const GAP = 1e-6;
/** The SINR passes its target by this share, so that rounding makes no outage. */
const HAIR = 1e-11;
/** Where more power buys little SINR, the solves must be finer than the gap. */
const FIRST_TOLERANCE = 2e-7;
const LAST_TOLERANCE = 1e-11;
/** After this many solves, every other one halves the bracket. */
const PATIENCE = 8;
const MAX_SOLVES = 80;

const certificate = new Certificate();
let trial = createDesign(0);

export class RelayPowerSearch {
  /** No design reaches the target on less. */
  lower: number;
  /** The least power that has reached it. */
  private upper = Infinity;
  /** The last two solves. */
  private last = { power: NaN, sinr: NaN };
  private beforeLast = this.last;
  private readonly task: Task;

  constructor(
    private readonly problem: PackedProblem,
    private readonly target: number,
    private readonly design: FactoredDesign,
  ) {
    const cap = sinrCap(problem);
    this.task = {
      problem: { ...problem },
      sourcePower: largestSourcePower(problem),
      caps: new Float64Array(problem.eavesdroppers).fill(cap),
      combining: 'selection',
      cap,
      tolerance: FIRST_TOLERANCE,
    };
    this.lower = this.matchedPower(target);
    if (trial.antennas !== problem.antennas) trial = createDesign(problem.antennas);
  }

  run(): Status {
    const budget = this.problem.relayPowerMax;
    silence(this.design);
    let power = this.matchedPower(this.target * (1 + 2 * HAIR));
    for (let solves = 1; solves <= MAX_SOLVES; solves++) {
      if (this.lower > budget && this.upper === Infinity) return 'not-applicable';
      const bound = this.solve(Math.min(power, budget));
      const isReached = this.upper < Infinity;
      if (isReached && this.upper <= this.lower * (1 + GAP)) return 'optimal';
      // At κ = 1 the SINR may approach the target as the power grows, too closely to tell them apart.
      const isOutOfReach = power >= budget && bound <= this.target * (1 + GAP);
      if (isOutOfReach && !isReached) return 'not-applicable';
      power = this.nextPower(solves >= PATIENCE && solves % 2 === 0);
    }
    return 'fallback';
  }

  /** What the beam along h2 needs for this SINR, or Infinity if the first hop forbids it. */
  private matchedPower(sinr: number): number {
    const { problem, task } = this;
    if (!(firstHopSinr(problem, task.sourcePower) > sinr)) return Infinity;
    const forwarded = forwardedNoise(problem, task.sourcePower);
    return (
      (problem.relayPowerMax * (1 + forwarded) * lastHopNoise(problem)) / (1 / sinr - forwarded)
    );
  }

  /** Narrows the bracket, and returns the bound on the SINR at this power. */
  private solve(power: number): number {
    const { task, target } = this;
    task.problem.relayPowerMax = power;
    const { sinr, bound, hasCertificate } = solveAtPower(task, trial, certificate);
    task.warm = true;
    [this.beforeLast, this.last] = [this.last, { power, sinr }];
    if (bound < target) this.lower = Math.max(this.lower, power);
    if (hasCertificate) {
      const forwarded = forwardedNoise(task.problem, task.sourcePower);
      const threats = task.caps.map((cap) => 1 / cap - forwarded);
      this.lower = Math.max(
        this.lower,
        power * certificate.leastBudget(forwarded, threats, target),
      );
    }
    if (sinr >= target * (1 + HAIR)) {
      this.upper = power;
      copyDesign(trial, this.design);
    } else if (bound >= target) {
      task.tolerance = Math.max(task.tolerance / 10, LAST_TOLERANCE);
    }
    return bound;
  }

  /** The secant is taken in reciprocals, where the matched beam's curve is a line. */
  private nextPower(bisects: boolean): number {
    const { last, beforeLast, lower, upper } = this;
    const slope = (1 / last.power - 1 / beforeLast.power) / (1 / last.sinr - 1 / beforeLast.sinr);
    const reciprocal = 1 / last.power + slope * (1 / this.target - 1 / last.sinr);
    const secant = Number.isNaN(reciprocal) ? lower : (1 + 0.3 * GAP) / Math.max(reciprocal, 0);
    const guess = bisects || secant > upper * (1 + GAP) ? Math.sqrt(lower * upper) : secant;
    return Math.max(Math.min(guess, upper / (1 + 0.9 * GAP)), lower * (1 + 0.9 * GAP));
  }
}
