import type { Knowledge } from '../channel/knowledge/knowledge.js';
import { FirstHopRegion, type OwnChannels } from '../channel/knowledge/own-channels.js';
import { allRows, type Channels, rowsOf } from '../design/channels.js';
import type { PackedProblem } from '../design/problem.js';
import { copyEntries, distanceSquared } from '../math/complex.js';
import { emptyProblem, type LinkSettings } from './settings.js';

/** What a scheme is given of a block. */
export interface Outlook {
  sees: 'regions' | 'truth' | 'law';
  /** If it designs on estimates of h1 and h2: the chance that h1 lies outside its region. */
  miss?: number;
}

/** The problem for one outlook, and the region that it assumes for h1. */
export interface View {
  outlook: Outlook;
  problem: PackedProblem;
  region?: FirstHopRegion;
}

/** All that a snapshot is taken of. */
export interface Scene {
  drawn: Channels;
  present: boolean[];
  knowledge: Knowledge;
  ownChannels?: OwnChannels;
  /** No eavesdropper hears the source, and the relay knows it. */
  unheardSource: boolean;
}

/** What the relay knew at the start of one block. A design rests on it until it has been used. */
export class Snapshot {
  /** One for each outlook. The first has the estimates and regions of the known eavesdroppers. */
  readonly views: View[];
  /** For the exact risk: the law of every eavesdropper's channels, known or not. */
  readonly laws?: PackedProblem;
  /** Per eavesdropper: its place in `problem`, or −1 if unknown. */
  readonly slot: Int32Array;
  /** Per known eavesdropper: the block in which its estimate was taken. */
  readonly learntIn: Float64Array;
  /** With every eavesdropper, and the true noises. */
  private readonly whole: PackedProblem;

  constructor(settings: LinkSettings, outlooks: Outlook[], withLaws: boolean) {
    this.whole = emptyProblem(settings);
    this.views = outlooks.map((outlook) => ({
      outlook,
      problem: emptyProblem(settings),
      region: outlook.miss === undefined ? undefined : new FirstHopRegion(this.whole.antennas),
    }));
    if (withLaws) this.laws = emptyProblem(settings);
    this.slot = new Int32Array(this.whole.eavesdroppers);
    this.learntIn = new Float64Array(this.whole.eavesdroppers);
  }

  get problem(): PackedProblem {
    return this.views[0].problem;
  }

  /** @param usedIn The block that will use the design, to which tracked estimates are predicted. */
  take(scene: Scene, usedIn: number): void {
    const { slot, learntIn, laws } = this;
    for (let k = 0, known = 0; k < slot.length; k++) {
      learntIn[k] = scene.knowledge.learntIn(k, scene.present[k]);
      slot[k] = learntIn[k] < 0 ? -1 : known++;
    }
    for (const view of this.views) this.fill(view, scene, usedIn);
    if (!laws) return;
    for (let k = 0; k < slot.length; k++) {
      scene.knowledge.describeLaw!(k, usedIn, slot[k] >= 0, laws, k);
      if (slot[k] >= 0) this.showVariances(laws, k);
    }
    if (scene.unheardSource) dropFirstSlot(laws);
  }

  private fill({ outlook, problem, region }: View, scene: Scene, usedIn: number): void {
    const { drawn, knowledge } = scene;
    const { sees, miss } = outlook;
    const n = drawn.antennas;
    if (problem.protocol.slots > 1) problem.h1.set(drawn.h1);
    problem.h2.set(drawn.h2);
    if (region) scene.ownChannels!.describe(problem, this.whole.destinationNoise, miss!, region);
    problem.eavesdroppers = 0;
    for (let k = 0; k < this.slot.length; k++) {
      if (sees === 'truth' ? !scene.present[k] : this.slot[k] < 0) continue;
      const at = problem.eavesdroppers++;
      const row = problem.firstRow[at];
      const rows = rowsOf(drawn, k);
      problem.firstRow[at + 1] = row + rows;
      problem.noise[at] = this.whole.noise[k];
      if (sees === 'truth') {
        copyEntries(drawn.g1, drawn.firstRow[k], problem.g1, row, rows);
        copyEntries(drawn.g2, drawn.firstRow[k] * n, problem.g2, row * n, rows * n);
        continue;
      }
      knowledge.describe(k, usedIn, problem, at);
      if (sees === 'law') knowledge.describeLaw!(k, usedIn, true, problem, at);
    }
    if (scene.unheardSource) dropFirstSlot(problem);
  }

  /** The problem that users see has the variances too, if its estimate is the mean that they belong to. */
  private showVariances(laws: PackedProblem, k: number): void {
    const { problem } = this;
    const [at, n] = [this.slot[k], laws.antennas];
    const isMean = distanceSquared(laws.g2, k * n, problem.g2, at * n, n) === 0;
    problem.variance1[at] = isMean ? laws.variance1[k] : NaN;
    problem.variance2[at] = isMean ? laws.variance2[k] : NaN;
    problem.covariance2[at] = laws.covariance2[k];
  }
}

export function dropFirstSlot(problem: PackedProblem): void {
  problem.g1.fill(0, 0, 2 * allRows(problem));
  problem.eps1.fill(0);
  problem.variance1.fill(0);
}
