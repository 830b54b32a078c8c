import { MAX_POOLED } from '../../kernels/limits.js';
import { innerProduct, normSquared } from '../../math/complex.js';
import type { Pool } from './pool.js';

/**
 * A pool's highest SINR is the most of 2 Re aᴴg − gᴴRg − ‖x‖² over combiners x and channels
 * g = Ĝx + δ with ‖δ‖ ≤ Σ r_k‖x_k‖. For any ρ_k > 0 and 1/ν = Σ r_k²/ρ_k, adding
 * Σ ρ_k‖x_k‖² − ν‖δ‖² ≥ 0 gives a quadratic in z = (x, δ), with a Hessian −2H. Its maximum
 *
 *     f(ρ) = aᴴD⁻¹a + qᴴm⁻¹q,   D = R + νI,   q = ν ĜᴴD⁻¹a,   m = diag(1 − ρ) + ν ĜᴴD⁻¹RĜ ≻ 0
 *
 * is convex in ρ, and each of its values is an upper bound.
 */
export class Lagrangian {
  /** One multiplier per ball, which the caller writes. */
  readonly rho = new Float64Array(MAX_POOLED);
  /** z: the entries of x, then those of δ. */
  readonly point: Float64Array;
  /** One row per entry of z, such that H⁻¹ = root · rootᴴ + diag(0, D⁻¹). */
  readonly root: Float64Array;
  /** With respect to relative changes of ρ. The Hessian is a lower triangle. */
  readonly gradient = new Float64Array(MAX_POOLED + 1);
  readonly hessian = new Float64Array(MAX_POOLED * MAX_POOLED);
  private nu = 0;
  /** The share of each ball in 1/ν. */
  private readonly share = new Float64Array(MAX_POOLED);
  /** The Hessian in ρ and ν, as if ν were free. */
  private readonly free = new Float64Array((MAX_POOLED + 1) ** 2);
  private readonly column = new Float64Array(2 * MAX_POOLED);
  private readonly work: Float64Array;

  constructor(readonly pool: Pool) {
    const room = 2 * MAX_POOLED + pool.emission.signal.length;
    this.point = new Float64Array(room);
    this.work = new Float64Array(room);
    this.root = new Float64Array(room * MAX_POOLED);
  }

  /** The number of entries of z. */
  get size(): number {
    return this.pool.rows + this.pool.emission.rank;
  }

  /** Returns f(ρ), or Infinity outside its domain, and sets `point` to the maximiser. */
  evaluate(): number {
    const { pool, point, work } = this;
    const { rank, noise, signal } = pool.emission;
    if (!this.findNu() || !this.factor()) return Infinity;
    const { nu } = this;
    let direct = 0;
    for (let i = 0; i < rank; i++) {
      const weight = 1 / (nu + noise[i]);
      direct += weight * normSquared(signal, i, 1);
      work[2 * i] = nu * weight * signal[2 * i];
      work[2 * i + 1] = nu * weight * signal[2 * i + 1];
    }
    for (let row = 0; row < pool.rows; row++) {
      innerProduct(pool.estimates, row * rank, work, 0, rank, point, row);
    }
    const value = direct + pool.solve(point);
    // δ = D⁻¹(a − RĜx)
    pool.combine(point, work);
    for (let i = 0; i < 2 * rank; i++) {
      point[2 * pool.rows + i] = (signal[i] - noise[i >> 1] * work[i]) / (nu + noise[i >> 1]);
    }
    return value < Infinity ? value : Infinity;
  }

  /** −log det H − Σ log ρ_k, which keeps ρ inside the domain. */
  barrier(): number {
    const { pool, rho, nu } = this;
    let sum = pool.triangle.logDeterminant();
    for (let i = 0; i < pool.emission.rank; i++) sum += Math.log(nu + pool.emission.noise[i]);
    for (let k = 0; k < pool.balls; k++) sum += Math.log(rho[k]);
    return -sum;
  }

  /** Σ ρ_k‖x_k‖² − ν‖δ‖² is the slope of f as all ρ_k grow alike. This is entry i's weight in it. */
  weight(i: number): number {
    const { rows, ballOf } = this.pool;
    if (i >= rows) return -this.nu;
    return ballOf[i] < 0 ? 0 : this.rho[ballOf[i]];
  }

  /** root = (I, −D⁻¹RĜ) U⁻¹, for m = UᴴU. */
  findRoot(): void {
    const { pool, root, column, work, nu } = this;
    const { rows } = pool;
    const { rank, noise } = pool.emission;
    for (let j = 0; j < rows; j++) {
      for (let i = 0; i < 2 * rows; i++) column[i] = i === 2 * j ? 1 : 0;
      pool.triangle.solve(column);
      pool.combine(column, work);
      for (let i = 0, at = 2 * j; i < rows + rank; i++, at += 2 * rows) {
        const axis = i - rows;
        const factor = axis < 0 ? 1 : -noise[axis] / (nu + noise[axis]);
        root[at] = factor * (axis < 0 ? column[2 * i] : work[2 * axis]);
        root[at + 1] = factor * (axis < 0 ? column[2 * i + 1] : work[2 * axis + 1]);
      }
    }
  }

