import type { Channels } from '../../design/channels.js';
import type { PackedProblem } from '../../design/problem.js';
import type { KeyedStream } from '../../math/random.js';

/** What the relay knows of the eavesdroppers' channels. */
export interface Knowledge {
  startEpisode(stream: KeyedStream): void;
  /** Called with each block's fresh draw. It may add the estimation error to `channels`. */
  beginBlock(block: number, channels: Channels): void;
  /** The time for eavesdropper k's beacon has come. `channels` is undefined if it is not there. */
  beacon?(k: number, block: number, channels: Channels | undefined): void;
  /** The block in which the relay last learnt of eavesdropper k, or −1 if it knows of none. */
  learntIn(k: number, present: boolean): number;
  /** Writes k's estimate and radii for use in `block` to place `slot` of the problem. */
  describe(k: number, block: number, problem: PackedProblem, slot: number): void;
}
