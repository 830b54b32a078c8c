// Between the N antennas and an orthonormal basis of span(h2, ĝ_1 … ĝ_K), whose first vector is h2.
import { complexAxpy, complexDot, conjugate, entry, scaled } from '../dense/complex';
import { clear, copy, dot, get, scale } from '../dense/real';
import {
  answer,
  basis,
  channels,
  COORDINATES,
  coordinates,
  d,
  place,
  scratch,
  scratchRow,
  y,
} from './state';

/** Channels have norm 1 at most, so a part outside the basis below this is rounding. */
const NEGLIGIBLE = 1e-15;

/** Gram–Schmidt, twice over. Writes each channel's coordinates and returns the dimension. */
export function findBasis(n: i32, eavesdroppers: i32): i32 {
  copy(channels, basis, 2 * n);
  let dimension = 1;
  for (let k = 1; k <= eavesdroppers; k++) {
    const rest = entry(basis, dimension * n);
    const g = entry(coordinates, k * COORDINATES);
    copy(entry(channels, k * n), rest, 2 * n);
    clear(g, 2 * COORDINATES);
    for (let pass = dimension < n ? 2 : 1; pass > 0; pass--) {
      for (let i = 0; i < dimension; i++) {
        const along = complexDot(entry(basis, i * n), rest, n);
        v128.store(entry(g, i), f64x2.add(v128.load(entry(g, i)), along));
        complexAxpy(f64x2.neg(along), entry(basis, i * n), rest, n);
      }
    }
    const norm = Math.sqrt(dot(rest, rest, 2 * n));
    if (dimension === n || norm <= NEGLIGIBLE) continue;
    scale(1 / norm, rest, rest, 2 * n);
    store<f64>(entry(g, dimension++), norm);
  }
  return dimension;
}

function expand(vector: usize, n: i32, row: i32): void {
  clear(entry(answer, row * n), 2 * n);
  for (let i = 0; i < d; i++) {
    complexAxpy(v128.load(entry(vector, i)), entry(basis, i * n), entry(answer, row * n), n);
  }
}

/** The columns of Ψ −= a v vᴴ. */
function subtractOuter(columns: usize, a: f64, v: usize): void {
  for (let j = 0; j < d; j++) {
    complexAxpy(scaled(-a, conjugate(v128.load(entry(v, j)))), v, entry(columns, j * d), d);
  }
}

/**
 * Writes b, then the factors of Ψ = T − η b′b′ᴴ by pivoted Cholesky, and returns their number.
 * Noise is priced as the Lagrangian prices it, at λ per unit of power and 1 more along h2, and
 * what is worth less than `negligible` is left out.
 */
export function writeAnswer(n: i32, eta: f64, lambda: f64, negligible: f64): i32 {
  const v = scratchRow;
  const columns = scratch;
  v128.store(v, f64x2.splat(0));
  for (let i = 0; i < d; i++) {
    if (i > 0) v128.store(entry(v, i), conjugate(v128.load(y + <usize>(8 * place(d, i)))));
    for (let j = 0; j < i; j++) {
      const value = v128.load(y + <usize>(8 * place(i, j)));
      v128.store(entry(columns, j * d + i), value);
      v128.store(entry(columns, i * d + j), conjugate(value));
    }
    v128.store(entry(columns, i * d + i), f64x2(2 * get(y, place(i, i)), 0));
  }
  subtractOuter(columns, eta, v);
  store<f64>(v, 1);
  expand(v, n, 0);

  for (let jammers = 0; jammers < d; jammers++) {
    let pivot = 0;
    let worth: f64 = 0;
    for (let i = 0; i < d; i++) {
      const value = get(columns, 2 * (i * d + i)) * (i ? lambda : lambda + 1);
      if (value > worth) pivot = i;
      worth = max(worth, value);
    }
    if (!(worth > negligible)) return jammers;
    // Where all the noise is cheap, a part that is cheaper still may yet matter to an eavesdropper.
    if (jammers === 0) negligible = min(negligible, 1e-5 * worth);
    scale(
      1 / Math.sqrt(get(columns, 2 * (pivot * d + pivot))),
      entry(columns, pivot * d),
      v,
      2 * d,
    );
    expand(v, n, jammers + 1);
    subtractOuter(columns, 1, v);
    store<f64>(entry(columns, pivot * d + pivot), 0);
  }
  return d;
}
