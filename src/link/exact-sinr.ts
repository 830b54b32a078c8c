import type { FactoredDesign } from '../design/design.js';
import type { Channels } from '../design/channels.js';
import { innerProduct, normSquared } from '../math/complex.js';

const product = new Float64Array(2);

/** Adds the row vector gᴴW = Σ (gᴴ transmit_i) receive_iᴴ, conjugated, at entry `at` of `out`. */
function addForwardedRow(
  g: Float64Array,
  gAt: number,
  design: FactoredDesign,
  out: Float64Array,
  at: number,
): void {
  const { antennas: n, receive } = design;
  for (let beam = 0; beam < design.beams; beam++) {
    innerProduct(design.transmit, beam * n, g, gAt, n, product, 0);
    const re = product[0];
    const im = product[1];
    for (let i = 2 * beam * n, j = 2 * at; i < 2 * (beam + 1) * n; i += 2, j += 2) {
      out[j] += re * receive[i] - im * receive[i + 1];
      out[j + 1] += re * receive[i + 1] + im * receive[i];
    }
  }
}

/** Every receiver's SINR from the true channels, and the weights of the best linear combiners. */
export class ExactSinr {
  destination = 0;
  colluding = 0;
  readonly direct: Float64Array;
  readonly relayed: Float64Array;
  /** Per receiver (the eavesdroppers, then D), the gain a = gᴴ W h1 of the symbol. */
  private readonly signal: Float64Array;
  /** Per receiver, the conjugated gains of the unit noises that the relay sends: [σ_R gᴴW, gᴴ jam]. */
  private readonly rows: Float64Array;
  /** Per receiver, all the noise of slot 2. */
  private readonly disturbance: Float64Array;
  /** L of the eavesdroppers' noise covariance R = L Lᴴ in slot 2, and L⁻¹a. */
  private readonly factor: Float64Array;
  private readonly whitened: Float64Array;

  constructor(
    private readonly antennas: number,
    private readonly noise: Float64Array,
    private readonly relayNoise: number,
    private readonly destinationNoise: number,
  ) {
    const count = noise.length;
    this.direct = new Float64Array(count);
    this.relayed = new Float64Array(count);
    this.signal = new Float64Array(2 * (count + 1));
    this.rows = new Float64Array(4 * antennas * (count + 1));
    this.disturbance = new Float64Array(count + 1);
    this.factor = new Float64Array(2 * count * count);
    this.whitened = new Float64Array(2 * count);
  }

  evaluate(channels: Channels, design: FactoredDesign): void {
    const { noise, antennas: n } = this;
    const { h1, h2, g1, g2 } = channels;
    let pooled = 0;
    for (let k = 0; k < noise.length; k++) {
      this.direct[k] = (design.sourcePower * normSquared(g1, k, 1)) / noise[k];
      this.relayed[k] = this.slot2(k, g2, k * n, h1, design, noise[k]);
      pooled += this.direct[k];
    }
    this.destination = this.slot2(noise.length, h2, 0, h1, design, this.destinationNoise);
    this.whiten(n + design.jammers);
    this.colluding = pooled + design.sourcePower * normSquared(this.whitened, 0, noise.length);
  }

  /** Each slot's gain over its noise, in K rows of two. */
  mrcWeights(g1: Float64Array, out: Float64Array): void {
    for (let k = 0; k < this.noise.length; k++) {
      for (let part = 0; part < 2; part++) {
        out[4 * k + part] = g1[2 * k + part] / this.noise[k];
        out[4 * k + 2 + part] = this.signal[2 * k + part] / this.disturbance[k];
      }
    }
  }

  /** g1k/σ_k² for slot 1, then R⁻¹a = L⁻ᴴ(L⁻¹a) for slot 2. */
  colludingWeights(g1: Float64Array, out: Float64Array): void {
    const { factor, noise } = this;
    const count = noise.length;
    for (let i = 0; i < 2 * count; i++) out[i] = g1[i] / noise[i >> 1];
    for (let k = count - 1; k >= 0; k--) {
      let re = this.whitened[2 * k];
      let im = this.whitened[2 * k + 1];
      for (let j = k + 1; j < count; j++) {
        innerProduct(factor, j * count + k, out, count + j, 1, product, 0);
        re -= product[0];
        im -= product[1];
      }
      const pivot = factor[2 * (k * count + k)];
      out[2 * (count + k)] = re / pivot;
      out[2 * (count + k) + 1] = im / pivot;
    }
  }

  /** p|gᴴW h1|² / (σ_R²‖gᴴW‖² + gᴴΨg + σ²) */
  private slot2(
    receiver: number,
    g: Float64Array,
    gAt: number,
    h1: Float64Array,
    design: FactoredDesign,
    noise: number,
  ): number {
    const { rows, signal, antennas: n } = this;
    const at = 2 * n * receiver;
    for (let i = 2 * at; i < 2 * (at + n); i++) rows[i] = 0;
    addForwardedRow(g, gAt, design, rows, at);
    innerProduct(rows, at, h1, 0, n, signal, receiver);
    const deviation = Math.sqrt(this.relayNoise);
    for (let i = 2 * at; i < 2 * (at + n); i++) rows[i] *= deviation;
    for (let j = 0; j < design.jammers; j++) {
      innerProduct(design.jam, j * n, g, gAt, n, rows, at + n + j);
    }
    const disturbance = normSquared(rows, at, n + design.jammers) + noise;
    this.disturbance[receiver] = disturbance;
    return (design.sourcePower * normSquared(signal, receiver, 1)) / disturbance;
  }

  /** Cholesky's method on R_kj = row_kᴴ row_j + σ_k² δ_kj, with the forward solve for L⁻¹a. */
  private whiten(width: number): void {
    const { rows, factor, whitened, noise } = this;
    const count = noise.length;
    const stride = 2 * this.antennas;
    for (let k = 0; k < count; k++) {
      let re = this.signal[2 * k];
      let im = this.signal[2 * k + 1];
      for (let j = 0; j < k; j++) {
        const at = 2 * (k * count + j);
        innerProduct(rows, k * stride, rows, j * stride, width, factor, k * count + j);
        innerProduct(factor, j * count, factor, k * count, j, product, 0);
        const pivot = factor[2 * (j * count + j)];
        factor[at] = (factor[at] - product[0]) / pivot;
        factor[at + 1] = (factor[at + 1] - product[1]) / pivot;
        re -= factor[at] * whitened[2 * j] - factor[at + 1] * whitened[2 * j + 1];
        im -= factor[at] * whitened[2 * j + 1] + factor[at + 1] * whitened[2 * j];
      }
      // No pivot lies below the receiver's own noise, whatever rounding says.
      const left = this.disturbance[k] - normSquared(factor, k * count, k);
      const pivot = Math.sqrt(Math.max(left, noise[k]));
      factor[2 * (k * count + k)] = pivot;
      whitened[2 * k] = re / pivot;
      whitened[2 * k + 1] = im / pivot;
    }
  }
}
