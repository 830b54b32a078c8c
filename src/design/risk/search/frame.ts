import { MAX_EAVESDROPPERS, MAX_REDUCED_DIMENSION } from '../../../kernels/limits.js';
import { innerProduct, normSquared } from '../../../math/complex.js';
import { addRow, setRow } from '../../verifier/rows.js';
import { applyCovariance, type Subspace } from './subspace.js';

const MOST = MAX_REDUCED_DIMENSION;
const MAX_SWEEPS = 30;
/** An entry whose square is below this share of its two diagonal entries' product counts as 0. */
const DIAGONAL = 1e-16;
/** A direction without error gets this share of the variance. */
const LEAST_PIVOT = 1e-10;

const product = new Float64Array(2);
const matrix = new Float64Array(2 * MOST * MOST);
const pushed = new Float64Array(2 * (MOST + 1));

/** Turns entries i and j: (x, y) becomes (cosine·x − sine*·y, sine·x + cosine·y). */
function turn(
  values: Float64Array,
  i: number,
  j: number,
  cosine: number,
  sineRe: number,
  sineIm: number,
): void {
  const xRe = values[i];
  const xIm = values[i + 1];
  const yRe = values[j];
  const yIm = values[j + 1];
  values[i] = cosine * xRe - (sineRe * yRe + sineIm * yIm);
  values[i + 1] = cosine * xIm - (sineRe * yIm - sineIm * yRe);
  values[j] = cosine * yRe + (sineRe * xRe - sineIm * xIm);
  values[j + 1] = cosine * yIm + (sineRe * xIm + sineIm * xRe);
}

/**
 * Axes t_i in which the eavesdroppers with one shape of error have the channels Σ t_i (m_i + w_i),
 * and in which Θ = threat·b bᴴ − L Lᴴ is diagonal. The axes of the last design are nearly right for
 * the next, so Jacobi's method needs few turns.
 */
export class Frame {
  dimension = 0;
  members = 0;
  /** The entries of a row: t_i, then V_jᴴt_i for the columns of V = [b, L], then each member's m_i*. */
  width = 0;
  readonly rows = new Float64Array(2 * MOST * (2 * MOST + 1 + MAX_EAVESDROPPERS));
  readonly values = new Float64Array(MOST);
  /** The axis of the largest eigenvalue, the only one that can be positive. */
  top = 0;
  /** Noise outside the subspace is heard as through this many independent errors, each of this variance. */
  outsideOrder = 0;
  outsideVariance = 0;
  /** The derivative of ln risk by Θ in these axes, which the members add to. */
  readonly pull = new Float64Array(2 * MOST * MOST);

  /** @param members The most that will be added. */
  load(
    subspace: Subspace,
    covariance: Float64Array | undefined,
    variance: number,
    members: number,
  ): void {
    const d = (this.dimension = subspace.dimension);
    this.members = 0;
    this.width = 2 * d + 1 + members;
    this.rows.fill(0, 0, 2 * d * this.width);
    if (covariance) return this.factor(subspace, covariance, variance);
    for (let i = 0; i < d; i++) this.rows[2 * (i * this.width + i)] = 1;
    this.outsideOrder = subspace.antennas - d;
    this.outsideVariance = 1;
  }

  /** Solves Σ t_i m_i = mean while the axes are still triangular, and uses `mean` up. Returns the member's column. */
  addMember(mean: Float64Array): number {
    const { dimension: d, width, rows } = this;
    const column = 2 * d + 1 + this.members++;
    for (let i = 0; i < d; i++) {
      const at = 2 * i * width;
      const re = mean[2 * i] / rows[at + 2 * i];
      const im = mean[2 * i + 1] / rows[at + 2 * i];
      addRow(-re, -im, rows.subarray(at), 0, mean, 0, d);
      rows[at + 2 * column] = re;
      rows[at + 2 * column + 1] = -im;
    }
    return column;
  }

  /** @param columns b, then the columns of L. */
  diagonalize(columns: Float64Array, threat: number): void {
    const { dimension: d, width, rows, values } = this;
    for (let i = 0; i < d; i++) {
      const at = i * width + d;
      for (let j = 0; j <= d; j++) innerProduct(columns, j * d, rows, i * width, d, rows, at + j);
      values[i] = threat * normSquared(rows, at, 1) - normSquared(rows, at + 1, d);
      for (let l = 0; l < i; l++) {
        const entry = l * d + i;
        innerProduct(rows, l * width + d, rows, at, 1, product, 0);
        innerProduct(rows, l * width + d + 1, rows, at + 1, d, matrix, entry);
        matrix[2 * (i * d + l)] = matrix[2 * entry] = threat * product[0] - matrix[2 * entry];
        matrix[2 * entry + 1] = threat * product[1] - matrix[2 * entry + 1];
        matrix[2 * (i * d + l) + 1] = -matrix[2 * entry + 1];
      }
    }
    for (let sweep = 0, turned = true; turned && sweep < MAX_SWEEPS; sweep++) {
      turned = false;
      for (let p = 0; p < d; p++)
        for (let q = p + 1; q < d; q++) if (this.rotate(p, q)) turned = true;
    }
    this.top = 0;
    for (let i = 1; i < d; i++) if (values[i] > values[this.top]) this.top = i;
    for (let i = 0; i < 2 * d * d; i++) this.pull[i] = 0;
  }

