import type { FactoredDesign } from '../../design.js';
import type { PackedProblem } from '../../problem.js';
import { solveOptimal } from '../../schemes/optimal.js';
import { largestWithin } from './largest-within.js';
import type { Source } from './source.js';

/** P(‖w‖² > x) for n unit complex normals. */
function gammaTail(n: number, x: number): number {
  let sum = 0;
  for (let j = 0, logTerm = -x; j < n; logTerm += Math.log(x / ++j)) sum += Math.exp(logTerm);
  return sum;
}

let last = { antennas: 0, tail: 0, square: 0 };

/** The squared radius that a white error of unit variance passes with this chance. */
function squaredRadius(antennas: number, tail: number): number {
  if (last.antennas !== antennas || last.tail !== tail) {
    const inverse = largestWithin(
      (x) => gammaTail(antennas, 1 / x),
      tail,
      1e-9,
      1e30,
      1 / antennas,
    );
    last = { antennas, tail, square: 1 / inverse };
  }
  return last.square;
}

/**
 * The optimum on balls that share the risk equally. Slot 1 has its exact risk in place of its discs,
 * which can only allow more power. Correlated errors get the ball of white ones, which is smaller.
 */
export function solveOnBalls(
  problem: PackedProblem,
  limit: number,
  source: Source,
  design: FactoredDesign,
): void {
  const { antennas, eavesdroppers, protocol, variance2 } = problem;
  const logSafe = Math.log1p(-limit) / protocol.slots;
  const square = squaredRadius(antennas, -Math.expm1(logSafe / eavesdroppers));
  const isExact = variance2.every((variance) => variance === 0);
  solveOptimal(
    {
      ...problem,
      eps1: new Float64Array(eavesdroppers),
      eps2: variance2.map((variance) => variance * square),
      sourcePowerMax: source.powerFor(isExact ? limit : -Math.expm1(logSafe)),
    },
    design,
  );
}
