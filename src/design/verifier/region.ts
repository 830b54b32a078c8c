import { normSquared, scaleEntries } from '../../math/complex.js';
import type { Emission } from './emission.js';

const MAX_STEPS = 200;

/**
 * The highest SINR over the region ‖g − ĝ‖² ≤ ε. By the S-lemma it is the least value of
 *
 *     f(ν) = aᴴD⁻¹a + |q|²/m,   D = R + νI,   q = ν ĝᴴD⁻¹a,   m = σ² − νε + ν ĝᴴD⁻¹Rĝ
 *
 * over ν > 0 with m > 0. f is convex, and each of its values is an upper bound. The error that
 * attains the least is Δ = D⁻¹(y a − Rĝ) with y = m/q. In the hard case, m = q = 0.
 */
export class RegionSearch {
  /** The coordinates of ĝ, which the caller writes. */
  readonly estimate: Float64Array;
  private readonly error: Float64Array;
  private readonly channel: Float64Array;
  private eps = 0;
  private noise = 0;
  /** The least f so far, and its ν. */
  private bound = 0;
  private multiplier = 0;
  // Of the last ν tried:
  private m = 0;
  private qRe = 0;
  private qIm = 0;
  /** ‖D⁻¹a‖² */
  private pull = 0;
  /** ‖D⁻¹Rĝ‖² */
  private push = 0;

  constructor(private readonly emission: Emission) {
    this.estimate = new Float64Array(emission.signal.length);
    this.error = new Float64Array(emission.signal.length);
    this.channel = new Float64Array(emission.signal.length);
  }

  /** The highest SINR, or any bound on it that is at most `enough`. */
  highestSinr(eps: number, noise: number, enough: number): number {
    const { emission, estimate } = this;
    this.eps = eps;
    this.noise = noise;
    this.multiplier = 0;
    if (eps === 0 || normSquared(emission.signal, 0, emission.rank) === 0) {
      return emission.sinr(estimate, noise);
    }
    let heardNoise = noise;
    for (let i = 0; i < emission.rank; i++) {
      heardNoise += emission.noise[i] * normSquared(estimate, i, 1);
    }
    // At the answer ν (ε + Re Δᴴĝ) = σ², and m < 0 past the upper end.
    const reach = eps + Math.sqrt(eps) * Math.sqrt(normSquared(estimate, 0, emission.rank));
    this.bound = Infinity;
    this.minimize(((1 - 1e-15) * noise) / reach, Math.min(heardNoise / eps, 1e300), enough);
    return this.bound;
  }

  /** After a full search, the coordinates of the error that attains the highest SINR. */
  worstError(): Float64Array {
    if (this.multiplier === 0) this.error.fill(0);
    else this.findError();
    return this.error;
  }

  /** False position (Anderson–Björck) on the descent, with bisection while the bracket is wide. */
  private minimize(low: number, high: number, enough: number): void {
    let atLow = this.descent(low);
    let atHigh = NaN;
    let lastSide = 0;
    this.multiplier = low;
    // With one axis, the lower end is the answer.
    if (this.emission.rank === 1 && this.m > 0) return;
    for (let step = 0; step < MAX_STEPS && atLow > 0 && this.bound > enough; step++) {
      if (high - low <= 4 * Number.EPSILON * high) break;
      let next = low + (high - low) * (atLow / (atLow - atHigh));
      if (high > 4 * low || Number.isNaN(next) || step % 8 === 7) {
        next = Math.sqrt(low) * Math.sqrt(high);
        lastSide = 0;
      }
      const least = 2 * Number.EPSILON * high;
      next = Math.min(Math.max(next, low * (1 + 2 * Number.EPSILON)), high - least);
      const value = this.descent(next);
      if (value > 0) {
        if (lastSide > 0) atHigh *= value < atLow ? 1 - value / atLow : 0.5;
        this.multiplier = low = next;
        atLow = value;
        lastSide = 1;
      } else {
        if (lastSide < 0) atLow *= value > atHigh ? 1 - value / atHigh : 0.5;
        high = next;
        atHigh = value;
        lastSide = -1;
      }
    }
  }