  /** Adds 2·T·pull·Tᴴ·V·diag(threat, −1, …) to `gradient`. Returns the derivative by the threat. */
  addGradient(threat: number, gradient: Float64Array): number {
    const { dimension: d, width, rows, pull } = this;
    let byThreat = 0;
    for (let i = 0; i < d; i++) {
      for (let j = 0; j <= d; j++) {
        let re = 0;
        let im = 0;
        for (
          let l = 0, entry = 2 * i * d, at = 2 * (d + j);
          l < d;
          l++, entry += 2, at += 2 * width
        ) {
          re += pull[entry] * rows[at] + pull[entry + 1] * rows[at + 1];
          im += pull[entry + 1] * rows[at] - pull[entry] * rows[at + 1];
        }
        if (j === 0)
          byThreat += rows[2 * (i * width + d)] * re - rows[2 * (i * width + d) + 1] * im;
        const sign = j === 0 ? 2 * threat : -2;
        for (let l = 0, at = 2 * i * width, to = 2 * j * d; l < d; l++, at += 2, to += 2) {
          gradient[to] += sign * (re * rows[at] - im * rows[at + 1]);
          gradient[to + 1] += sign * (re * rows[at + 1] + im * rows[at]);
        }
      }
    }
    return byThreat;
  }

  /** Makes entry (p, q) zero. Returns false if it already was. */
  private rotate(p: number, q: number): boolean {
    const { dimension: d, width, rows, values } = this;
    const re = matrix[2 * (p * d + q)];
    const im = matrix[2 * (p * d + q) + 1];
    const square = re * re + im * im;
    if (!(square > DIAGONAL * Math.abs(values[p] * values[q]))) return false;
    const half = (values[q] - values[p]) / 2;
    // The tangent of the angle, over the entry's modulus.
    const slope = (half < 0 ? -1 : 1) / (Math.abs(half) + Math.sqrt(half * half + square));
    const cosine = 1 / Math.sqrt(1 + slope * slope * square);
    const sineRe = cosine * slope * re;
    const sineIm = cosine * slope * im;
    values[p] -= slope * square;
    values[q] += slope * square;
    for (let i = 0; i < d; i++) {
      const first = 2 * (i * d + p);
      const second = 2 * (i * d + q);
      if (i === p || i === q) {
        const entry = i === p ? second : first;
        matrix[entry] = matrix[entry + 1] = 0;
        continue;
      }
      turn(matrix, first, second, cosine, sineRe, sineIm);
      matrix[2 * (p * d + i)] = matrix[first];
      matrix[2 * (p * d + i) + 1] = -matrix[first + 1];
      matrix[2 * (q * d + i)] = matrix[second];
      matrix[2 * (q * d + i) + 1] = -matrix[second + 1];
    }
    for (let j = 0, used = 2 * d + 1 + this.members; j < used; j++) {
      turn(rows, 2 * (p * width + j), 2 * (q * width + j), cosine, sineRe, sineIm);
    }
    return true;
  }

  /**
   * The axes become the Cholesky factor of the covariance within the subspace. Outside it, the
   * order and the variance are those that give the heard noise its mean and its variance.
   */
  private factor(subspace: Subspace, covariance: Float64Array, variance: number): void {
    const { antennas: n } = subspace;
    const { dimension: d, width, rows } = this;
    const image = new Float64Array(2 * n);
    let trace = n;
    let square = covariance.reduce((sum, entry) => sum + (entry / variance) ** 2, 0);
    for (let i = 0; i < d; i++) {
      applyCovariance(covariance, subspace.basis, i, n, image);
      setRow(1 / variance, image, 0, image, 0, n);
      subspace.project(image, 0, pushed, 0);
      trace -= pushed[2 * i];
      square += normSquared(pushed, 0, d) - 2 * normSquared(image, 0, n);
      for (let l = 0, at = 0; l < i; l++, at += 2 * width) {
        addRow(-rows[at + 2 * i], rows[at + 2 * i + 1], rows.subarray(at), 0, pushed, 0, d);
      }
      const pivot = Math.sqrt(Math.max(pushed[2 * i], LEAST_PIVOT));
      rows[2 * (i * width + i)] = pivot;
      for (let j = 2 * i + 2; j < 2 * d; j++) rows[2 * i * width + j] = pushed[j] / pivot;
    }
    const isHeard = n > d && trace > LEAST_PIVOT;
    this.outsideOrder = isHeard ? Math.min(Math.max((trace * trace) / square, 1), n - d) : 0;
    this.outsideVariance = isHeard ? trace / this.outsideOrder : 0;
  }
}
