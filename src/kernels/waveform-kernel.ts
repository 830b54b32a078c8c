import { binary } from './generated/waveform.js';
import { instantiate } from './instantiate.js';

/** See assembly/waveform/chain.ts. Addresses count bytes. */
interface Exports {
  seed: { value: number };
  rowBytes: { value: number };
  freeMemory(): number;
  setSizes(n: number, k: number, beams: number, jammers: number, combiners: number): void;
  transmit(symbols: number, bits: number, taps: number, sums: number, rows: number): number;
  drawRows(stream: number, rows: number, count: number): void;
}

/** Doubles in one stream's record: the class Sums of assembly/waveform/receiver.ts. */
export const SUMS_PER_STREAM = 8;
const PAGE_BYTES = 65536;

/** An instance of the waveform kernel, with room for any link up to the given size. */
export class WaveformKernel {
  readonly exports: Exports;
  readonly seed: Uint32Array;
  readonly rows: Float32Array;
  readonly sums: Float64Array;
  readonly taps: Float32Array;

  constructor(n: number, k: number) {
    const exports = instantiate<Exports>(binary);
    const streams = 1 + 3 * k;
    const rowFloats = ((2 + 2 * n + streams) * exports.rowBytes.value) / 4;
    // The beam, the receivers of slot 2, those of slot 1, and the combiners.
    const tapFloats = 2 * (2 + n + (1 + k) * (2 + 2 * n) + 2 * k + 3 * k);
    const rowsAt = exports.freeMemory();
    const sumsAt = rowsAt + 4 * rowFloats;
    const tapsAt = sumsAt + 8 * SUMS_PER_STREAM * streams;
    // The spare page also covers the kernel's reading a few taps ahead.
    exports.memory.grow(Math.ceil((tapsAt + 4 * tapFloats) / PAGE_BYTES) + 1);
    const { buffer } = exports.memory;
    this.exports = exports;
    this.seed = new Uint32Array(buffer, exports.seed.value, 4);
    this.rows = new Float32Array(buffer, rowsAt, rowFloats);
    this.sums = new Float64Array(buffer, sumsAt, SUMS_PER_STREAM * streams);
    this.taps = new Float32Array(buffer, tapsAt, tapFloats);
  }
}
