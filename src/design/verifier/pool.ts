import { MAX_POOLED } from '../../kernels/limits.js';
import {
  addMultiple,
  innerProduct,
  normSquared,
  scaleEntries,
  setMultiple,
} from '../../math/complex.js';
import type { PackedProblem } from '../problem.js';
import type { Emission } from './emission.js';
import { Triangle } from './triangle.js';

/**
 * Antennas that one MMSE combiner joins: one eavesdropper's array, or those of several. Each
 * eavesdropper's channels are divided by its σ, so that every antenna has the noise 1.
 */
export class Pool {
  rows = 0;
  /** Per row, the coordinates of its estimate on the emission's axes. */
  readonly estimates: Float64Array;
  /** The eavesdroppers whose region is more than a point. */
  balls = 0;
  readonly radius = new Float64Array(MAX_POOLED);
  /** Per row, its ball or −1. */
  readonly ballOf = new Int32Array(MAX_POOLED);
  readonly triangle = new Triangle(MAX_POOLED);

  constructor(readonly emission: Emission) {
    this.estimates = new Float64Array(MAX_POOLED * emission.signal.length);
  }

  /** Takes the eavesdroppers from `first` up to `end`. */
  load({ firstRow, g2, eps2, noise }: PackedProblem, first: number, end: number): void {
    const { emission, estimates } = this;
    const { rank } = emission;
    this.rows = this.balls = 0;
    for (let k = first; k < end; k++) {
      const unit = 1 / Math.sqrt(noise[k]);
      const ball = eps2[k] > 0 ? this.balls++ : -1;
      if (ball >= 0) this.radius[ball] = unit * Math.sqrt(eps2[k]);
      for (let row = firstRow[k]; row < firstRow[k + 1]; row++, this.rows++) {
        emission.project(g2, row, estimates, this.rows * rank);
        scaleEntries(estimates, this.rows * rank, rank, unit);
        this.ballOf[this.rows] = ball;
      }
    }
  }

  /** aᴴG (GᴴRG + I)⁻¹ Gᴴa for channels G in the form of `estimates`. Writes the MMSE combiner. */
  sinr(channels: Float64Array, combiner: Float64Array): number {
    const { rows, triangle } = this;
    const { rank, noise, signal } = this.emission;
    triangle.clear(rows);
    for (let row = 0; row < rows; row++) {
      triangle.setDiagonal(row, 1);
      innerProduct(channels, row * rank, signal, 0, rank, combiner, row);
    }
    for (let axis = 0; axis < rank; axis++) this.addNoise(channels, axis, noise[axis]);
    return this.solve(combiner);
  }

  /** Adds to the triangle the covariance of what the antennas hear of this power on one axis. */
  addNoise(channels: Float64Array, axis: number, power: number): void {
    if (power === 0) return;
    const { triangle, rows } = this;
    const { rank } = this.emission;
    const deviation = Math.sqrt(power);
    for (let row = 0; row < rows; row++) {
      setMultiple(deviation, channels, row * rank + axis, triangle.row, row, 1);
    }
    triangle.add();
  }

  /** Replaces q by m⁻¹q, for the m of the triangle, and returns qᴴm⁻¹q. */
  solve(q: Float64Array): number {
    this.triangle.solveAdjoint(q);
    const form = normSquared(q, 0, this.rows);
    this.triangle.solve(q);
    return form;
  }

  /** out = Ĝx, the channel that the combiner x makes of the estimates. */
  combine(x: Float64Array, out: Float64Array): void {
    const { rank } = this.emission;
    for (let i = 0; i < 2 * rank; i++) out[i] = 0;
    for (let row = 0; row < this.rows; row++) {
      addMultiple(x[2 * row], x[2 * row + 1], this.estimates, row * rank, out, 0, rank);
    }
  }
}
