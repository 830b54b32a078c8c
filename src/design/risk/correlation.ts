import type { FactoredDesign } from '../design.js';
import type { PackedProblem } from '../problem.js';

/** Covariances that differ by this share of the variance are the same but for rounding. */
const ROUNDING = 1e-15;
/** A direction without error gets this share of the variance, so that the factor has an inverse. */
const LEAST_PIVOT = 1e-16;

/** Whether the errors of eavesdroppers j and k on g2 differ only in their variance. */
export function haveSameShape(
  { covariance2, variance2 }: PackedProblem,
  j: number,
  k: number,
): boolean {
  const first = variance2[j] > 0 ? covariance2[j] : undefined;
  const second = variance2[k] > 0 ? covariance2[k] : undefined;
  if (!first || !second) return first === second;
  for (let i = 0; i < first.length; i++) {
    if (!(Math.abs(first[i] / variance2[j] - second[i] / variance2[k]) <= ROUNDING)) return false;
  }
  return true;
}

/**
 * A real covariance as variance·F Fᵀ, with F lower triangular. The channel F⁻¹g has white errors,
 * and hears from the design FᵀW, FᵀΨF what g hears from W, Ψ.
 */
export class Correlation {
  private readonly shape: Float64Array;
  private readonly factor: Float64Array;

  constructor(private readonly antennas: number) {
    this.shape = new Float64Array(antennas * antennas);
    this.factor = new Float64Array(antennas * antennas);
  }

  /** Factors only if the covariance differs from the last. */
  load(covariance: Float64Array, variance: number): void {
    const { antennas: n, shape, factor } = this;
    let same = true;
    for (let i = 0; i < n * n; i++) {
      const entry = covariance[i] / variance;
      same &&= entry === shape[i];
      shape[i] = entry;
    }
    if (same) return;
    for (let j = 0; j < n; j++) {
      for (let i = j, inverse = 0; i < n; i++) {
        let rest = shape[i * n + j];
        for (let l = 0; l < j; l++) rest -= factor[i * n + l] * factor[j * n + l];
        if (i === j && rest > 4 * LEAST_PIVOT) inverse = 1 / Math.sqrt(rest);
        factor[i * n + j] = i > j ? rest * inverse : Math.sqrt(Math.max(rest, LEAST_PIVOT));
      }
    }
  }

  /** Row `row` of `out` = F⁻¹ · that row of `channels`. */
  whitenChannel(channels: Float64Array, row: number, out: Float64Array): void {
    const { antennas: n, factor } = this;
    for (let i = 0, at = 2 * n * row; i < n; i++) {
      let re = channels[at + 2 * i];
      let im = channels[at + 2 * i + 1];
      for (let j = 0; j < i; j++) {
        re -= factor[i * n + j] * out[at + 2 * j];
        im -= factor[i * n + j] * out[at + 2 * j + 1];
      }
      out[at + 2 * i] = re / factor[i * n + i];
      out[at + 2 * i + 1] = im / factor[i * n + i];
    }
  }

  /** In place. */
  whitenDesign(design: FactoredDesign): void {
    this.applyTranspose(design.transmit, design.beams);
    this.applyTranspose(design.jam, design.jammers);
  }

  private applyTranspose(rows: Float64Array, count: number): void {
    const { antennas: n, factor } = this;
    for (let at = 0; at < 2 * n * count; at += 2 * n) {
      for (let i = 0; i < n; i++) {
        const re = rows[at + 2 * i];
        const im = rows[at + 2 * i + 1];
        rows[at + 2 * i] = rows[at + 2 * i + 1] = 0;
        for (let j = 0; j <= i; j++) {
          rows[at + 2 * j] += factor[i * n + j] * re;
          rows[at + 2 * j + 1] += factor[i * n + j] * im;
        }
      }
    }
  }
}
