import { MAX_POOLED } from '../../kernels/limits.js';
import { normSquared } from '../../math/complex.js';
import type { Lagrangian } from './lagrangian.js';
import { solveSymmetric } from './triangle.js';

/** The search ends within this share of the least bound. */
const PRECISION = 2e-11;
/** Once a step promises less than the first share of μ, μ falls by the second. */
const CENTRAL = 0.3;
const FALL = 0.01;
const MAX_STEPS = 300;
const MAX_RETREATS = 30;

/** The least f(ρ), by Newton's method on f + μ · barrier with a falling μ. */
export class PoolBound {
  /** The barrier's weight at the end. */
  mu = 0;
  /** The least f so far, and that of the present ρ. */
  private bound = 0;
  private value = 0;
  private readonly start = new Float64Array(MAX_POOLED);
  private readonly step = new Float64Array(MAX_POOLED);

  constructor(private readonly lagrangian: Lagrangian) {}

  /** The least bound on the pool's SINR, or any bound that is at most `enough`. */
  least(enough: number): number {
    const { lagrangian } = this;
    this.bound = Infinity;
    this.findScale(enough);
    // At the minimum for μ, f is within μ times this of its least.
    const terms = lagrangian.size + lagrangian.pool.balls;
    this.mu = (0.03 * this.value) / terms;
    // The Hessian keeps the μ for which ρ is central, so that a step follows the path's tangent.
    let stiffness = this.mu;
    for (let count = 0; count < MAX_STEPS && this.bound > enough; count++) {
      lagrangian.findRoot();
      let decrement = this.findStep(stiffness);
      const last = (PRECISION * this.bound) / terms;
      while (decrement < CENTRAL * this.mu) {
        if (this.mu <= 1.5 * last) return this.bound;
        stiffness = this.mu;
        this.mu = Math.max(FALL * this.mu, last);
        decrement = this.findStep(stiffness);
      }
      const length = this.advance(decrement);
      if (length === 0) break;
      stiffness += length * (this.mu - stiffness);
    }
    return this.bound;
  }

  private evaluate(): number {
    this.value = this.lagrangian.evaluate();
    this.bound = Math.min(this.bound, this.value);
    return this.value;
  }

  /** ν may lie anywhere over many decades: bisects them on the ray ρ_k = ν r_k Σr. */
  private findScale(enough: number): void {
    const { lagrangian } = this;
    const { rows, balls, radius, estimates, emission } = lagrangian.pool;
    let reach = 0;
    for (let k = 0; k < balls; k++) reach += radius[k];
    let heardNoise = 1;
    for (let i = 0; i < rows * emission.rank; i++) {
      heardNoise += emission.noise[i % emission.rank] * normSquared(estimates, i, 1);
    }
    // In units of 1/(Σr)². Up to `low` every ρ_k is at most 1.
    let low = reach / (reach + Math.sqrt(normSquared(estimates, 0, rows * emission.rank)));
    let high = balls * heardNoise;
    while (high > 4 * low && high < Infinity && this.bound > enough) {
      const middle = Math.sqrt(low) * Math.sqrt(high);
      if (this.evaluateOnRay(middle / reach) < Infinity && this.slopeOnRay() < 0) low = middle;
      else high = middle;
    }
    if (this.bound > enough) this.evaluateOnRay((0.8 * low) / reach);
  }

  private evaluateOnRay(perRadius: number): number {
    const { rho, pool } = this.lagrangian;
    for (let k = 0; k < pool.balls; k++) rho[k] = perRadius * pool.radius[k];
    return this.evaluate();
  }

  private slopeOnRay(): number {
    const { lagrangian } = this;
    let slope = 0;
    for (let i = 0; i < lagrangian.size; i++) {
      slope += lagrangian.weight(i) * normSquared(lagrangian.point, i, 1);
    }
    return slope;
  }

  /** Sets Newton's step, and returns the decrease that its slope promises. */
  private findStep(stiffness: number): number {
    const { lagrangian, step } = this;
    const { gradient, hessian, pool } = lagrangian;
    lagrangian.differentiate(this.mu, stiffness);
    for (let k = 0; k < pool.balls; k++) step[k] = -gradient[k];
    solveSymmetric(hessian, pool.balls, step);
    let decrement = 0;
    for (let k = 0; k < pool.balls; k++) decrement -= gradient[k] * step[k];
    return decrement;
  }

  /** Takes as much of the step as lowers f + μ · barrier, and returns that share. */
  private advance(decrement: number): number {
    const { lagrangian, start, step, mu } = this;
    const { rho, pool } = lagrangian;
    const before = this.value + mu * lagrangian.barrier();
    for (let k = 0; k < pool.balls; k++) start[k] = rho[k];
    for (let length = 1, tries = 0; tries < MAX_RETREATS; length *= tries++ ? 0.5 : 0.85) {
      for (let k = 0; k < pool.balls; k++) rho[k] = start[k] * (1 + length * step[k]);
      const after = this.evaluate() + (this.value < Infinity ? mu * lagrangian.barrier() : 0);
      if (after < before - 0.05 * length * decrement) return length;
    }
    for (let k = 0; k < pool.balls; k++) rho[k] = start[k];
    this.evaluate();
    return 0;
  }
}