  /**
   * After `findRoot`: the gradient of f + μ · barrier, and the Hessian of f + stiffness · barrier.
   * With S = H⁻¹ and the weights d, entry i adds d_i (|z_i|² + μ S_ii) to its multiplier's slope,
   * and a pair of entries adds d_i d_j Re (2 z_i z̄_j + stiffness · S_ij) S_ji to their curvature.
   */
  differentiate(mu: number, stiffness: number): void {
    const { pool, point: z, root, gradient, free, work, size } = this;
    const { rows, balls, ballOf } = pool;
    for (let k = 0; k <= balls; k++) gradient[k] = 0;
    for (let k = 0; k < (balls + 1) ** 2; k++) free[k] = 0;
    for (let i = 0; i < size; i++) {
      const k = i < rows ? ballOf[i] : balls;
      for (let j = 0; j <= i && k >= 0; j++) {
        const l = j < rows ? ballOf[j] : balls;
        if (l < 0) continue;
        innerProduct(root, j * rows, root, i * rows, rows, work, 0);
        if (j === i && i >= rows) work[0] += 1 / (this.nu + pool.emission.noise[i - rows]);
        const re = z[2 * i] * z[2 * j] + z[2 * i + 1] * z[2 * j + 1];
        const im = z[2 * i + 1] * z[2 * j] - z[2 * i] * z[2 * j + 1];
        const sRe = this.weight(j) * work[0];
        const sIm = this.weight(j) * work[1];
        const term = (2 * re + stiffness * work[0]) * sRe + (2 * im + stiffness * work[1]) * sIm;
        free[k * (balls + 1) + l] += (k === l && j < i ? 2 : 1) * this.weight(i) * term;
        if (j === i) gradient[k] += this.weight(i) * (re + mu * work[0]);
      }
    }
    this.tieNu(mu, stiffness);
  }

  /** z += H⁻¹ (the change of −H for these relative changes of ρ) z: how z would follow them. */
  follow(change: Float64Array): void {
    const { pool, point, root, work, column, size, nu } = this;
    const { rows, balls, ballOf } = pool;
    let ofNu = 0;
    for (let k = 0; k < balls; k++) ofNu += this.share[k] * change[k];
    column.fill(0);
    for (let i = 0; i < size; i++) {
      const factor = this.weight(i) * (i < rows ? change[Math.max(0, ballOf[i])] : ofNu);
      const re = factor * point[2 * i];
      const im = factor * point[2 * i + 1];
      for (let j = 0, at = 2 * i * rows; j < 2 * rows; j += 2, at += 2) {
        column[j] += root[at] * re + root[at + 1] * im;
        column[j + 1] += root[at + 1] * re - root[at] * im;
      }
      if (i < rows) continue;
      point[2 * i] += re / (nu + pool.emission.noise[i - rows]);
      point[2 * i + 1] += im / (nu + pool.emission.noise[i - rows]);
    }
    for (let i = 0; i < size; i++) innerProduct(column, 0, root, i * rows, rows, work, i);
    for (let i = 0; i < 2 * size; i++) point[i] += work[i];
  }

  private findNu(): boolean {
    const { rho, share } = this;
    const { balls, radius } = this.pool;
    let sum = 0;
    for (let k = 0; k < balls; k++) {
      if (!(rho[k] > 0)) return false;
      sum += share[k] = radius[k] * (radius[k] / rho[k]);
    }
    for (let k = 0; k < balls; k++) share[k] /= sum;
    this.nu = 1 / sum;
    return true;
  }

  /** Makes the pool's triangle that of m. False unless m ≻ 0. */
  private factor(): boolean {
    const { pool, nu } = this;
    const { rows, triangle } = pool;
    const { rank, noise } = pool.emission;
    triangle.clear(rows);
    for (let row = 0; row < rows; row++) {
      triangle.setDiagonal(row, Math.max(0, 1 - this.weight(row)));
    }
    for (let i = 0; i < rank; i++) {
      pool.addNoise(pool.estimates, i, noise[i] * (nu / (nu + noise[i])));
    }
    for (let row = 0; row < rows; row++) {
      const excess = this.weight(row) - 1;
      if (excess >= 0 && !triangle.subtract(row, excess)) return false;
    }
    return true;
  }

  /** The chain rule: ν changes by the shares w, with the curvature 2 (w wᵀ − diag w). */
  private tieNu(mu: number, stiffness: number): void {
    const { gradient, hessian, free, share } = this;
    const { balls } = this.pool;
    const ofNu = balls * (balls + 1);
    const slope = gradient[balls];
    for (let k = 0; k < balls; k++) {
      gradient[k] += share[k] * slope - mu;
      for (let l = 0; l <= k; l++) {
        hessian[k * balls + l] =
          free[k * (balls + 1) + l] +
          free[ofNu + k] * share[l] +
          free[ofNu + l] * share[k] +
          (free[ofNu + balls] + 2 * slope) * share[k] * share[l];
      }
      hessian[k * balls + k] += stiffness - 2 * slope * share[k];
    }
  }
}
