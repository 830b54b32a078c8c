import { allRows, type Channels, rowsOf } from '../../design/channels.js';
import type { FactoredDesign } from '../../design/design.js';
import type { Combining, PackedProblem } from '../../design/problem.js';
import { MAX_ANTENNAS, MAX_ARRAY, MAX_EAVESDROPPERS } from '../../kernels/limits.js';
import { BITS_PER_SYMBOL, type Modulation } from '../../kernels/modulation.js';
import { type Signals, SUMS, WaveformKernel } from '../../kernels/waveform-kernel.js';
import type { ExactSinr } from '../sinr/exact-sinr.js';
import { type Layout, layoutFor } from './layout.js';
import { estimateSinr } from './receiver.js';
import { Sender } from './sender.js';

/** One block on the air. */
export interface Transmission {
  /** The true channels, of the sizes that the Waveform was made for. */
  channels: Channels;
  design: FactoredDesign;
  /** Evaluated for this block. It gives the eavesdroppers' weights, and names the weaker hop. */
  exact: ExactSinr;
  /** The vector with which a decoding relay receives. Default: h1. */
  combiner?: Float64Array;
  /** Four words, fresh for each block. */
  seed: Uint32Array;
  /** From 3 to 1e8. */
  symbols: number;
}

/** One number for each stream. The arrays have an entry per eavesdropper. */
export interface Streams {
  destination: number;
  /** Slot 1. Where there is none its SINR is −∞, so that it is never the better slot. */
  direct: Float64Array;
  relayed: Float64Array;
  /** Both slots under `mrc`, and the one stream that all share under `colluding`. */
  combined: Float64Array;
}

export interface Reception {
  /** Unbiased, and so at times below zero. Under `decode`, the destination's is the weaker hop's. */
  sinr: Streams;
  /** Counts over the block, against the source's bits; zero for Gaussian symbols. */
  bitErrors: Streams;
  /** Only where a relay decides among several amplitudes, since its errors favour some of them. */
  decided?: Energies;
}

/** Σ|s|² of the symbols against which the destination's hop, and the eavesdroppers' slot 2, are measured. */
export interface Energies {
  destination: number;
  relayed: number;
}

const LARGEST = layoutFor(MAX_ANTENNAS, MAX_EAVESDROPPERS, MAX_EAVESDROPPERS * MAX_ARRAY);
/** The kernel keeps nothing between blocks, so one instance serves the whole thread. */
let shared: WaveformKernel | undefined;

function emptyStreams(eavesdroppers: number): Streams {
  const each = (): Float64Array => new Float64Array(eavesdroppers);
  return { destination: 0, direct: each(), relayed: each(), combined: each() };
}

/**
 * Draws a block's symbols and noise, and sends them through the array to every receiver:
 * y = h2ᴴ r + n_D, and g1 s + n and g2ᴴ r + n at each antenna of an eavesdropper.
 */
export class Waveform {
  private readonly layout: Layout;
  private readonly kernel: WaveformKernel;
  private readonly signals: Signals;
  private readonly sender: Sender;
  private readonly bits: number;
  private readonly hasSource: boolean;
  /** Slot 2's MMSE weights, one per antenna of the eavesdroppers. */
  private readonly weights: Float64Array;
  private readonly reception: Reception;

