import { binary } from './generated/relay.js';
import { instantiate } from './instantiate.js';

interface Global {
  value: number;
}

/** See assembly/relay/. Addresses count bytes, and a boolean is 0 or 1. */
interface Exports {
  findBasis(antennas: number, eavesdroppers: number): number;
  layOut(dimension: number, eavesdroppers: number): void;
  start(eta: number, destinationNoise: number, caution: number): number;
  follow(tolerance: number, floor: number, caution: number): number;
  objective(): number;
  powerScale(): number;
  factorMultiplier(block: number): number;
  writeAnswer(antennas: number, eta: number, lambda: number, negligible: number): number;
  lambda: Global;
  iterations: Global;
  channels: Global;
  answer: Global;
  blocks: Global;
  coordinates: Global;
  BLOCK_BYTES: Global;
  COORDINATES: Global;
}

/** The optimizer's kernel. Places count doubles in `heap`. */
export class RelayKernel {
  readonly exports = instantiate<Exports>(binary);
  readonly heap = new Float64Array(this.exports.memory.buffer);
  readonly channels = this.exports.channels.value / 8;
  readonly answer = this.exports.answer.value / 8;
  private readonly blocks = this.exports.blocks.value / 8;
  private readonly blockSize = this.exports.BLOCK_BYTES.value / 8;
  private readonly coordinates = this.exports.coordinates.value / 8;
  private readonly coordinatesSize = 2 * this.exports.COORDINATES.value;

  /** Block 0 is the relay's own, so eavesdroppers count from 1. */
  setBlock(block: number, threat: number, noise: number, radius: number): void {
    const at = this.blocks + block * this.blockSize;
    this.heap[at] = threat;
    this.heap[at + 1] = noise;
    this.heap[at + 2] = radius;
  }

  coordinatesOf(block: number): number {
    return this.coordinates + block * this.coordinatesSize;
  }
}
