import type { BlockColumns } from '../columns.js';
import type { ConeVectors, ScaledCone } from './cone.js';

/** One row that may not be negative. W = √(s/z). */
export class NonnegativeCone implements ScaledCone {
  readonly degree = 1;
  private w = 1;
  private lambda = 1;

  constructor(
    private readonly columns: BlockColumns,
    private readonly vectors: ConeVectors,
  ) {}

  writePoint(): void {
    const { s, z, lambda } = this.vectors;
    const row = this.columns.start;
    s[row] = this.lambda * this.w;
    z[row] = this.lambda / this.w;
    lambda[row] = this.lambda;
  }

  scaleColumns(): void {
    const { count, starts, values, scaled } = this.columns;
    for (let j = 0; j <= count; j++) {
      let sum = 0;
      for (let k = starts[j]; k < starts[j + 1]; k++) sum += values[k];
      scaled[j] = sum / this.w;
    }
  }

  limitStep(limit: number): number {
    const row = this.columns.start;
    const fall = -Math.min(this.vectors.ds[row], this.vectors.dz[row]);
    return fall * limit > this.lambda ? this.lambda / fall : limit;
  }

  centre(target: number): void {
    const { ds, dz, correction } = this.vectors;
    const row = this.columns.start;
    correction[row] = (target - ds[row] * dz[row]) / this.lambda;
  }

  advance(step: number): boolean {
    const row = this.columns.start;
    const s = this.lambda + step * this.vectors.ds[row];
    const z = this.lambda + step * this.vectors.dz[row];
    this.w *= Math.sqrt(s / z);
    this.lambda = Math.sqrt(s * z);
    return s > 0 && z > 0;
  }
}
