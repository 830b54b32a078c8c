import { innerProduct, normSquared } from '../../math/complex.js';
import type { ReducedProgram } from './reduced.js';

/**
 * The least of bᴴA b over b with b₀ = 1, from the lower triangle of A, which it spoils.
 * −Infinity if there is none.
 */
function leastForm(a: Float64Array, d: number): number {
  for (let p = d - 1; p > 0; p--) {
    const pivot = a[2 * (p * d + p)];
    if (!(pivot > 0)) return -Infinity;
    for (let i = 0; i < p; i++) {
      const re = a[2 * (p * d + i)] / pivot;
      const im = -a[2 * (p * d + i) + 1] / pivot;
      for (let j = 0, from = 2 * p * d, to = 2 * i * d; j <= i; j++, from += 2, to += 2) {
        a[to] -= re * a[from] - im * a[from + 1];
        a[to + 1] -= re * a[from + 1] + im * a[from];
      }
    }
  }
  return a[0];
}

/**
 * If the region holds a channel α·h2, no beam or noise tells that eavesdropper from the destination,
 * and t ≥ (1/γ − 1/β) · min(1, α²σ_D²/σ²). Returns that minimum, or 0. This is the certificate with
 * λ = 0, exact when the power budget is slack, which is where iterated multipliers lose precision.
 */
function alignment(program: ReducedProgram, slot: number): number {
  const { heap } = program.kernel;
  const g = program.kernel.coordinatesOf(slot + 1) / 2;
  const k = program.held[slot];
  const room = program.radius[k] ** 2 - normSquared(heap, g + 1, program.dimension - 1);
  if (room < 0) return 0;
  const alpha = Math.sqrt(normSquared(heap, g, 1)) + Math.sqrt(room);
  return Math.min(1, (alpha * alpha * program.destinationNoise) / program.noise[k]);
}

/** Each try raises λ by ten times as much as the last. */
const FIRST_RAISE = 1e-8;

/**
 * A bound on the SINR of every feasible design, from multipliers Z_k ⪰ 0 whose last diagonal entry
 * z_k is at least the sum of the others. With G_k = P_k Z_k P_kᴴ, and any λ and ω that satisfy
 *
 *     ω h2 h2ᴴ + λI − Σ G_k ⪰ 0    and    ω σ_D² ≥ λ + Σ σ_k² z_k,
 *
 * 1/SINR ≥ 1/β + min bᴴ(λη I + Σ (1/γ_k − 1/β) G_k) b / ω, over b with h2ᴴb = 1. The conditions
 * are made to hold here, so the bound does not rest on the solver having converged. They involve
 * neither β nor γ_k, so one certificate serves every source power.
 */
export class Certificate {
  private dimension = 0;
  private eavesdroppers: number[] = [];
  private lambda = 0;
  private omega = Infinity;
  /** Σ σ_k² z_k */
  private price = 0;
  private destinationNoise = 0;
  /** The lower triangle of each G_k. */
  private moments = new Float64Array(0);
  /** Per eavesdropper: see `alignment`. */
  private alignments: number[] = [];
  private work = new Float64Array(0);
  private rows = new Float64Array(0);

  /** Takes the multipliers from the kernel's iterate. */
  read(program: ReducedProgram): this {
    const { dimension: d, held, floor, threat } = program;
    this.dimension = d;
    this.eavesdroppers = held.slice();
    this.alignments = held.map((_, slot) => alignment(program, slot));
    if (this.moments.length < 2 * d * d * held.length) {
      this.moments = new Float64Array(2 * d * d * held.length);
    }
    if (this.work.length < 2 * d * d) {
      this.work = new Float64Array(2 * d * d);
      this.rows = new Float64Array(2 * d * (d + 2));
    }
    let price = 0;
    for (let slot = 0; slot < held.length; slot++) {
      price += program.noise[held[slot]] * this.readMoment(program, slot);
    }

    this.price = price;
    this.destinationNoise = program.destinationNoise;

    // λ comes out a little short when the multipliers are not quite feasible. Keep the best mend.
    const first = program.kernel.exports.lambda.value;
    let best = { lambda: first, omega: Infinity, bound: Infinity };
    for (let raise = 0; raise < 1e3; raise = 10 * raise || FIRST_RAISE) {
      this.lambda = first + raise * (first + price);
      const shortfall = -this.least(this.lambda, undefined);
      const ofPower = (this.lambda + price) / program.destinationNoise;
      this.omega = Math.max(shortfall, ofPower);
      const bound = this.dualBound(floor, threat);
      if (bound < best.bound) best = { lambda: this.lambda, omega: this.omega, bound };
      else if (best.bound < Infinity) break;
      if (shortfall <= ofPower * (1 + FIRST_RAISE)) break;
    }
    this.lambda = best.lambda;
    this.omega = best.omega;
    return this;
  }