  /** @param problem Gives the sizes, the protocol and the noises. Its channels are not read. */
  constructor(
    private readonly problem: PackedProblem,
    modulation: Modulation,
    private readonly combining: Combining,
  ) {
    const { antennas, eavesdroppers } = problem;
    const elements = allRows(problem);
    if (
      antennas > MAX_ANTENNAS ||
      eavesdroppers > MAX_EAVESDROPPERS ||
      elements > eavesdroppers * MAX_ARRAY
    ) {
      throw new RangeError(
        `expected at most ${MAX_ANTENNAS} antennas, and ${MAX_EAVESDROPPERS} eavesdroppers with ${MAX_ARRAY} each, got ${antennas}, and ${eavesdroppers} with ${elements} in all`,
      );
    }
    this.layout = layoutFor(antennas, eavesdroppers, elements);
    this.kernel = shared ??= new WaveformKernel(
      LARGEST.rows.count,
      LARGEST.streams.count,
      LARGEST.steps,
    );
    this.signals = this.kernel.exports;
    this.bits = BITS_PER_SYMBOL[modulation];
    this.hasSource = problem.protocol.slots > 1;
    this.sender = new Sender(problem, this.layout, this.signals, this.bits > 0);
    this.weights = new Float64Array(2 * elements);
    this.reception = { sinr: emptyStreams(eavesdroppers), bitErrors: emptyStreams(eavesdroppers) };
    if (!this.hasSource) this.reception.sinr.direct.fill(-Infinity);
  }

  /** The result is a buffer that the next call overwrites. It depends on the argument alone. */
  transmit(block: Transmission): Reception {
    const { channels, design, combiner = channels.h1 } = block;
    const { signals, sender, combining } = this;
    const { rows, streams } = this.layout;
    const { eavesdroppers, destinationNoise } = this.problem;
    // Noise is drawn in the order of these calls, so a change of order changes every seed's samples.
    signals.start(rows.symbols, streams.count);
    sender.prepare(channels.h1, design, combiner);
    sender.addHeard(channels.h2, 0, channels.h1, design);
    signals.mixInto(rows.destination, destinationNoise);
    this.receive(streams.destination, rows.destination, sender.sent);
    if (this.hasSource) for (let k = 0; k < eavesdroppers; k++) this.hearSource(block, k);
    for (let k = 0; k < eavesdroppers; k++) this.hearArray(block, k);
    if (combining === 'mrc') for (let k = 0; k < eavesdroppers; k++) this.pool(block, k, k + 1);
    if (combining === 'colluding' && eavesdroppers > 0) this.pool(block, 0, eavesdroppers);
    for (let i = 0; i < 4; i++) this.kernel.seed[i] = block.seed[i];
    signals.run(block.symbols, this.bits);
    return this.collect(block);
  }

  /** Eavesdropper k in slot 1. */
  private hearSource(block: Transmission, k: number): void {
    const { signals } = this;
    const { rows, streams } = this.layout;
    const { firstRow, noise } = this.problem;
    const { g1 } = block.channels;
    const amplitude = Math.sqrt(block.design.sourcePower);
    for (let row = firstRow[k]; row < firstRow[k + 1]; row++) {
      signals.add(rows.symbols, amplitude * g1[2 * row], amplitude * g1[2 * row + 1]);
      signals.mixInto(rows.slot1 + row, noise[k]);
    }
    let output = rows.slot1 + firstRow[k];
    if (rowsOf(this.problem, k) > 1) {
      this.addSlot1(block, k);
      signals.mixInto((output = rows.combiner), 0);
    }
    this.receive(streams.direct + k, output, rows.symbols);
  }

  /** Eavesdropper k in slot 2. */
  private hearArray({ channels, design, exact }: Transmission, k: number): void {
    const { signals, sender } = this;
    const { rows, streams } = this.layout;
    const { firstRow, noise } = this.problem;
    for (let row = firstRow[k]; row < firstRow[k + 1]; row++) {
      sender.addHeard(channels.g2, row, channels.h1, design);
      signals.mixInto(rows.slot2 + row, noise[k]);
    }
    let output = rows.slot2 + firstRow[k];
    if (rowsOf(this.problem, k) > 1) {
      this.addSlot2(exact, firstRow[k], firstRow[k + 1]);
      signals.mixInto((output = rows.combiner), 0);
    }
    this.receive(streams.relayed + k, output, sender.sent);
  }

