import type { Saddle, SaddlePoint } from './saddle.js';

const PASSES = 3;

/**
 * Rescales the saddle form in place, so that the largest entry of each block, of each column, of
 * the objective and of the right-hand side is near 1 (Ruiz's method). Returns the function that
 * takes a point back to the original units, in place.
 */
export function equilibrate(saddle: Saddle): (point: SaddlePoint) => void {
  const { blocks, split, h, c } = saddle;
  const blockScale = new Float64Array(blocks.length).fill(1);
  const columnScale = new Float64Array(c.length).fill(1);
  for (let pass = 0; pass < PASSES; pass++) balance(saddle, blockScale, columnScale);

  // Side 0 is the right-hand side, which sets the size of x. Side 1 is the objective.
  const sizes = [0, 0];
  for (let i = 0; i < c.length; i++) {
    c[i] *= columnScale[i];
    sizes[+(i < split)] = Math.max(sizes[+(i < split)], Math.abs(c[i]));
  }
  blocks.forEach(({ start, end, swapped }, index) => {
    for (let row = start; row < end; row++) {
      h[row] *= blockScale[index];
      sizes[+swapped] = Math.max(sizes[+swapped], Math.abs(h[row]));
    }
  });
  const [primal, dual] = sizes.map((size) => size || 1);
  for (let i = 0; i < c.length; i++) c[i] /= i < split ? dual : primal;
  for (const { start, end, swapped } of blocks) {
    for (let row = start; row < end; row++) h[row] /= swapped ? dual : primal;
  }

  return ({ y, s, z }) => {
    for (let i = 0; i < y.length; i++) y[i] *= columnScale[i] * (i < split ? primal : dual);
    blocks.forEach(({ start, end, swapped }, index) => {
      for (let row = start; row < end; row++) {
        s[row] *= (swapped ? dual : primal) / blockScale[index];
        z[row] *= (swapped ? primal : dual) * blockScale[index];
      }
    });
  };
}

/** Divides each block and each column by the square root of its largest entry. */
function balance(
  { G, E, blockOf }: Saddle,
  blockScale: Float64Array,
  columnScale: Float64Array,
): void {
  const ofBlock = new Float64Array(blockScale.length);
  const ofColumn = new Float64Array(columnScale.length);
  for (let k = 0; k < G.values.length; k++) {
    raise(ofBlock, blockOf[G.rows[k]], G.values[k]);
    raise(ofColumn, G.columns[k], G.values[k]);
  }
  for (let k = 0; k < E.values.length; k++) {
    raise(ofColumn, E.rows[k], E.values[k]);
    raise(ofColumn, E.columns[k], E.values[k]);
  }
  toFactors(ofBlock, blockScale);
  toFactors(ofColumn, columnScale);
  for (let k = 0; k < G.values.length; k++) {
    G.values[k] *= ofBlock[blockOf[G.rows[k]]] * ofColumn[G.columns[k]];
  }
  for (let k = 0; k < E.values.length; k++)
    E.values[k] *= ofColumn[E.rows[k]] * ofColumn[E.columns[k]];
}

function raise(largest: Float64Array, index: number, value: number): void {
  if (Math.abs(value) > largest[index]) largest[index] = Math.abs(value);
}

function toFactors(largest: Float64Array, total: Float64Array): void {
  for (let i = 0; i < largest.length; i++) {
    largest[i] = largest[i] > 0 ? 1 / Math.sqrt(largest[i]) : 1;
    total[i] *= largest[i];
  }
}
