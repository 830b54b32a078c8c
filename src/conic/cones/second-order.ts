import type { Arena } from '../../kernels/conic.js';
import type { BlockColumns } from '../columns.js';
import type { ConeVectors, ScaledCone } from './cone.js';

/**
 * The cone u₀ ≥ ‖u₁‖, whose determinant is u₀² − ‖u₁‖². W = η·boost(w), where w has determinant 1
 * and boost(w) = [w₀ w₁ᵀ; w₁ I + w₁w₁ᵀ/(1 + w₀)] is the hyperbolic rotation that takes e to w.
 */
export class SecondOrderCone implements ScaledCone {
  readonly degree = 1;
  private eta = 1;
  private readonly w: Float64Array;
  private readonly own: ConeVectors;

  constructor(
    arena: Arena,
    private readonly columns: BlockColumns,
    vectors: ConeVectors,
  ) {
    const part = (x: Float64Array): Float64Array =>
      x.subarray(columns.start, columns.start + columns.size);
    const { s, z, lambda, ds, dz, correction } = vectors;
    this.own = {
      s: part(s),
      z: part(z),
      lambda: part(lambda),
      ds: part(ds),
      dz: part(dz),
      correction: part(correction),
    };
    this.w = arena.floats(columns.size);
    this.w[0] = this.own.lambda[0] = 1;
  }

  writePoint(): void {
    const { s, z, lambda } = this.own;
    boost(this.w, 1, this.eta, lambda, s);
    boost(this.w, -1, 1 / this.eta, lambda, z);
  }

  scaleColumns(): void {
    const { count, size, starts, indices, values, scaled } = this.columns;
    const { w } = this;
    const factor = 1 / this.eta;
    for (let j = 0, out = 0; j <= count; j++, out += size) {
      let head = 0;
      let along = 0;
      for (let k = starts[j]; k < starts[j + 1]; k++) {
        if (indices[k] === 0) head += values[k];
        else along += w[indices[k]] * values[k];
      }
      const weight = factor * (along / (1 + w[0]) - head);
      for (let i = 1; i < size; i++) scaled[out + i] = weight * w[i];
      for (let k = starts[j]; k < starts[j + 1]; k++)
        scaled[out + indices[k]] += factor * values[k];
      scaled[out] = factor * (w[0] * head - along);
    }
  }

  limitStep(limit: number): number {
    const { lambda, ds, dz } = this.own;
    return 1 / Math.max(1 / limit, approachRate(lambda, ds), approachRate(lambda, dz));
  }

  centre(target: number): void {
    // u ∘ v = (uᵀv, u₀v₁ + v₀u₁)
    const { lambda, ds, dz, correction } = this.own;
    for (let i = 1; i < lambda.length; i++) correction[i] = -ds[0] * dz[i] - dz[0] * ds[i];
    const head = target - ds[0] * dz[0] - tailProduct(ds, dz);
    correction[0] = (lambda[0] * head - tailProduct(lambda, correction)) / determinant(lambda);
    for (let i = 1; i < lambda.length; i++) {
      correction[i] = (correction[i] - correction[0] * lambda[i]) / lambda[0];
    }
  }

  advance(step: number): boolean {
    const { s, z, lambda, ds, dz } = this.own;
    const { w } = this;
    for (let i = 0; i < w.length; i++) {
      s[i] = lambda[i] + step * ds[i];
      z[i] = lambda[i] + step * dz[i];
    }
    // A boost keeps determinants and sᵀz, so take them here, where little cancels.
    const sSize = Math.sqrt(determinant(s));
    const zSize = Math.sqrt(determinant(z));
    if (!(sSize > 0 && zSize > 0 && s[0] > 0 && z[0] > 0)) return false;
    const gamma = Math.sqrt((1 + (s[0] * z[0] + tailProduct(s, z)) / (sSize * zSize)) / 2);
    boost(w, 1, 1 / sSize, s, s);
    boost(w, -1, 1 / zSize, z, z);

    const size = Math.sqrt(sSize * zSize);
    const weight = size / (s[0] + z[0] + 2 * gamma);
    for (let i = 1; i < w.length; i++) {
      w[i] = (s[i] - z[i]) / (2 * gamma);
      lambda[i] = weight * ((gamma + z[0]) * s[i] + (gamma + s[0]) * z[i]);
    }
    w[0] = Math.sqrt(1 + tailProduct(w, w));
    lambda[0] = size * gamma;
    this.eta *= Math.sqrt(sSize / zSize);
    return true;
  }
}

function tailProduct(u: Float64Array, v: Float64Array): number {
  let sum = 0;
  for (let i = 1; i < u.length; i++) sum += u[i] * v[i];
  return sum;
}

function determinant(u: Float64Array): number {
  return u[0] * u[0] - tailProduct(u, u);
}

/** out = factor · boost(w)^sign · u, for a sign of ±1. Works in place. */
function boost(
  w: Float64Array,
  sign: number,
  factor: number,
  u: Float64Array,
  out: Float64Array,
): void {
  const along = tailProduct(w, u);
  const weight = along / (1 + w[0]) + sign * u[0];
  out[0] = factor * (w[0] * u[0] + sign * along);
  for (let i = 1; i < w.length; i++) out[i] = factor * (u[i] + weight * w[i]);
}

/** 1 over the step at which λ + step · d leaves the cone: boost λ to a multiple of e, and look. */
function approachRate(lambda: Float64Array, d: Float64Array): number {
  const size = Math.sqrt(determinant(lambda));
  const head = (lambda[0] * d[0] - tailProduct(lambda, d)) / size;
  const weight = (head + d[0]) / (lambda[0] + size);
  let tail = 0;
  for (let i = 1; i < d.length; i++) tail += (d[i] - weight * lambda[i]) ** 2;
  return (Math.sqrt(tail) - head) / size;
}
