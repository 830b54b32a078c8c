import { addMultiple, innerProduct, normSquared } from './complex.js';

const product = new Float64Array(2);
/** A part outside the span below this share of a vector is rounding. */
const NEGLIGIBLE = 1e-12;

/**
 * The step of Gram–Schmidt: removes from x its part along the unit vector u, and writes that
 * coordinate, uᴴx, to entry `outAt` of `out`. Offsets count entries.
 */
export function removeAlong(
  u: Float64Array,
  uAt: number,
  x: Float64Array,
  xAt: number,
  length: number,
  out: Float64Array,
  outAt: number,
): void {
  innerProduct(u, uAt, x, xAt, length, out, outAt);
  addMultiple(-out[2 * outAt], -out[2 * outAt + 1], u, uAt, x, xAt, length);
}

/** An orthonormal basis that grows by Gram–Schmidt. */
export class Span {
  readonly vectors: Float64Array[] = [];

  /** The unit vector along the part of x outside the span, or undefined if there is none. */
  outside(x: Float64Array): Float64Array | undefined {
    const n = x.length / 2;
    const rest = x.slice();
    for (let pass = 0; pass < 2; pass++) {
      for (const vector of this.vectors) removeAlong(vector, 0, rest, 0, n, product, 0);
    }
    const norm = Math.sqrt(normSquared(rest, 0, n));
    const isNew = this.vectors.length < n && norm > NEGLIGIBLE * Math.sqrt(normSquared(x, 0, n));
    return isNew ? rest.map((value) => value / norm) : undefined;
  }

  add(x: Float64Array): this {
    const vector = this.outside(x);
    if (vector) this.vectors.push(vector);
    return this;
  }

  coordinates(x: Float64Array): Float64Array {
    const out = new Float64Array(2 * this.vectors.length);
    this.vectors.forEach((vector, i) => innerProduct(vector, 0, x, 0, x.length / 2, out, i));
    return out;
  }

  combine(coordinates: Float64Array): Float64Array {
    const out = new Float64Array(this.vectors[0].length);
    this.vectors.forEach((vector, i) =>
      addMultiple(coordinates[2 * i], coordinates[2 * i + 1], vector, 0, out, 0, out.length / 2),
    );
    return out;
  }
}
