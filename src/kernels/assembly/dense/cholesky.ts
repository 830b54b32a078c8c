// The real Cholesky factor, two rows at a time. The order n is even, and rows are `stride` numbers apart.
import { at, get, set } from './real';

/** The sums of the lanes of each. */
// @inline
function pair(first: v128, second: v128): v128 {
  return f64x2.add(v128.shuffle<f64>(first, second, 0, 2), v128.shuffle<f64>(first, second, 1, 3));
}

/** A pivot below this share of its diagonal entry is rounding error. */
const PIVOT_FLOOR = 1e-15;

// @inline
function inverseRoot(pivot: f64, diagonal: f64): f64 {
  return pivot > PIVOT_FLOOR * abs(diagonal) ? 1 / Math.sqrt(pivot) : 0;
}

/**
 * A = L Lᵀ in place, on the lower triangle, with the diagonal left inverted. A direction whose pivot
 * is lost to rounding gets 0 there, and so no part in a solution. So does a row of zeros, which
 * makes an odd order even.
 */
export function cholesky(a: usize, n: i32, stride: i32): void {
  for (let j = 0; j < n; j += 2) {
    const p0 = at(a, j * stride);
    const p1 = at(p0, stride);
    const known = <usize>(8 * j);
    let inverse0: f64 = 0;
    let inverse1: f64 = 0;
    let link: f64 = 0;
    for (let i = j; i < n; i += 2) {
      const r0 = at(a, i * stride);
      const r1 = at(r0, stride);
      let s00 = f64x2.splat(0);
      let s01 = s00;
      let s10 = s00;
      let s11 = s00;
      for (let k: usize = 0; k < known; k += 16) {
        const x0 = v128.load(r0 + k);
        const x1 = v128.load(r1 + k);
        const y0 = v128.load(p0 + k);
        const y1 = v128.load(p1 + k);
        s00 = f64x2.add(s00, f64x2.mul(x0, y0));
        s01 = f64x2.add(s01, f64x2.mul(x0, y1));
        s10 = f64x2.add(s10, f64x2.mul(x1, y0));
        s11 = f64x2.add(s11, f64x2.mul(x1, y1));
      }
      // Columns j and j + 1 of both rows.
      let left = f64x2.sub(f64x2(get(r0, j), get(r1, j)), pair(s00, s10));
      let right = f64x2.sub(f64x2(get(r0, j + 1), get(r1, j + 1)), pair(s01, s11));
      if (i === j) {
        inverse0 = inverseRoot(f64x2.extract_lane(left, 0), get(p0, j));
        link = f64x2.extract_lane(left, 1) * inverse0;
        inverse1 = inverseRoot(f64x2.extract_lane(right, 1) - link * link, get(p1, j + 1));
        set(p0, j, inverse0);
        v128.store(p1 + known, f64x2(link, inverse1));
        continue;
      }
      left = f64x2.mul(left, f64x2.splat(inverse0));
      right = f64x2.mul(
        f64x2.sub(right, f64x2.mul(left, f64x2.splat(link))),
        f64x2.splat(inverse1),
      );
      v128.store(r0 + known, v128.shuffle<f64>(left, right, 0, 2));
      v128.store(r1 + known, v128.shuffle<f64>(left, right, 1, 3));
    }
  }
}

/** x = L⁻¹x */
export function solveLower(l: usize, x: usize, n: i32, stride: i32): void {
  for (let i = 0; i < n; i += 2) {
    const r0 = at(l, i * stride);
    const r1 = at(r0, stride);
    let s0 = f64x2.splat(0);
    let s1 = s0;
    for (let k: usize = 0, known = <usize>(8 * i); k < known; k += 16) {
      s0 = f64x2.add(s0, f64x2.mul(v128.load(r0 + k), v128.load(x + k)));
      s1 = f64x2.add(s1, f64x2.mul(v128.load(r1 + k), v128.load(x + k)));
    }
    const rest = f64x2.sub(v128.load(at(x, i)), pair(s0, s1));
    const first = f64x2.extract_lane(rest, 0) * get(r0, i);
    const second = (f64x2.extract_lane(rest, 1) - first * get(r1, i)) * get(r1, i + 1);
    v128.store(at(x, i), f64x2(first, second));
  }
}

/** x = L⁻ᵀx */
export function solveUpper(l: usize, x: usize, n: i32, stride: i32): void {
  for (let i = n - 2; i >= 0; i -= 2) {
    const r0 = at(l, i * stride);
    const r1 = at(r0, stride);
    const second = get(x, i + 1) * get(r1, i + 1);
    const first = (get(x, i) - second * get(r1, i)) * get(r0, i);
    v128.store(at(x, i), f64x2(first, second));
    for (let k: usize = 0, known = <usize>(8 * i); k < known; k += 16) {
      const both = f64x2.add(
        f64x2.mul(f64x2.splat(first), v128.load(r0 + k)),
        f64x2.mul(f64x2.splat(second), v128.load(r1 + k)),
      );
      v128.store(x + k, f64x2.sub(v128.load(x + k), both));
    }
  }
}

/** x = A⁻¹x, for rows without padding. */
export function solveFactored(l: usize, x: usize, n: i32): void {
  solveLower(l, x, n, n);
  solveUpper(l, x, n, n);
}
