import type { Knowledge } from '../channel/knowledge/knowledge.js';
import { eachEavesdropper } from '../channel/settings.js';
import type { Channels } from '../design/channels.js';
import { createProblem, type PackedProblem } from '../design/problem.js';
import { copyEntries } from '../math/complex.js';
import type { LinkSettings } from './settings.js';

export function emptyProblem(settings: LinkSettings): PackedProblem {
  const { source, relay, destination, eavesdroppers, kappa } = settings;
  const problem = createProblem(relay.antennas, new Array<number>(eavesdroppers.count).fill(1), {
    sourcePowerMax: source.power,
    relayPowerMax: relay.power,
    relayNoise: relay.noise,
    destinationNoise: destination.noise,
    rate: source.rate,
    kappa,
  });
  problem.noise.set(eachEavesdropper(settings).map(({ noise }) => noise));
  return problem;
}

/** What the relay knew at the start of one block. A design rests on it until it has been used. */
export class Snapshot {
  /** Holds the known eavesdroppers only. */
  readonly problem: PackedProblem;
  /** For `perfect-csi`: the true channels of every eavesdropper that was present. */
  readonly genieProblem?: PackedProblem;
  /** Per eavesdropper: its place in `problem`, or −1 if unknown. */
  readonly slot: Int32Array;
  /** Per known eavesdropper: the block in which its estimate was taken. */
  readonly learntIn: Float64Array;
  private readonly noise: Float64Array;

  constructor(settings: LinkSettings) {
    this.problem = emptyProblem(settings);
    if (settings.schemes.includes('perfect-csi')) this.genieProblem = emptyProblem(settings);
    this.noise = this.problem.noise.slice();
    this.slot = new Int32Array(this.noise.length);
    this.learntIn = new Float64Array(this.noise.length);
  }

  /** @param usedIn The block that will use the design, to which tracked estimates are predicted. */
  take(channels: Channels, present: boolean[], knowledge: Knowledge, usedIn: number): void {
    const { problem, slot, learntIn } = this;
    problem.h1.set(channels.h1);
    problem.h2.set(channels.h2);
    let known = 0;
    for (let k = 0; k < present.length; k++) {
      learntIn[k] = knowledge.learntIn(k, present[k]);
      slot[k] = learntIn[k] < 0 ? -1 : known++;
      if (slot[k] < 0) continue;
      knowledge.describe(k, usedIn, problem, slot[k]);
      problem.noise[slot[k]] = this.noise[k];
    }
    problem.eavesdroppers = known;
    if (this.genieProblem) this.reveal(channels, present, this.genieProblem);
  }

  private reveal(channels: Channels, present: boolean[], problem: PackedProblem): void {
    const n = channels.antennas;
    problem.h1.set(channels.h1);
    problem.h2.set(channels.h2);
    problem.eavesdroppers = 0;
    for (let k = 0; k < present.length; k++) {
      if (!present[k]) continue;
      const at = problem.eavesdroppers++;
      copyEntries(channels.g1, k, problem.g1, at, 1);
      copyEntries(channels.g2, k * n, problem.g2, at * n, n);
      problem.noise[at] = this.noise[k];
    }
  }
}