  /** @param floor 1/β. @param threat 1/γ_k − 1/β by index in the problem. */
  bound(floor: number, threat: Float64Array): number {
    let least = 0;
    for (let slot = 0; slot < this.alignments.length; slot++) {
      least = Math.max(least, threat[this.eavesdroppers[slot]] * this.alignments[slot]);
    }
    return Math.min(1 / (floor + least), this.dualBound(floor, threat));
  }

  /** No design reaches this SINR on a smaller share of the budget. Infinity if none does on any. */
  leastBudget(floor: number, threat: Float64Array, sinr: number): number {
    const t = 1 / sinr - floor;
    const aligned = this.alignments.map((each, slot) => each * threat[this.eavesdroppers[slot]]);
    if (!(t > 0) || t < Math.max(...aligned)) return Infinity;
    const matched = ((1 + floor) * this.destinationNoise) / t;
    const omega = this.least(this.lambda * (1 + floor), threat) / t;
    if (!(omega > -this.least(this.lambda, undefined))) return matched;
    return Math.max(matched, (this.destinationNoise * omega - this.price) / this.lambda);
  }

  private dualBound(floor: number, threat: Float64Array): number {
    const least = this.least(this.lambda * (1 + floor), threat) / this.omega;
    return this.omega < Infinity && floor + least > 0 ? 1 / (floor + least) : Infinity;
  }

  /** The least form of diagonal·I + Σ weight_k G_k. The weights are −1 if not given. */
  private least(diagonal: number, weights: Float64Array | undefined): number {
    const { dimension: d, moments, work, eavesdroppers } = this;
    const size = 2 * d * d;
    for (let i = 0; i < size; i++) work[i] = 0;
    for (let slot = 0; slot < eavesdroppers.length; slot++) {
      const weight = weights ? weights[eavesdroppers[slot]] : -1;
      for (let i = 0; i < size; i++) work[i] += weight * moments[slot * size + i];
    }
    for (let i = 0; i < d; i++) work[2 * (i * d + i)] += diagonal;
    return leastForm(work, d);
  }

  /** G = (P L)(P L)ᴴ from Z = L Lᴴ, which is positive semidefinite by its form. Returns z. */
  private readMoment(program: ReducedProgram, slot: number): number {
    const { dimension: d, moments, rows } = this;
    const { kernel } = program;
    const { heap } = kernel;
    const n = d + 2;
    const moment = 2 * d * d * slot;
    const factor = kernel.exports.factorMultiplier(slot + 1) / 8;
    if (factor === 0) {
      moments.fill(0, moment, moment + 2 * d * d);
      return 0;
    }
    const last = factor + 2 * n * (n - 1);
    let z = 0;
    let others = 0;
    for (let j = 0; j < 2 * n; j++) z += heap[last + j] ** 2;
    for (let i = 0; i < d; i++) {
      for (let j = 0; j <= 2 * i; j++) others += heap[factor + 2 * n * i + j] ** 2;
    }
    const radius = program.radius[program.held[slot]] * Math.sqrt(Math.min(1, z / others));
    const g = kernel.coordinatesOf(slot + 1);
    for (let i = 0; i < d; i++) {
      const re = heap[g + 2 * i];
      const im = heap[g + 2 * i + 1];
      const row = 2 * n * i;
      for (let j = 0; j < 2 * n; j += 2) {
        rows[row + j] = re * heap[last + j] - im * heap[last + j + 1];
        rows[row + j + 1] = re * heap[last + j + 1] + im * heap[last + j];
      }
      for (let j = 0; j <= 2 * i; j++) rows[row + j] += radius * heap[factor + row + j];
      for (let k = 0; k <= i; k++)
        innerProduct(rows, k * n, rows, i * n, n, moments, (slot * d + i) * d + k);
    }
    return z;
  }
}
