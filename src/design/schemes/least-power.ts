/**
 * The least power of the array with which the destination reaches its rate under the cap. Each
 * solve's certificate gives a lower bound on that power, and the next solve is made just above it.
 * That is Newton's method from below, and it also proves when a rate is out of reach.
 */
import { type FactoredDesign, silence } from '../design.js';
import { firstHopSinr } from '../first-slot.js';
import { largestSourcePower, type PackedProblem, sinrCap } from '../problem.js';
import { sinrFor } from '../protocols/protocol.js';
import { forwardedNoise, lastHopNoise } from '../searches/matched-beam.js';
import { Certificate } from '../solver/certificate.js';
import { solveAtPower, type Task } from '../solver/fixed-power.js';
import { defineScheme, type Outcome, type Solve, type Status } from './scheme.js';

/** The power lies within this share of its lower bound. */
const GAP = 1e-6;
/** The SINR passes its target by this share, so that rounding makes no outage. */
const HAIR = 1e-11;
/** Where more power buys little SINR, the solves must be finer than the gap. */
const FIRST_TOLERANCE = 2e-7;
const LAST_TOLERANCE = 1e-11;
const MAX_SOLVES = 100;

const certificate = new Certificate();

function outcome(status: Status, lowerBound: number): Outcome {
  const relayPowerLowerBound = lowerBound < Infinity ? lowerBound : null;
  return { status, sinrUpperBound: NaN, objective: { relayPowerLowerBound } };
}

/** The power that the beam along h2 needs for this SINR, or Infinity if the first hop forbids it. */
function matchedPower(problem: PackedProblem, sourcePower: number, sinr: number): number {
  if (!(firstHopSinr(problem, sourcePower) > sinr)) return Infinity;
  const floor = forwardedNoise(problem, sourcePower);
  return (problem.relayPowerMax * (1 + floor) * lastHopNoise(problem)) / (1 / sinr - floor);
}

function raisePower(task: Task, target: number, design: FactoredDesign): Outcome {
  const { problem, sourcePower, caps } = task;
  const budget = problem.relayPowerMax;
  const floor = forwardedNoise(problem, sourcePower);
  const threats = caps.map((cap) => 1 / cap - floor);
  let lower = matchedPower(problem, sourcePower, target);
  let power = matchedPower(problem, sourcePower, target * (1 + 2 * HAIR));
  for (let solves = 0, leap = GAP; solves < MAX_SOLVES && lower <= budget; solves++) {
    power = problem.relayPowerMax = Math.min(power, budget);
    task.warm = solves > 0;
    const { sinr, hasCertificate } = solveAtPower(task, design, certificate);
    const isCertified = power <= lower * (1 + GAP);
    if (sinr >= target * (1 + HAIR)) return outcome(isCertified ? 'optimal' : 'fallback', lower);
    if (hasCertificate) {
      lower = Math.max(lower, power * certificate.leastBudget(floor, threats, target));
    }
    const next = lower * (1 + 0.9 * GAP);
    if (next > power * (1 + 0.2 * GAP) && power < budget) power = next;
    else if (task.tolerance > LAST_TOLERANCE) task.tolerance /= 10;
    else if (power < budget) power *= 1 + (leap *= 4);
    else break;
  }
  silence(design);
  return outcome(lower * (1 + GAP) > budget ? 'not-applicable' : 'fallback', lower);
}

const solve: Solve = (problem, design) => {
  const cap = sinrCap(problem);
  const task: Task = {
    problem: { ...problem },
    sourcePower: largestSourcePower(problem),
    caps: new Float64Array(problem.eavesdroppers).fill(cap),
    combining: 'selection',
    cap,
    tolerance: FIRST_TOLERANCE,
  };
  return raisePower(task, sinrFor(problem.protocol, problem.rate), design);
};

export const leastPower = defineScheme({
  name: 'least-power',
  summary: "The array's least power with which the destination reaches its rate and the cap holds",
  parameters: {},
  guarantee: 'selection',
  certified: true,
  silence: {
    reason: 'since no design reaches the rate under the cap and the budget',
    outage: true,
  },
  refuses: ({ roughOwnChannels }) =>
    roughOwnChannels
      ? 'expected a relay that knows h1 and h2 exactly (least-power aims at the rate itself, so an error on them would often be an outage), got estimates'
      : undefined,
  create: () => solve,
});
