import { MAX_POOLED } from '../../kernels/limits.js';
import { addMultiple, copyEntries, normSquared, scaleEntries } from '../../math/complex.js';
import type { PackedProblem } from '../problem.js';
import type { Emission } from './emission.js';
import { Lagrangian } from './lagrangian.js';
import { PoolBound } from './pool-bound.js';
import { Pool } from './pool.js';
import { RegionSearch } from './region.js';
import { solveSymmetric } from './triangle.js';

/** The search for channels ends within this share of the bound. */
const ATTAINED = 2e-10;
const MAX_STARTS = 6;
const MAX_CORRECTIONS = 12;
const MAX_TURNS = 40;
/** Multiples of this angle never repeat, and spread evenly. */
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

/** The worst case of several antennas behind one combiner: a bound, and channels that reach for it. */
export class PoolSearch {
  private readonly pool: Pool;
  private readonly lagrangian: Lagrangian;
  private readonly bounder: PoolBound;
  private readonly region: RegionSearch;
  private bound = 0;
  /** The highest SINR that an error has given, and that error, in the form of the pool's estimates. */
  private attained = 0;
  private readonly worst: Float64Array;
  private readonly errors: Float64Array;
  private readonly channels: Float64Array;
  private readonly combiner = new Float64Array(2 * MAX_POOLED);
  /** Per ball. */
  private readonly norms = new Float64Array(MAX_POOLED);
  private readonly change = new Float64Array(MAX_POOLED);

  constructor(private readonly emission: Emission) {
    this.pool = new Pool(emission);
    this.lagrangian = new Lagrangian(this.pool);
    this.bounder = new PoolBound(this.lagrangian);
    this.region = new RegionSearch(emission);
    this.worst = new Float64Array(this.pool.estimates.length);
    this.errors = new Float64Array(this.pool.estimates.length);
    this.channels = new Float64Array(this.pool.estimates.length);
  }

  /** The least bound for the eavesdroppers from `first` up to `end`, or one of at most `enough`. */
  highestSinr(problem: PackedProblem, first: number, end: number, enough: number): number {
    const { pool, emission } = this;
    pool.load(problem, first, end);
    if (normSquared(emission.signal, 0, emission.rank) === 0) this.bound = 0;
    else if (pool.balls === 0) this.bound = pool.sinr(pool.estimates, this.combiner);
    else this.bound = this.bounder.least(enough);
    return this.bound;
  }

  /** After a full search: the worst error that is found, row after row, in units of each row's σ. */
  worstError(): Float64Array {
    const { pool, lagrangian, worst } = this;
    worst.fill(0, 0, 2 * pool.rows * this.emission.rank);
    this.attained = pool.sinr(pool.estimates, this.combiner);
    if (pool.balls === 0) return worst;
    for (let start = 0; start < MAX_STARTS && !this.isAttained(); start++) {
      lagrangian.evaluate();
      lagrangian.findRoot();
      this.spread(start);
      this.balance();
      copyEntries(lagrangian.point, 0, this.combiner, 0, pool.rows);
      this.climb();
    }
    return worst;
  }

  private isAttained(): boolean {
    return this.attained >= this.bound * (1 - ATTAINED);
  }

  /**
   * The barrier's minimum stands for a cloud of points with the mean z and the covariance μH⁻¹.
   * Where m is singular (the hard case) the cloud is wide, and z is no worst case. Moves z into it.
   */
  private spread(start: number): void {
    const { point, root, size } = this.lagrangian;
    const { rows } = this.pool;
    const length = Math.sqrt(this.bounder.mu);
    for (let j = 0; j < rows; j++) {
      const angle = GOLDEN_ANGLE * (start + 1) * (j + 1) ** 2;
      const [re, im] = [length * Math.cos(angle), length * Math.sin(angle)];
      for (let i = 0; i < size; i++) addMultiple(re, im, root, i * rows + j, point, i, 1);
    }
  }

  /** Gauss–Newton steps to ‖δ‖ = Σ r_k‖x_k‖ with the shares that ρ asks for, where the bound is met. */
  private balance(): void {
    const { lagrangian, change } = this;
    const { balls } = this.pool;
    for (let count = 0; count < MAX_CORRECTIONS; count++) {
      lagrangian.differentiate(0, 0);
      let miss = 0;
      for (let k = 0; k < balls; k++) miss += Math.abs((change[k] = -lagrangian.gradient[k]));
      if (!(miss > ATTAINED * this.bound)) return;
      solveSymmetric(lagrangian.hessian, balls, change);
      lagrangian.follow(change);
    }
  }

  /** Takes turns between the worst error for the combiner and the best combiner for the error. */
  private climb(): void {
    const { pool, errors, channels, combiner } = this;
    const entries = pool.rows * this.emission.rank;
    for (let turn = 0, last = 0; turn < MAX_TURNS && !this.isAttained(); turn++) {
      this.findErrors();
      for (let i = 0; i < 2 * entries; i++) channels[i] = pool.estimates[i] + errors[i];
      const sinr = pool.sinr(channels, combiner);
      if (sinr > this.attained) {
        this.attained = sinr;
        copyEntries(errors, 0, this.worst, 0, entries);
      }
      if (!(sinr > last * (1 + ATTAINED / 100))) return;
      last = sinr;
    }
  }

  /** The combiner x is one antenna with the region ‖δ‖ ≤ Σ r_k‖x_k‖, and Δ_k ∝ δ x_kᴴ. */
  private findErrors(): void {
    const { pool, region, combiner: x, norms, errors } = this;
    const { rows, balls, ballOf, radius } = pool;
    const { rank } = this.emission;
    scaleEntries(x, 0, rows, 1 / Math.sqrt(normSquared(x, 0, rows)));
    norms.fill(0);
    for (let row = 0; row < rows; row++) {
      if (ballOf[row] >= 0) norms[ballOf[row]] += normSquared(x, row, 1);
    }
    let reach = 0;
    for (let k = 0; k < balls; k++) reach += radius[k] * (norms[k] = Math.sqrt(norms[k]));
    errors.fill(0, 0, 2 * rows * rank);
    if (!(reach > 0)) return;
    pool.combine(x, region.estimate);
    region.highestSinr(reach * reach, 1, 0);
    const delta = region.worstError();
    for (let row = 0; row < rows; row++) {
      const k = ballOf[row];
      const factor = k >= 0 && norms[k] > 0 ? radius[k] / (reach * norms[k]) : 0;
      addMultiple(
        factor * x[2 * row],
        -factor * x[2 * row + 1],
        delta,
        0,
        errors,
        row * rank,
        rank,
      );
    }
  }
}
