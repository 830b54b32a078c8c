// Eigenvalues of a Hermitian matrix: Householder reflections to a real tridiagonal matrix, then
// implicit QR sweeps with Wilkinson's shift.
import { complexAxpy, complexDot, conjugate, entry, imaginary, real } from '../dense/complex';
import { at, clear, dot, get, scale, set } from '../dense/real';

const MAX_SWEEPS_PER_VALUE = 40;

/**
 * Turns the first `length` entries x of a row into the v of a reflector H = I − v vᴴ such that
 * H x̄ is a multiple of the last unit vector, and returns that multiple.
 */
function makeReflector(row: usize, length: i32): v128 {
  const norm = Math.sqrt(dot(row, row, 2 * length));
  if (norm < 1e-140) {
    clear(row, 2 * length);
    return f64x2.splat(0);
  }
  for (let j = 0; j < length; j++) v128.store(entry(row, j), conjugate(v128.load(entry(row, j))));
  const last = v128.load(entry(row, length - 1));
  const size = Math.sqrt(real(last) * real(last) + imaginary(last) * imaginary(last));
  const shift = size > 1e-150 ? f64x2.mul(last, f64x2.splat(norm / size)) : f64x2(norm, 0);
  v128.store(entry(row, length - 1), f64x2.add(last, shift));
  scale(1 / Math.sqrt(norm * (norm + size)), row, row, 2 * length);
  return f64x2.neg(shift);
}

/** A = H A H = A − v wᴴ − w vᴴ on the lower triangle of the leading block of order m. */
function reflect(a: usize, n: i32, v: usize, m: i32, w: usize): void {
  // w = A v − (vᴴ A v / 2) v. `bar` is its conjugate, of which the rows of A give a part directly.
  const bar = entry(w, n);
  const vBar = entry(w, 2 * n);
  for (let i = 0; i < m; i++) v128.store(entry(vBar, i), conjugate(v128.load(entry(v, i))));
  for (let i = 0; i < m; i++) {
    const row = entry(a, i * n);
    store<f64>(entry(row, i), 0, 8);
    v128.store(entry(bar, i), complexDot(row, vBar, i + 1));
    complexAxpy(v128.load(entry(vBar, i)), row, bar, i);
  }
  complexAxpy(f64x2(-0.5 * dot(vBar, bar, 2 * m), 0), vBar, bar, m);
  for (let i = 0; i < m; i++) {
    const row = entry(a, i * n);
    const minusW = f64x2.neg(conjugate(v128.load(entry(bar, i))));
    complexAxpy(f64x2.neg(v128.load(entry(v, i))), bar, row, i + 1);
    complexAxpy(minusW, vBar, row, i + 1);
  }
}

/** Builds the unitary E for which E A Eᴴ is tridiagonal with the moduli of `links` off its diagonal. */
function accumulate(a: usize, n: i32, links: usize, e: usize): void {
  clear(e, 2 * n * n);
  let phase = f64x2(1, 0);
  for (let i = 0; i < n; i++) {
    const link = v128.load(entry(links, i));
    const size = Math.sqrt(real(link) * real(link) + imaginary(link) * imaginary(link));
    if (size > 0) {
      const re = (real(phase) * real(link) - imaginary(phase) * imaginary(link)) / size;
      phase = f64x2(re, (real(phase) * imaginary(link) + imaginary(phase) * real(link)) / size);
    }
    v128.store(entry(e, i * n + i), phase);
  }
  for (let m = 1; m < n; m++) {
    const v = entry(a, m * n);
    for (let j = 0; j < m; j++) v128.store(entry(v, j), conjugate(v128.load(entry(v, j))));
    for (let i = 0; i < m; i++) {
      const row = entry(e, i * n);
      complexAxpy(f64x2.neg(complexDot(v, row, m)), v, row, m);
    }
  }
}

/** Replaces a row x of n complex entries, and the next row y, by c x + s y and c y − s x. */
// @inline
function rotateRows(x: usize, n: i32, c: f64, s: f64): void {
  const cosine = f64x2.splat(c);
  const sine = f64x2.splat(s);
  const stride = (<usize>n) << 4;
  for (let i = x; i < x + stride; i += 16) {
    const upper = v128.load(i);
    const lower = v128.load(i + stride);
    v128.store(i, f64x2.add(f64x2.mul(cosine, upper), f64x2.mul(sine, lower)));
    v128.store(i + stride, f64x2.sub(f64x2.mul(cosine, lower), f64x2.mul(sine, upper)));
  }
}

/** One QR sweep over rows `first` to `last`. off[i] joins rows i − 1 and i. */
function sweep(diagonal: usize, off: usize, first: i32, last: i32, e: usize, n: i32): void {
  const half = 0.5 * (get(diagonal, last - 1) - get(diagonal, last));
  const square = get(off, last) * get(off, last);
  const shift =
    get(diagonal, last) - square / (half + copysign(Math.sqrt(half * half + square), half));
  let x = get(diagonal, first) - shift;
  let bulge = get(off, first + 1);
  for (let i = first; i < last; i++) {
    const radius = Math.sqrt(x * x + bulge * bulge);
    const c = radius > 0 ? x / radius : 1;
    const s = radius > 0 ? bulge / radius : 0;
    if (i > first) set(off, i, radius);
    const link = get(off, i + 1);
    const mixed = s * (get(diagonal, i + 1) - get(diagonal, i)) + 2 * c * link;
    set(diagonal, i, get(diagonal, i) + s * mixed);
    set(diagonal, i + 1, get(diagonal, i + 1) - s * mixed);
    x = c * mixed - link;
    set(off, i + 1, x);
    if (i + 1 < last) {
      bulge = s * get(off, i + 2);
      set(off, i + 2, c * get(off, i + 2));
    }
    if (e) rotateRows(entry(e, i * n), n, c, s);
  }
}

/**
 * A = Eᴴ diag(values) E, in no particular order. Reads the lower triangle of A and spoils it.
 * E is skipped if `e` is 0. `work` holds 5n complex entries. False if A is not finite.
 */
export function eigen(a: usize, n: i32, values: usize, e: usize, work: usize): bool {
  const links = entry(work, 3 * n);
  const off = entry(work, 4 * n);
  clear(links, 2);
  for (let m = n - 1; m > 0; m--) {
    v128.store(entry(links, m), makeReflector(entry(a, m * n), m));
    reflect(a, n, entry(a, m * n), m, work);
  }
  let size: f64 = 0;
  for (let i = 0; i < n; i++) {
    set(values, i, get(a, 2 * (i * n + i)));
    set(off, i, Math.sqrt(dot(at(links, 2 * i), at(links, 2 * i), 2)));
    size = max(size, abs(get(values, i)) + get(off, i));
  }
  if (!isFinite(size)) return false;
  if (e) accumulate(a, n, links, e);

  const negligible = f64.EPSILON * size;
  for (let last = n - 1, sweeps = MAX_SWEEPS_PER_VALUE * n; last > 0;) {
    let first = last;
    while (first > 0 && abs(get(off, first)) > negligible) first--;
    if (first === last) last--;
    else if (sweeps-- > 0) sweep(values, off, first, last, e, n);
    else return false;
  }
  return true;
}
