/** The best design for a given source power and given caps on slot 2. */
import type { Certificate } from './certificate.js';
import { copyDesign, createDesign, type FactoredDesign, silence } from '../design.js';
import type { Combining, PackedProblem } from '../problem.js';
import { ReducedProgram } from './reduced.js';
import { scaleBack } from '../repair.js';
import { inspect } from '../verifier/verifier.js';

export interface Task {
  problem: PackedProblem;
  sourcePower: number;
  /** Each eavesdropper's cap on its SINR in slot 2. Under `colluding` all are the pool's cap. */
  caps: Float64Array;
  combining?: Combining;
  /** The cap on both slots, which the verifier holds the design to. */
  cap?: number;
  /** Superseded by `combining`. */
  addsSlots?: boolean;
  /** The bound may exceed the SINR by this share. */
  tolerance: number;
  /** False skips the verifier, for the trials of a search. */
  verified?: boolean;
  /** Starts from the last solve, which must belong to the same search in the same block. */
  warm?: boolean;
}

export interface Attainment {
  /** In slot 2, whatever the first hop allows. */
  sinr: number;
  bound: number;
  /** False after a closed form, which leaves the certificate untouched. */
  hasCertificate: boolean;
}

/** Each retry starts deeper inside the cones and takes shorter steps. */
const CAUTIONS = [1, 3, 10, 40];
/** The gap at which a design shows which eavesdroppers matter. */
const ROUGH = 0.03;
/** An eavesdropper this near its cap under a rough design is likely to matter. */
const NEAR = 0.9;

let shared: ReducedProgram | undefined;

/** The kernel keeps nothing between solves, so one instance serves the whole thread. */
export function reducedProgram(): ReducedProgram {
  return (shared ??= new ReducedProgram());
}

export function solveAtPower(
  task: Task,
  design: FactoredDesign,
  certificate: Certificate,
): Attainment {
  const { problem } = task;
  const program = reducedProgram();
  if (!program.load(problem, task.sourcePower, task.caps)) {
    silence(design);
    design.sourcePower = task.sourcePower;
    return { sinr: 0, bound: 0, hasCertificate: false };
  }
  const result = { sinr: 0, bound: program.matchedSinr, hasCertificate: false };
  if (program.matchedBeamIsSafe) {
    program.writeMatchedBeam(design);
    result.sinr = settle(task, design, program.matchedSinr);
  } else {
    chooseFirstThreats(program);
    solveProgram(program, task, design, certificate, result);
  }
  result.bound = roundedUpBound(result.bound, result.sinr);
  return result;
}

/** Has the verifier scale the design back to the limits, and returns its SINR. */
function settle(task: Task, design: FactoredDesign, expected: number): number {
  if (task.verified === false && expected > 0) return expected;
  return scaleBack(task.problem, design, task.addsSlots ?? task.combining, task.cap);
}

/** A bound and an SINR that meets it come from different formulas, and may cross by rounding. */
export function roundedUpBound(bound: number, sinr: number): number {
  return sinr > bound && sinr < bound * (1 + 1e-9) ? sinr : bound;
}

export function isCertified(
  { sinr, bound }: Omit<Attainment, 'hasCertificate'>,
  tolerance: number,
): boolean {
  return sinr <= bound && bound <= sinr * (1 + tolerance);
}

/** Few of many eavesdroppers ever bind, so the kernel starts with the most exposed. */
function chooseFirstThreats({ held, threats, exposure, problem }: ReducedProgram): void {
  held.length = 0;
  for (const k of threats) held.push(k);
  if (held.length <= 4 * problem.antennas) return;
  held.sort((a, b) => exposure[b] - exposure[a]);
  held.length = 2 * problem.antennas;
}

/** If the iterate lets an eavesdropper that is not held pass its cap, adds the worst few. */
function addThreats(
  program: ReducedProgram,
  { problem, caps }: Task,
  trial: FactoredDesign,
): boolean {
  const { held, threats, exposure } = program;
  if (held.length === threats.length) return false;
  program.writeIterate(0, 0, trial);
  const inspection = inspect(problem, trial);
  const others = threats.filter((k) => !held.includes(k));
  for (const k of others) exposure[k] = inspection.sinrRelayed(k, NEAR * caps[k]) / caps[k];
  others.sort((a, b) => exposure[b] - exposure[a]);
  if (exposure[others[0]] <= 1) return false;
  held.push(...others.slice(0, 2 * problem.antennas).filter((k) => exposure[k] > NEAR));
  return true;
}

/** Follows the central path until the certificate is tight, or rounding stops it. Returns the bound. */
function followPath(
  program: ReducedProgram,
  task: Task,
  caution: number,
  trial: FactoredDesign,
  certificate: Certificate,
): number {
  const { exports } = program.kernel;
  const { floor, threat, held, threats } = program;
  const goal = 0.5 * task.tolerance;
  for (;;) {
    program.hold();
    if (!exports.start(program.eta, program.destinationNoise, caution)) return Infinity;
    let moving = held.length === threats.length || exports.follow(ROUGH, floor, caution);
    if (addThreats(program, task, trial)) continue;
    let bound = Infinity;
    do {
      moving &&= exports.follow(0.9 * goal, floor, caution);
      bound = Math.min(bound, certificate.read(program).bound(floor, threat));
    } while (moving && bound * (floor + exports.objective()) > 1 + goal);
    if (!addThreats(program, task, trial)) return bound;
  }
}

function solveProgram(
  program: ReducedProgram,
  task: Task,
  design: FactoredDesign,
  certificate: Certificate,
  result: Attainment,
): void {
  const { problem, tolerance } = task;
  const trial = trialDesign(problem.antennas);
  const offer = (negligible: number, backOff: number): boolean => {
    program.writeIterate(negligible, backOff, trial);
    const sinr = settle(task, trial, 0);
    if (sinr > result.sinr) {
      result.sinr = sinr;
      copyDesign(trial, design);
    }
    return result.bound <= result.sinr * (1 + 0.98 * tolerance);
  };
  silence(design);
  result.hasCertificate = true;
  for (const caution of CAUTIONS) {
    result.bound = Math.min(result.bound, followPath(program, task, caution, trial, certificate));
    // An interior point has noise in every direction. Without the idle ones, symbols cost less.
    if (offer(tolerance, 0.3 * tolerance) || offer(0, 0)) return;
  }
}

let spare: FactoredDesign | undefined;

function trialDesign(antennas: number): FactoredDesign {
  if (spare?.antennas !== antennas) spare = createDesign(antennas);
  return spare;
}
