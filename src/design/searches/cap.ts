/** The cap γ whose optimum has the highest secrecy rate, by a best-first branch and bound. */
import { copyDesign, createDesign, type FactoredDesign, silence } from '../design.js';
import { firstHopSinr, leakGain } from '../first-slot.js';
import { largestSourcePower, type PackedProblem } from '../problem.js';
import { Certificate } from '../solver/certificate.js';
import { solveAtPower, type Task } from '../solver/fixed-power.js';
import { forwardedNoise, lastHopNoise, matchedSinr } from './matched-beam.js';
import { advantage, type Peak, peakBetween, type Probe } from './secrecy-bound.js';

// Shares of the gap that the search may leave:
/** It ends when no range promises more than this beyond the best trial. */
const SETTLED = 0.9;
/** What a trial may fall short of its own bound. */
const TRIAL = 0.15;
/** The leakage of the lowest cap that is tried. */
const LOWEST = 0.2;

/** A cap is tried if it keeps this share of what its range promised. Otherwise the range is split. */
const WORTH_TRYING = 0.7;
/**
 * Caps near 0 are slow to solve, and their certificates say little of others. So the search comes
 * down to the lowest cap by this factor a solve, from the first cap on.
 */
const DESCENT = 30;
const FIRST_CAP = 0.5;
const MAX_SOLVES = 100;
const MAX_STEPS = 3000;

interface Range {
  from: Probe;
  to: Probe;
  peak: Peak;
}

const certificates: Certificate[] = [];
let trial = createDesign(0);

export class CapSearch {
  /** Of the best trial, which is left in the design unverified. 0 for silence. */
  bestCap = 0;
  solves = 0;
  private best = 0;
  private certified = 0;
  /** The next cap on the way down. */
  private descent = FIRST_CAP;
  private readonly caps: Float64Array;
  private readonly threats: Float64Array;

  /** @param gap In nats of one slot, like every advantage here. */
  constructor(
    private readonly problem: PackedProblem,
    private readonly design: FactoredDesign,
    private readonly gap: number,
  ) {
    this.caps = new Float64Array(problem.eavesdroppers);
    this.threats = new Float64Array(problem.eavesdroppers);
    if (trial.antennas !== problem.antennas) trial = createDesign(problem.antennas);
  }

  /** Returns a bound on the advantage of every design. */
  run(): number {
    const { problem, gap } = this;
    silence(this.design);
    const lowestCap = LOWEST * gap;
    // A cap above the highest SINR leaves no secrecy.
    const highestCap = matchedSinr(problem, problem.sourcePowerMax);
    if (!(highestCap > lowestCap)) return Math.log1p(highestCap);
    const ends = [highestCap, this.kink(), lowestCap]
      .filter((cap) => cap <= highestCap && cap >= lowestCap)
      .map((cap) => this.probe(1 / cap));
    const ranges = ends.slice(1).map((to, i) => this.range(ends[i], to));
    const last = ends[ends.length - 1];

    for (let step = 0; ; step++) {
      const top = this.mostPromising(ranges);
      // No lower cap has a higher SINR than the lowest that is tried.
      const below = Math.log1p(1 / Math.max(...this.update(last).costs));
      const bound = Math.max(top.peak.advantage, below, 0);
      const isSpent = this.solves === MAX_SOLVES || step === MAX_STEPS;
      if (bound <= this.best + SETTLED * gap || isSpent) return bound;
      if (top.peak.advantage <= this.best + SETTLED * gap) this.descend();
      else this.refine(top, ranges, last);
    }
  }

  /** The cap from which on slot 1 allows the source its whole budget. */
  private kink(): number {
    const { problem } = this;
    let gain = 0;
    for (let k = 0; k < problem.eavesdroppers; k++) gain = Math.max(gain, leakGain(problem, k));
    return gain * problem.sourcePowerMax;
  }

  /** Peaks only fall as certificates come in, so only the highest must be brought up to date. */
  private mostPromising(ranges: Range[]): Range {
    for (;;) {
      let top = ranges[0];
      for (const range of ranges) if (range.peak.advantage > top.peak.advantage) top = range;
      const peak = peakBetween(this.update(top.from), this.update(top.to));
      if (!(peak.advantage < top.peak.advantage)) return top;
      top.peak = peak;
    }
  }

  /** Solves at the range's peak if the bounds are high there too, and splits it if its chords are loose. */
  private refine(range: Range, ranges: Range[], last: Probe): void {
    const { from, to, peak } = range;
    const isInside = peak.y > from.y && peak.y < to.y;
    const atPeak = isInside ? this.probe(peak.y) : peak.y <= from.y ? from : to;
    const promise = advantage(atPeak.y, Math.max(...atPeak.costs)) - this.best;
    const isWorthTrying = promise > WORTH_TRYING * (peak.advantage - this.best);
    if (isWorthTrying && atPeak === last) return this.descend();
    if (isWorthTrying) this.solve(1 / atPeak.y);
    const middle = isWorthTrying && isInside ? atPeak : this.probe(Math.sqrt(from.y * to.y));
    ranges[ranges.indexOf(range)] = this.range(from, middle);
    ranges.push(this.range(middle, to));
  }

  private descend(): void {
    this.solve(Math.max(this.descent, LOWEST * this.gap));
  }

  private range(from: Probe, to: Probe): Range {
    return { from, to, peak: peakBetween(this.update(from), this.update(to)) };
  }

  private probe(y: number): Probe {
    const { problem } = this;
    const power = largestSourcePower(problem, 1 / y);
    const floor = forwardedNoise(problem, power);
    const matched = floor + (1 + floor) * lastHopNoise(problem);
    return this.update({ y, costs: [matched, 1 / firstHopSinr(problem, power)] });
  }

  /** Adds the two bounds of each certificate that the probe has not seen. */
  private update(probe: Probe): Probe {
    const { problem, threats } = this;
    const { y, costs } = probe;
    const seen = costs.length / 2 - 1;
    if (seen === this.certified) return probe;
    const floor = forwardedNoise(problem, largestSourcePower(problem, 1 / y));
    for (let k = 0; k < threats.length; k++) threats[k] = y - floor;
    for (let i = seen; i < this.certified; i++) {
      const certificate = certificates[i];
      costs.push(
        1 / certificate.dualBound(floor, threats),
        1 / certificate.alignedBound(floor, threats),
      );
    }
    return probe;
  }

  private solve(cap: number): void {
    const { problem, caps } = this;
    this.descent = Math.min(this.descent, cap / DESCENT);
    const sourcePower = largestSourcePower(problem, cap);
    const task: Task = {
      problem,
      sourcePower,
      caps: caps.fill(cap),
      combining: 'selection',
      cap,
      tolerance: TRIAL * this.gap,
      verified: false,
      warm: this.solves++ > 0,
    };
    const result = solveAtPower(task, trial, (certificates[this.certified] ??= new Certificate()));
    if (result.hasCertificate) this.certified++;
    const sinr = Math.min(result.sinr, firstHopSinr(problem, sourcePower));
    const reached = advantage(1 / cap, 1 / sinr);
    if (!(reached > this.best)) return;
    this.best = reached;
    this.bestCap = cap;
    copyDesign(trial, this.design);
  }
}
