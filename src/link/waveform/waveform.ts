import type { FactoredDesign } from '../../design/design.js';
import { MAX_ANTENNAS, MAX_EAVESDROPPERS } from '../../kernels/limits.js';
import type { Channels } from '../../design/channels.js';
import { BITS_PER_SYMBOL, type Modulation } from '../../kernels/modulation.js';
import { SUMS_PER_STREAM, WaveformKernel } from '../../kernels/waveform-kernel.js';
import { estimateSinr } from './receiver.js';
import type { Combining } from '../settings.js';
import { TapWriter } from './taps.js';

/** One block on the air. Powers and noise variances share one linear unit. */
export interface Transmission {
  /** The true channels, of the sizes that the Waveform was made for. */
  channels: Channels;
  design: FactoredDesign;
  relayNoise: number;
  destinationNoise: number;
  eavesdropperNoise: Float64Array;
  /**
   * A combined sample is Σ w̄ y, at any overall scale. For `mrc`, K rows of two weights (slot 1,
   * slot 2); for `colluding`, one row of 2K (all of slot 1, then all of slot 2).
   */
  weights: Float64Array;
  /** Four words, fresh for each block. */
  seed: Uint32Array;
  /** From 3 to 1e8. */
  symbols: number;
}

/**
 * One entry per stream. 0 is the destination, 1 + k is eavesdropper k in slot 1 and 1 + K + k in
 * slot 2. The combined streams follow: K for `mrc`, one for `colluding`, none for `selection`.
 */
export interface Reception {
  /** Unbiased, and so at times below zero. */
  sinr: Float64Array;
  /** A count over the block; zero for Gaussian symbols. */
  bitErrors: Float64Array;
}

const BIT_ERRORS = 5;

/** The kernel keeps nothing between blocks, so one instance serves the whole thread. */
let shared: { kernel: WaveformKernel; writer: TapWriter } | undefined;

/**
 * Draws a block's symbols and noise, and sends them through the relay to every receiver:
 * z = h1 s + n_R, r = W z + v, y = h2ᴴ r + n_D, and g1k s + n and g2kᴴ r + n at the eavesdroppers.
 */
export class Waveform {
  private readonly kernel: WaveformKernel;
  private readonly writer: TapWriter;
  private readonly bits: number;
  private readonly combiners: number;
  private readonly reception: Reception;

  constructor(
    private readonly antennas: number,
    private readonly eavesdroppers: number,
    modulation: Modulation,
    combining: Combining,
  ) {
    if (antennas > MAX_ANTENNAS || eavesdroppers > MAX_EAVESDROPPERS) {
      throw new RangeError(
        `expected at most ${MAX_ANTENNAS} antennas and ${MAX_EAVESDROPPERS} eavesdroppers, got ${antennas} and ${eavesdroppers}`,
      );
    }
    if (!shared) {
      const kernel = new WaveformKernel(MAX_ANTENNAS, MAX_EAVESDROPPERS);
      shared = { kernel, writer: new TapWriter(kernel.taps) };
    }
    this.kernel = shared.kernel;
    this.writer = shared.writer;
    this.bits = BITS_PER_SYMBOL[modulation];
    this.combiners = { selection: 0, mrc: eavesdroppers, colluding: 1 }[combining];
    const streams = 1 + 2 * eavesdroppers + this.combiners;
    this.reception = { sinr: new Float64Array(streams), bitErrors: new Float64Array(streams) };
  }

  /** The result is a buffer that the next call overwrites. It depends on the argument alone. */
  transmit(transmission: Transmission): Reception {
    const { channels, design, seed, symbols } = transmission;
    const { antennas, eavesdroppers, combiners, kernel, reception } = this;
    if (channels.antennas !== antennas || channels.eavesdroppers !== eavesdroppers) {
      throw new RangeError(
        `expected channels of ${antennas} antennas and ${eavesdroppers} eavesdroppers, got ${channels.antennas} and ${channels.eavesdroppers}`,
      );
    }
    const { exports, taps, sums, rows } = kernel;
    this.writer.write(transmission, combiners);
    for (let i = 0; i < 4; i++) kernel.seed[i] = seed[i];
    exports.setSizes(antennas, eavesdroppers, design.beams, design.jammers, combiners);
    const energy = exports.transmit(
      symbols,
      this.bits,
      taps.byteOffset,
      sums.byteOffset,
      rows.byteOffset,
    );
    for (let i = 0, at = 0; i < reception.sinr.length; i++, at += SUMS_PER_STREAM) {
      reception.sinr[i] = estimateSinr(sums, at, energy, symbols);
      reception.bitErrors[i] = sums[at + BIT_ERRORS];
    }
    return reception;
  }
}
