import { binary } from './generated/waveform.js';
import { instantiate } from './instantiate.js';
import { STEP_WORDS } from './waveform-steps.js';

/** See assembly/waveform/chain.ts. Addresses count bytes. */
interface Exports {
  seed: { value: number };
  rowBytes: { value: number };
  freeMemory(): number;
  transmit(symbols: number, bits: number, firstStep: number, endOfSteps: number): void;
  drawRows(stream: number, rows: number, count: number): void;
}

/** Where each double stands in one stream's record: the class Sums of assembly/waveform/receiver.ts. */
export const SUMS = {
  firstGain: 0,
  correlation: 2,
  residual: 4,
  energy: 5,
  bitErrors: 6,
  length: 7,
} as const;
const PAGE_BYTES = 65536;

/** An instance of the waveform kernel, with room for so many rows, measured streams and steps. */
export class WaveformKernel {
  readonly exports: Exports;
  readonly seed: Uint32Array;
  readonly rows: Float32Array;
  readonly sums: Float64Array;
  /** The steps' words, as integers and as floats. */
  readonly stepIntegers: Int32Array;
  readonly stepFloats: Float32Array;

  constructor(rows: number, streams: number, steps: number) {
    const exports = instantiate<Exports>(binary);
    const rowsAt = exports.freeMemory();
    const sumsAt = rowsAt + rows * exports.rowBytes.value;
    const stepsAt = sumsAt + 8 * SUMS.length * streams;
    // The spare page also covers the kernel's reading a few taps ahead.
    exports.memory.grow(Math.ceil((stepsAt + 4 * STEP_WORDS * steps) / PAGE_BYTES) + 1);
    const { buffer } = exports.memory;
    this.exports = exports;
    this.seed = new Uint32Array(buffer, exports.seed.value, 4);
    this.rows = new Float32Array(buffer, rowsAt, (sumsAt - rowsAt) / 4);
    this.sums = new Float64Array(buffer, sumsAt, SUMS.length * streams);
    this.stepIntegers = new Int32Array(buffer, stepsAt, STEP_WORDS * steps);
    this.stepFloats = new Float32Array(buffer, stepsAt, STEP_WORDS * steps);
  }
}
