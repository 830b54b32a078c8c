import { MAX_ANTENNAS, MAX_EAVESDROPPERS } from '../design/limits.js';
import { normSquared } from '../math/complex.js';
import type { Transmission } from './waveform.js';

/** 1/x, or 0 for a signal that is identically zero. */
function reciprocal(x: number): number {
  return x > 0 ? 1 / x : 0;
}

/**
 * Writes a block's gains in the order in which the kernel's `propagate` reads them: for each
 * signal, its noise deviation and then one complex tap per input. Each signal is divided by its
 * own scale, here in double precision, so that the user's units never reach single precision.
 */
export class TapWriter {
  private at = 0;
  /** The scales of z and of r. */
  private inScale = 0;
  private outScale = 0;
  private readonly beamScales = new Float64Array(MAX_ANTENNAS);
  /** Of the eavesdroppers' samples: all of slot 1, then all of slot 2. */
  private readonly heardScales = new Float64Array(2 * MAX_EAVESDROPPERS);

  constructor(private readonly taps: Float32Array) {}

  write(transmission: Transmission, combiners: number): void {
    this.at = 0;
    this.writeFirstHop(transmission);
    this.writeRelay(transmission);
    this.writeReceivers(transmission);
    for (let c = 0; c < combiners; c++) this.writeCombiner(transmission, c, combiners);
  }

  private put(re: number, im: number): void {
    this.taps[this.at++] = re;
    this.taps[this.at++] = im;
  }

  /** The taps of scale · xᴴ, for one row x of n entries. */
  private putConjugate(rows: Float64Array, row: number, n: number, scale: number): void {
    for (let i = 2 * n * row, end = i + 2 * n; i < end; i += 2) {
      this.put(scale * rows[i], -scale * rows[i + 1]);
    }
  }

  private writeFirstHop({ channels, design, relayNoise }: Transmission): void {
    const { antennas: n, h1 } = channels;
    this.inScale = Math.sqrt(design.sourcePower * normSquared(h1, 0, n) + relayNoise);
    const unit = reciprocal(this.inScale);
    const gain = Math.sqrt(design.sourcePower) * unit;
    const deviation = Math.sqrt(relayNoise) * unit;
    for (let i = 0; i < 2 * n; i += 2) {
      this.put(deviation, 0);
      this.put(gain * h1[i], gain * h1[i + 1]);
    }
  }

  private writeRelay({ design }: Transmission): void {
    const { antennas: n, beams, jammers, transmit, receive, jam } = design;
    let power = normSquared(jam, 0, n * jammers);
    for (let i = 0; i < beams; i++) {
      const norm = Math.sqrt(normSquared(receive, n * i, n));
      this.put(0, 0);
      this.putConjugate(receive, i, n, reciprocal(norm));
      const scale = norm * this.inScale;
      this.beamScales[i] = scale;
      power += scale * scale * normSquared(transmit, n * i, n);
    }
    this.outScale = Math.sqrt(power);
    const unit = reciprocal(this.outScale);
    for (let antenna = 0; antenna < n; antenna++) {
      this.put(0, 0);
      for (let i = 0, at = 2 * antenna; i < beams; i++, at += 2 * n) {
        const gain = this.beamScales[i] * unit;
        this.put(gain * transmit[at], gain * transmit[at + 1]);
      }
      for (let j = 0, at = 2 * antenna; j < jammers; j++, at += 2 * n) {
        this.put(unit * jam[at], unit * jam[at + 1]);
      }
    }
  }

  private writeReceivers(transmission: Transmission): void {
    const { channels, design, destinationNoise, eavesdropperNoise } = transmission;
    const { antennas: n, eavesdroppers, h2, g1, g2 } = channels;
    this.writeSecondHop(h2, 0, n, destinationNoise);
    for (let k = 0; k < eavesdroppers; k++) {
      const scale = Math.sqrt(design.sourcePower * normSquared(g1, k, 1) + eavesdropperNoise[k]);
      const unit = reciprocal(scale);
      const gain = Math.sqrt(design.sourcePower) * unit;
      this.put(Math.sqrt(eavesdropperNoise[k]) * unit, 0);
      this.put(gain * g1[2 * k], gain * g1[2 * k + 1]);
      this.heardScales[k] = scale;
    }
    for (let k = 0; k < eavesdroppers; k++) {
      this.heardScales[eavesdroppers + k] = this.writeSecondHop(g2, k, n, eavesdropperNoise[k]);
    }
  }

  /** Returns the scale of the receiver's samples. */
  private writeSecondHop(rows: Float64Array, row: number, n: number, noise: number): number {
    const scale = Math.sqrt(this.outScale * this.outScale * normSquared(rows, n * row, n) + noise);
    const unit = reciprocal(scale);
    this.put(Math.sqrt(noise) * unit, 0);
    this.putConjugate(rows, row, n, this.outScale * unit);
    return scale;
  }

  /** Combiner c weighs samples c, c + combiners, and so on. */
  private writeCombiner({ channels, weights }: Transmission, c: number, combiners: number): void {
    const inputs = (2 * channels.eavesdroppers) / combiners;
    let largest = 0;
    for (let j = 0, at = 2 * c * inputs; j < inputs; j++, at += 2) {
      const size = Math.abs(weights[at]) + Math.abs(weights[at + 1]);
      largest = Math.max(largest, size * this.heardScales[c + j * combiners]);
    }
    const unit = reciprocal(largest);
    this.put(0, 0);
    for (let j = 0, at = 2 * c * inputs; j < inputs; j++, at += 2) {
      const gain = this.heardScales[c + j * combiners] * unit;
      this.put(gain * weights[at], -gain * weights[at + 1]);
    }
  }
}
