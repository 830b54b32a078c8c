/** What the source's slot gives the relay and the eavesdroppers, per unit of source power. */
import { normSquared } from '../math/complex.js';
import {
  type Combining,
  firstSlotReach,
  largestSourcePower,
  type PackedProblem,
} from './problem.js';

/** β/p = ‖h1‖²/σ_R². Infinite without a first slot, where the array has the message itself. */
export function firstHopGain({ protocol, h1, antennas, relayNoise }: PackedProblem): number {
  return protocol.slots > 1 ? normSquared(h1, 0, antennas) / relayNoise : Infinity;
}

/** β, which no SINR at the destination can pass. */
export function firstHopSinr(problem: PackedProblem, sourcePower: number): number {
  return problem.protocol.slots > 1 ? sourcePower * firstHopGain(problem) : Infinity;
}

/** Eavesdropper k's highest SINR in slot 1, over p. */
export function leakGain(problem: PackedProblem, k: number): number {
  return firstSlotReach(problem, k) ** 2 / problem.noise[k];
}

/** The same for all eavesdroppers as one. */
export function pooledLeakGain(problem: PackedProblem): number {
  let sum = 0;
  for (let k = 0; k < problem.eavesdroppers; k++) sum += leakGain(problem, k);
  return sum;
}

/** The source power at which slot 1 alone reaches the cap, or the source's budget. */
export function sourcePowerLimit(
  problem: PackedProblem,
  combining: Combining,
  cap: number,
): number {
  if (combining !== 'colluding') return largestSourcePower(problem, cap);
  const gain = pooledLeakGain(problem);
  return gain > 0 ? Math.min(problem.sourcePowerMax, cap / gain) : problem.sourcePowerMax;
}
