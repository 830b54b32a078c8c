import { SUMS, WaveformKernel } from '../../kernels/waveform-kernel.js';
import {
  COUNT_ERRORS,
  DECIDE,
  DRAW_NOISE,
  DRAW_SYMBOLS,
  LINK_STREAM,
  MEASURE,
  MIX,
  REFER,
  STEP_WORDS,
  TAP,
} from '../../kernels/waveform-steps.js';
import { estimateSinr } from './receiver.js';

/**
 * A block's signals, written down as steps for the kernel and then run. Each signal has a row of
 * samples. A new one is some calls of `add` and one of `mixInto`.
 *
 * Callers work in the user's units, which single precision could not hold. So each row is stored
 * divided by its own scale, and only gains near 1 reach the kernel.
 */
export class Steps {
  private readonly kernel: WaveformKernel;
  private readonly firstRowAt: number;
  private readonly rowBytes: number;
  private words = 0;
  private reference = -1;
  /** Per row: what a stored 1 stands for, and the complex gain with which it holds the symbol. */
  private readonly scales: Float64Array;
  private readonly symbolGains: Float64Array;

  // The sum in hand.
  private inputs = 0;
  private readonly inputRows: Int32Array;
  private readonly inputGains: Float64Array;
  /** The gain with which it holds the symbol so far. */
  readonly symbolGain = new Float64Array(2);

  constructor(rows: number, streams: number, steps: number) {
    this.kernel = new WaveformKernel(rows, streams, steps);
    this.firstRowAt = this.kernel.rows.byteOffset;
    this.rowBytes = this.kernel.exports.rowBytes.value;
    this.scales = new Float64Array(rows);
    this.symbolGains = new Float64Array(2 * rows);
    this.inputRows = new Int32Array(rows);
    this.inputGains = new Float64Array(2 * rows);
  }

  /** Starts a block, whose symbols of unit power go to this row. */
  start(row: number): void {
    this.words = 0;
    this.reference = -1;
    this.put(DRAW_SYMBOLS, row, 0, 0, 0);
    this.describe(row, 1, 1, 0);
  }

  /** Fills a row with noise of unit power. */
  drawNoise(row: number, stream: number): void {
    this.put(DRAW_NOISE, row, stream, 0, 0);
    this.describe(row, 1, 0, 0);
  }

  /** Adds (re + i·im) times a row to the sum in hand. */
  add(row: number, re: number, im: number): void {
    const { symbolGain, symbolGains, inputGains } = this;
    const input = this.inputs++;
    this.inputRows[input] = row;
    inputGains[2 * input] = re * this.scales[row];
    inputGains[2 * input + 1] = im * this.scales[row];
    symbolGain[0] += re * symbolGains[2 * row] - im * symbolGains[2 * row + 1];
    symbolGain[1] += re * symbolGains[2 * row + 1] + im * symbolGains[2 * row];
  }

  /** Puts the sum in hand into a row, with fresh thermal noise of this variance. */
  mixInto(row: number, noise = 0): void {
    const { inputs, inputRows, inputGains, symbolGain } = this;
    let power = noise;
    for (let i = 0; i < 2 * inputs; i++) power += inputGains[i] * inputGains[i];
    const scale = Math.sqrt(power);
    // A combiner whose weights are all zero passes its first input, so that noise is still measured.
    if (scale === 0) inputGains[0] = 1;
    const unit = scale === 0 ? 1 : 1 / scale;
    if (noise > 0) this.drawNoise(row, LINK_STREAM);
    this.put(MIX, row, inputs, Math.sqrt(noise) * unit, 0);
    for (let i = 0; i < inputs; i++) {
      this.put(TAP, inputRows[i], 0, inputGains[2 * i] * unit, inputGains[2 * i + 1] * unit);
    }
    this.describe(row, scale, symbolGain[0], symbolGain[1]);
    this.inputs = symbolGain[0] = symbolGain[1] = 0;
  }

  /** Replaces a row by the hard decisions on it. */
  decide(row: number): void {
    this.putWithGain(DECIDE, row, 0);
    this.describe(row, 1, 1, 0);
  }

  /** Estimates a row's SINR as this stream's, against the symbols in the row `reference`. */
  measure(stream: number, row: number, reference: number): void {
    if (reference !== this.reference) this.put(REFER, reference, 0, 0, 0);
    this.reference = reference;
    this.put(MEASURE, row, this.sumsAt(stream), 0, 0);
  }

  /** Counts a row's errors against the source's bits as this stream's. */
  countErrors(stream: number, row: number): void {
    this.putWithGain(COUNT_ERRORS, row, this.sumsAt(stream));
  }

  run(seed: Uint32Array, symbols: number, bits: number): void {
    const { kernel } = this;
    const first = kernel.stepIntegers.byteOffset;
    for (let i = 0; i < 4; i++) kernel.seed[i] = seed[i];
    kernel.exports.transmit(symbols, bits, first, first + 4 * this.words);
  }

  sinrOf(stream: number, symbols: number): number {
    return estimateSinr(this.kernel.sums, stream * SUMS.length, symbols);
  }

  bitErrorsOf(stream: number): number {
    return this.kernel.sums[stream * SUMS.length + SUMS.bitErrors];
  }

  private sumsAt(stream: number): number {
    return this.kernel.sums.byteOffset + 8 * SUMS.length * stream;
  }

  private describe(row: number, scale: number, gainRe: number, gainIm: number): void {
    this.scales[row] = scale;
    this.symbolGains[2 * row] = gainRe;
    this.symbolGains[2 * row + 1] = gainIm;
  }

  private putWithGain(kind: number, row: number, operand: number): void {
    const { scales, symbolGains } = this;
    const unit = scales[row] === 0 ? 0 : 1 / scales[row];
    this.put(kind, row, operand, symbolGains[2 * row] * unit, symbolGains[2 * row + 1] * unit);
  }

  private put(kind: number, row: number, operand: number, re: number, im: number): void {
    const { stepIntegers, stepFloats } = this.kernel;
    const at = this.words;
    stepIntegers[at] = kind;
    stepIntegers[at + 1] = this.firstRowAt + row * this.rowBytes;
    stepIntegers[at + 2] = operand;
    stepFloats[at + 3] = re;
    stepFloats[at + 4] = im;
    this.words += STEP_WORDS;
  }
}
