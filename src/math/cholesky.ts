/**
 * A Hermitian A ⪰ 0 as Σ f_i f_iᴴ. `columns` holds A's columns one after another, and is left with
 * what the factors do not explain. The f_i become the rows of `factors`.
 */
import { addMultiple, setMultiple } from './complex.js';

/** Takes column `pivot` out of A, as row `row` of the factors. */
function eliminate(
  columns: Float64Array,
  n: number,
  pivot: number,
  factors: Float64Array,
  row: number,
): void {
  const diagonal = 2 * (pivot * n + pivot);
  setMultiple(1 / Math.sqrt(columns[diagonal]), columns, pivot * n, factors, row * n, n);
  for (let i = 0, at = 2 * row * n; i < n; i++, at += 2) {
    addMultiple(-factors[at], factors[at + 1], factors, row * n, columns, i * n, n);
  }
  columns[diagonal] = 0;
}

/** Largest pivot first, until none is above `floor`. Returns the number of factors. */
export function pivotedCholesky(
  columns: Float64Array,
  n: number,
  floor: number,
  factors: Float64Array,
): number {
  const diagonal = (i: number): number => columns[2 * (i * n + i)];
  for (let count = 0; count < n; count++) {
    let pivot = 0;
    for (let i = 1; i < n; i++) if (diagonal(i) > diagonal(pivot)) pivot = i;
    if (diagonal(pivot) <= floor) return count;
    eliminate(columns, n, pivot, factors, count);
  }
  return n;
}

/** In order, so that f_i starts at entry i. A pivot near or below `floor` is set to it, and stands alone. */
export function cholesky(
  columns: Float64Array,
  n: number,
  floor: number,
  factors: Float64Array,
): void {
  for (let i = 0; i < n; i++) {
    const diagonal = 2 * (i * n + i);
    if (!(columns[diagonal] > 4 * floor)) {
      columns.fill(0, 2 * i * n, 2 * (i + 1) * n);
      columns[diagonal] = floor;
    }
    columns.fill(0, 2 * i * n, diagonal);
    eliminate(columns, n, i, factors, i);
  }
}
