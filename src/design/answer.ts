/** Designs and verdicts as users get them. */
import type { Complex } from '../math/complex.js';
import type { Values } from '../keys/key.js';
import { type AnyDesign, createDesign, type Design, unpackDesign } from './design.js';
import { factorize } from './from-matrices.js';
import { type AnyProblem, type Combining, packProblem, type Problem } from './problem.js';
import { type Protocol, rateOf } from './protocols/protocol.js';
import { type SchemeName, solverOf } from './schemes/list.js';
import type { Status } from './schemes/scheme.js';
import { inspect, verify, type WorstCase } from './verifier/verifier.js';

export interface Answer extends Design {
  scheme: SchemeName;
  status: Status;
  /** At the destination, linear. */
  sinr: number;
  /** No design that meets the scheme's constraints does better. Null without a certificate. */
  sinrUpperBound: number | null;
  relayPower: number;
  /** Per eavesdropper, in bit/s/Hz: the most over its regions, if it selects its better slot. */
  worstCaseLeakage: number[];
  /** The same if it adds both slots. */
  worstCaseLeakageMrc: number[];
}

export interface Judgement {
  /** `feasible` if it keeps to both budgets and to the cap. */
  status: 'feasible' | 'infeasible';
  withinPower: boolean;
  withinCap: boolean;
  sourcePower: number;
  relayPower: number;
  sinr: number;
  leakageCap: number;
  worstCaseLeakage: number[];
  worstCaseLeakageMrc: number[];
  /** Per eavesdropper, the channels in its regions that attain its worst case in each slot. */
  worstCaseChannels: { g1: Complex; g2: Complex[] }[];
  optimalSinr: number;
  sinrUpperBound: number;
  /** 1 − sinr / optimalSinr. An infeasible design can have a negative gap. */
  gap: number;
}

function leakages(
  protocol: Protocol,
  worst: WorstCase[],
): Pick<Answer, 'worstCaseLeakage' | 'worstCaseLeakageMrc'> {
  return {
    worstCaseLeakage: worst.map((each) =>
      rateOf(protocol, Math.max(each.sinrDirect, each.sinrRelayed)),
    ),
    worstCaseLeakageMrc: worst.map((each) => rateOf(protocol, each.sinrDirect + each.sinrRelayed)),
  };
}

/** The answer to a problem of any protocol: under `decode` and `direct` it has `beam` in place of `W`. */
export type AnyAnswer = Omit<Answer, keyof Design> & AnyDesign;

/** With an array, an eavesdropper's g1 is a list and its g2 a list of rows. `direct` has no g1. */
export interface AnyChannels {
  g1?: Complex | Complex[];
  g2: Complex[] | Complex[][];
}

export interface AnyJudgement extends Omit<Judgement, 'worstCaseChannels'> {
  worstCaseChannels: AnyChannels[];
}

export interface JudgeOptions {
  /** The share by which a budget, or the cap on SINR, may be passed. */
  tolerance?: number;
  /** What the cap must hold against. Default: selection. */
  combining?: Combining;
}

export function answerProblem(problem: Problem, scheme: SchemeName, parameters?: Values): Answer;
export function answerProblem(
  problem: AnyProblem,
  scheme: SchemeName,
  parameters?: Values,
): AnyAnswer;
export function answerProblem(
  problem: AnyProblem,
  scheme: SchemeName,
  parameters?: Values,
): AnyAnswer {
  const packed = packProblem(problem);
  const design = createDesign(packed.antennas);
  const { status, sinrUpperBound } = solverOf(scheme, parameters)(packed, design);
  const { sinr, relayPower, worst } = verify(packed, design);
  const bound = Number.isFinite(sinrUpperBound) ? sinrUpperBound : null;
  return {
    scheme,
    status,
    ...unpackDesign(design, packed.protocol),
    sinr,
    sinrUpperBound: bound,
    relayPower,
    ...leakages(packed.protocol, worst),
  };
}

export function judgeDesign(
  problem: Problem,
  design: Design,
  options?: JudgeOptions | number,
): Judgement;
export function judgeDesign(
  problem: AnyProblem,
  design: AnyDesign,
  options?: JudgeOptions,
): AnyJudgement;
export function judgeDesign(
  problem: AnyProblem,
  design: AnyDesign,
  options: JudgeOptions | number = {},
): AnyJudgement {
  const { tolerance, combining }: JudgeOptions =
    typeof options === 'number' ? { tolerance: options } : options;
  const packed = packProblem(problem);
  const factored = createDesign(packed.antennas);
  const { sinrUpperBound } = solverOf('optimal')(packed, factored);
  const optimalSinr = inspect(packed, factored).sinr();
  factorize(design, factored, problem.relayPowerMax, tolerance);
  const { sinr, relayPower, withinPower, withinCap, worst } = verify(
    packed,
    factored,
    tolerance,
    combining,
  );
  return {
    status: withinPower && withinCap ? 'feasible' : 'infeasible',
    withinPower,
    withinCap,
    sourcePower: factored.sourcePower,
    relayPower,
    sinr,
    leakageCap: problem.kappa * problem.rate,
    ...leakages(packed.protocol, worst),
    worstCaseChannels: worst.map(({ g1, g2 }) => ({ g1, g2 })),
    optimalSinr,
    sinrUpperBound,
    gap: optimalSinr > 0 ? 1 - sinr / optimalSinr : 0,
  };
}