  /** One combiner over both slots of the eavesdroppers from `first` up to `end`. */
  private pool(block: Transmission, first: number, end: number): void {
    const { signals, sender } = this;
    const { symbols, combiner } = this.layout.rows;
    const stream = this.layout.streams.combined + first;
    this.addSlot2(block.exact, this.problem.firstRow[first], this.problem.firstRow[end]);
    const relayedRe = signals.symbolGain(0);
    const relayedIm = signals.symbolGain(1);
    if (this.hasSource) for (let k = first; k < end; k++) this.addSlot1(block, k);
    signals.mixInto(combiner, 0);
    if (this.bits > 0) signals.countErrors(stream, combiner);
    if (sender.sent !== symbols) {
      // The relay's wrong decisions cost bits, but are no part of the SINR: swap them for the symbols.
      signals.add(combiner, 1, 0);
      signals.add(symbols, relayedRe, relayedIm);
      signals.add(sender.sent, -relayedRe, -relayedIm);
      signals.mixInto(combiner, 0);
    }
    signals.measure(stream, combiner, symbols);
  }

  /** Adds Σ w̄ y over eavesdropper k's antennas. Slot 1's noise is white, so w = √p g1/σ². */
  private addSlot1({ channels: { g1 }, design }: Transmission, k: number): void {
    const { firstRow, noise } = this.problem;
    const { slot1 } = this.layout.rows;
    const factor = Math.sqrt(design.sourcePower) / noise[k];
    for (let row = firstRow[k]; row < firstRow[k + 1]; row++) {
      this.signals.add(slot1 + row, factor * g1[2 * row], -factor * g1[2 * row + 1]);
    }
  }

  /** Adds Σ w̄ y over the antennas from `first` up to `end`, with their joint MMSE weights. */
  private addSlot2(exact: ExactSinr, first: number, end: number): void {
    const { weights } = this;
    exact.writeWeights(first, end - first, weights);
    for (let row = first; row < end; row++) {
      this.signals.add(this.layout.rows.slot2 + row, weights[2 * row], -weights[2 * row + 1]);
    }
  }

  private receive(stream: number, row: number, reference: number): void {
    this.signals.measure(stream, row, reference);
    if (this.bits > 0) this.signals.countErrors(stream, row);
  }

  private collect({ exact, symbols }: Transmission): Reception {
    const { reception, combining } = this;
    const { streams } = this.layout;
    const { sums } = this.kernel;
    // The smaller of two estimates would be biased, so the exact SINRs choose the hop.
    const hop = exact.limitedByFirstHop ? streams.firstHop : streams.destination;
    reception.sinr.destination = estimateSinr(sums, hop * SUMS.length, symbols);
    reception.bitErrors.destination = sums[streams.destination * SUMS.length + SUMS.bitErrors];
    if (this.bits > 2 && this.sender.sent !== this.layout.rows.symbols) {
      const energy = (stream: number): number => sums[stream * SUMS.length + SUMS.energy];
      reception.decided = { destination: energy(hop), relayed: energy(streams.destination) };
    }
    const { sinr, bitErrors } = reception;
    for (let k = 0; k < this.problem.eavesdroppers; k++) {
      if (this.hasSource) this.read(streams.direct + k, symbols, sinr.direct, bitErrors.direct, k);
      this.read(streams.relayed + k, symbols, sinr.relayed, bitErrors.relayed, k);
      if (combining === 'selection') continue;
      const combined = streams.combined + (combining === 'mrc' ? k : 0);
      this.read(combined, symbols, sinr.combined, bitErrors.combined, k);
    }
    return reception;
  }

  private read(
    stream: number,
    symbols: number,
    sinr: Float64Array,
    bitErrors: Float64Array,
    k: number,
  ): void {
    const { sums } = this.kernel;
    sinr[k] = estimateSinr(sums, stream * SUMS.length, symbols);
    bitErrors[k] = sums[stream * SUMS.length + SUMS.bitErrors];
  }
}
