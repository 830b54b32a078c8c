import { innerProduct, normSquared } from './complex.js';

const product = new Float64Array(2);
/** A part outside the span below this share of a vector is rounding. */
const NEGLIGIBLE = 1e-12;

/** An orthonormal basis that grows by Gram–Schmidt. */
export class Span {
  readonly vectors: Float64Array[] = [];

  /** The unit vector along the part of x outside the span, or undefined if there is none. */
  outside(x: Float64Array): Float64Array | undefined {
    const n = x.length / 2;
    const rest = x.slice();
    for (let pass = 0; pass < 2; pass++) {
      for (const vector of this.vectors) {
        innerProduct(vector, 0, rest, 0, n, product, 0);
        addMultiple(-product[0], -product[1], vector, rest);
      }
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
      addMultiple(coordinates[2 * i], coordinates[2 * i + 1], vector, out),
    );
    return out;
  }
}

function addMultiple(re: number, im: number, x: Float64Array, y: Float64Array): void {
  for (let i = 0; i < x.length; i += 2) {
    y[i] += re * x[i] - im * x[i + 1];
    y[i + 1] += re * x[i + 1] + im * x[i];
  }
}