  /**
   * Lowers the bound to f(ν), and returns a number with the sign of −f′(ν):
   * |q| (‖Δ‖ − √ε) / ‖D⁻¹a‖. It has no pole, and is linear in ν on one axis.
   */
  private descent(nu: number): number {
    const { rank, noise, signal } = this.emission;
    const { estimate } = this;
    let direct = 0;
    let qRe = 0;
    let qIm = 0;
    let cover = 0;
    for (let i = 0; i < rank; i++) {
      const weight = 1 / (nu + noise[i]);
      const aRe = signal[2 * i];
      const aIm = signal[2 * i + 1];
      const gRe = estimate[2 * i];
      const gIm = estimate[2 * i + 1];
      direct += weight * (aRe * aRe + aIm * aIm);
      qRe += nu * weight * (gRe * aRe + gIm * aIm);
      qIm += nu * weight * (gRe * aIm - gIm * aRe);
      cover += weight * noise[i] * (gRe * gRe + gIm * gIm);
    }
    const m = this.noise + nu * (cover - this.eps);
    const q = Math.sqrt(qRe * qRe + qIm * qIm);
    if (m > 0) this.bound = Math.min(this.bound, direct + (q * q) / m);

    let pull = 0;
    let push = 0;
    let length = 0;
    for (let i = 0; i < rank; i++) {
      const weight = 1 / (nu + noise[i]);
      const aRe = weight * signal[2 * i];
      const aIm = weight * signal[2 * i + 1];
      const gRe = weight * noise[i] * estimate[2 * i];
      const gIm = weight * noise[i] * estimate[2 * i + 1];
      pull += aRe * aRe + aIm * aIm;
      push += gRe * gRe + gIm * gIm;
      length += (m * aRe - qRe * gRe + qIm * gIm) ** 2 + (m * aIm - qRe * gIm - qIm * gRe) ** 2;
    }
    this.m = m;
    this.qRe = qRe;
    this.qIm = qIm;
    this.pull = pull;
    this.push = push;
    const edge = q * Math.sqrt(this.eps);
    if (m > 0) return (Math.sqrt(length) - edge) / Math.sqrt(pull);
    return m + Math.min(0, q * Math.sqrt(push) - edge) / Math.sqrt(pull);
  }

  /** Near the hard case m/q is mostly rounding, and |y| must come from ‖Δ‖² = ε. Tries both. */
  private findError(): void {
    const { rank, noise, signal } = this.emission;
    const { estimate, multiplier: nu } = this;
    this.descent(nu);
    const q = Math.hypot(this.qRe, this.qIm);
    const re = q > 0 ? this.qRe / q : 1;
    const im = q > 0 ? -this.qIm / q : 0;
    let overlap = 0;
    for (let i = 0; i < rank; i++) {
      const turnedRe = re * signal[2 * i] - im * signal[2 * i + 1];
      const turnedIm = re * signal[2 * i + 1] + im * signal[2 * i];
      const along = turnedRe * estimate[2 * i] + turnedIm * estimate[2 * i + 1];
      overlap += (along * noise[i]) / (nu + noise[i]) ** 2;
    }
    const centre = overlap / this.pull;
    const onEdge = centre + Math.sqrt(centre * centre + (this.eps - this.push) / this.pull);
    const regular = this.m / q;
    const sinrOnEdge = this.tryError(onEdge * re, onEdge * im);
    if (this.tryError(regular * re, regular * im) < sinrOnEdge) {
      this.tryError(onEdge * re, onEdge * im);
    }
  }

  /** Sets the error to D⁻¹(y a − Rĝ), scaled to the edge, and returns its SINR, or −1 for none. */
  private tryError(yRe: number, yIm: number): number {
    const { rank, noise, signal } = this.emission;
    const { estimate, error, channel } = this;
    for (let i = 0; i < rank; i++) {
      const weight = 1 / (this.multiplier + noise[i]);
      const aRe = signal[2 * i];
      const aIm = signal[2 * i + 1];
      error[2 * i] = weight * (yRe * aRe - yIm * aIm - noise[i] * estimate[2 * i]);
      error[2 * i + 1] = weight * (yRe * aIm + yIm * aRe - noise[i] * estimate[2 * i + 1]);
    }
    scaleEntries(error, 0, rank, Math.sqrt(this.eps / normSquared(error, 0, rank)));
    for (let i = 0; i < 2 * rank; i++) channel[i] = estimate[i] + error[i];
    const sinr = this.emission.sinr(channel, this.noise);
    return sinr >= 0 ? sinr : -1;
  }
}
