import { MAX_ANTENNAS, MAX_EAVESDROPPERS } from '../../kernels/limits.js';
import { innerProduct, normSquared } from '../../math/complex.js';
import type { Transmission } from './waveform.js';

/**
 * Writes a block's gains in the order in which the kernel's `propagate` reads them: for each
 * signal, its noise deviation and then one complex tap per input.
 *
 * Two things are settled here, in double precision, that single precision would get wrong. The
 * matrices on each path are multiplied out, so a null is as deep as the design made it. And each
 * signal is divided by its own scale, so the user's units never reach the kernel.
 */
export class TapWriter {
  private at = 0;
  /** The taps of the signal in hand, in the user's units. */
  private readonly gains = new Float64Array(2 * (2 * MAX_ANTENNAS + 1));
  /** What a receiver hears of each beam: cᴴ transmit_i. */
  private readonly beamGains = new Float64Array(2 * MAX_ANTENNAS);
  /** Of the eavesdroppers' samples: all of slot 1, then all of slot 2. */
  private readonly heardScales = new Float64Array(2 * MAX_EAVESDROPPERS);
  private beamScale = 0;

  constructor(private readonly taps: Float32Array) {}

  write(transmission: Transmission, combiners: number): void {
    const { channels, design, destinationNoise, eavesdropperNoise } = transmission;
    const { eavesdroppers, h2, g1, g2 } = channels;
    const { gains, heardScales } = this;
    this.at = 0;
    if (design.beams === 1) {
      this.beamGains[0] = 1;
      this.beamGains[1] = 0;
      this.beamScale = this.putSignal(0, this.traceBeams(transmission));
    }
    this.putSignal(destinationNoise, this.traceRelay(transmission, h2, 0));
    for (let k = 0; k < eavesdroppers; k++) {
      const inputs = this.traceRelay(transmission, g2, k);
      heardScales[eavesdroppers + k] = this.putSignal(eavesdropperNoise[k], inputs);
    }
    const amplitude = Math.sqrt(design.sourcePower);
    for (let k = 0; k < eavesdroppers; k++) {
      gains[0] = amplitude * g1[2 * k];
      gains[1] = amplitude * g1[2 * k + 1];
      heardScales[k] = this.putSignal(eavesdropperNoise[k], 1);
    }
    for (let c = 0; c < combiners; c++) {
      this.putSignal(0, this.traceCombiner(transmission, c, combiners));
    }
  }

  /** Writes out the first `inputs` gains, with fresh noise of this variance. Returns the scale. */
  private putSignal(noise: number, inputs: number): number {
    const { gains, taps } = this;
    const scale = Math.sqrt(noise + normSquared(gains, 0, inputs));
    const unit = scale === 0 ? 0 : 1 / scale;
    let at = this.at;
    taps[at++] = Math.sqrt(noise) * unit;
    taps[at++] = 0;
    for (let i = 0; i < 2 * inputs; i++) taps[at++] = gains[i] * unit;
    this.at = at;
    return scale;
  }

  // Each `trace` method fills `gains` and returns their number.

  /** Σ beamGain_i receive_iᴴ (n_R + h1 s): a gain for each antenna's noise, then for the symbol. */
  private traceBeams({ channels, design, relayNoise }: Transmission): number {
    const { antennas: n, h1 } = channels;
    const { beams, receive } = design;
    const { gains, beamGains } = this;
    const deviation = Math.sqrt(relayNoise);
    let signalRe = 0;
    let signalIm = 0;
    for (let j = 0; j < 2 * n; j += 2) {
      let re = 0;
      let im = 0;
      for (let i = 0, at = j; i < 2 * beams; i += 2, at += 2 * n) {
        re += beamGains[i] * receive[at] + beamGains[i + 1] * receive[at + 1];
        im += beamGains[i + 1] * receive[at] - beamGains[i] * receive[at + 1];
      }
      gains[j] = deviation * re;
      gains[j + 1] = deviation * im;
      signalRe += re * h1[j] - im * h1[j + 1];
      signalIm += re * h1[j + 1] + im * h1[j];
    }
    const amplitude = Math.sqrt(design.sourcePower);
    gains[2 * n] = amplitude * signalRe;
    gains[2 * n + 1] = amplitude * signalIm;
    return n + 1;
  }

  /** cᴴ (W z + Σ jam_j u_j), for the channel c in one row of `rows`. */
  private traceRelay(transmission: Transmission, rows: Float64Array, row: number): number {
    const { antennas: n, beams, jammers, transmit, jam } = transmission.design;
    const { gains, beamGains } = this;
    for (let i = 0; i < beams; i++) innerProduct(rows, n * row, transmit, n * i, n, beamGains, i);
    let inputs = 1;
    if (beams === 1) {
      gains[0] = this.beamScale * beamGains[0];
      gains[1] = this.beamScale * beamGains[1];
    } else {
      inputs = this.traceBeams(transmission);
    }
    for (let j = 0; j < jammers; j++) innerProduct(rows, n * row, jam, n * j, n, gains, inputs++);
    return inputs;
  }

  /** Combiner c weighs samples c, c + combiners, and so on. */
  private traceCombiner({ channels, weights }: Transmission, c: number, combiners: number): number {
    const inputs = (2 * channels.eavesdroppers) / combiners;
    for (let j = 0, at = 2 * c * inputs; j < inputs; j++, at += 2) {
      const scale = this.heardScales[c + j * combiners];
      this.gains[2 * j] = scale * weights[at];
      this.gains[2 * j + 1] = -scale * weights[at + 1];
    }
    return inputs;
  }
}
