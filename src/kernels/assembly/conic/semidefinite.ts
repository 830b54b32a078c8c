// The cone of positive semidefinite matrices under Nesterov–Todd scaling: S = R Λ Rᴴ and
// Z = B Λ Bᴴ, with Λ diagonal and B = R⁻ᴴ. A matrix is packed as its lower triangle, row by row,
// with entries off the diagonal times √2: (re, im) if `complex`, and re alone if not.
// `state` holds R, B and the diagonal of Λ. `work` holds 5n² + 5n complex entries.
import { complexAxpy, complexCholesky, conjugate, entry, real, timesI } from '../dense/complex';
import { clear, copy, get, scale, set } from '../dense/real';
import { eigen } from './eigen';
import { timesAdjoint } from '../dense/products';

function diagonalOf(state: usize, n: i32): usize {
  return entry(state, 2 * n * n);
}

/** A = factor · the packed matrix. */
function unpack(packed: usize, factor: f64, a: usize, n: i32, complex: bool): void {
  const weight = f64x2.splat(factor * Math.SQRT1_2);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < i; j++) {
      const value = f64x2.mul(weight, complex ? v128.load(packed) : v128.load64_zero(packed));
      v128.store(entry(a, i * n + j), value);
      v128.store(entry(a, j * n + i), conjugate(value));
      packed += complex ? 16 : 8;
    }
    v128.store(entry(a, i * n + i), f64x2(factor * load<f64>(packed), 0));
    packed += 8;
  }
}

function pack(a: usize, packed: usize, n: i32, complex: bool): void {
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < i; j++) {
      // For a real matrix, the next entry overwrites the imaginary part.
      v128.store(packed, f64x2.mul(f64x2.splat(Math.SQRT2), v128.load(entry(a, i * n + j))));
      packed += complex ? 16 : 8;
    }
    store<f64>(packed, load<f64>(entry(a, i * n + i)));
    packed += 8;
  }
}

/** A = Λ + step · direction */
function stepFrom(
  state: usize,
  direction: usize,
  step: f64,
  a: usize,
  n: i32,
  complex: bool,
): void {
  unpack(direction, step, a, n, complex);
  for (let i = 0; i < n; i++) {
    set(a, 2 * (i * n + i), get(a, 2 * (i * n + i)) + get(diagonalOf(state, n), i));
  }
}

/** The lower triangle of Bᴴ T, packed, where only the rows of T at the given byte offsets count. */
function packProduct(
  b: usize,
  t: usize,
  offsets: usize,
  end: usize,
  out: usize,
  n: i32,
  complex: bool,
): void {
  for (let i = 0; i < n; i++) {
    // Two entries at a time. An odd last one is paired with itself.
    for (let j = 0; j <= i; j += 2) {
      const left = entry(b, i);
      const first = entry(t, j);
      const second = entry(t, min(j + 1, i));
      let re0 = f64x2.splat(0);
      let im0 = re0;
      let re1 = re0;
      let im1 = re0;
      for (let k = offsets; k < end; k += 4) {
        const row = load<usize>(k);
        const re = v128.load64_splat(left + row);
        const im = v128.load64_splat(left + row, 8);
        const x0 = v128.load(first + row);
        const x1 = v128.load(second + row);
        re0 = f64x2.add(re0, f64x2.mul(re, x0));
        im0 = f64x2.add(im0, f64x2.mul(im, x0));
        re1 = f64x2.add(re1, f64x2.mul(re, x1));
        im1 = f64x2.add(im1, f64x2.mul(im, x1));
      }
      let value = f64x2.sub(re0, timesI(im0));
      if (j < i) {
        v128.store(out, f64x2.mul(f64x2.splat(Math.SQRT2), value));
        out += complex ? 16 : 8;
        value = f64x2.sub(re1, timesI(im1));
      }
      if (j + 1 < i) {
        v128.store(out, f64x2.mul(f64x2.splat(Math.SQRT2), value));
        out += complex ? 16 : 8;
      } else {
        store<f64>(out, real(value));
        out += 8;
      }
    }
  }
}

/**
 * Bᴴ A B, packed, for each of `count` sparse packed matrices A. The work grows with the number of
 * rows that A touches. `places` gives (row, column, is imaginary) for each packed index.
 */
export function scaleColumns(
  state: usize,
  n: i32,
  complex: bool,
  places: usize,
  starts: usize,
  indices: usize,
  values: usize,
  count: i32,
  out: usize,
  work: usize,
): void {
  const b = entry(state, n * n);
  const touched = entry(work, n * n);
  const offsets = touched + <usize>n * 4;
  const stride = (<usize>n) << 4;
  const packedBytes = <usize>(complex ? n * n : (n * (n + 1)) / 2) * 8;
  clear(work, 2 * n * n + n);
  for (let column: usize = 0; column < <usize>count; column++) {
    const last = load<u32>(starts + 4 * column, 4);
    for (let k = load<u32>(starts + 4 * column); k < last; k++) {
      const place = places + 12 * load<usize>(indices + 4 * k);
      const i = load<usize>(place);
      const j = load<usize>(place, 4);
      const size = load<f64>(values + 8 * k) * (i === j ? 1 : Math.SQRT1_2);
      const value = load<i32>(place, 8) ? f64x2(0, size) : f64x2(size, 0);
      complexAxpy(value, b + j * stride, work + i * stride, n);
      if (i !== j) complexAxpy(conjugate(value), b + i * stride, work + j * stride, n);
      store<u8>(touched + i, 1);
      store<u8>(touched + j, 1);
    }
    let end = offsets;
    for (let i: usize = 0; i < <usize>n; i++) {
      if (!load<u8>(touched + i)) continue;
      store<u8>(touched + i, 0);
      store<usize>(end, i * stride);
      end += 4;
    }
    packProduct(b, work, offsets, end, out + column * packedBytes, n, complex);
    for (let k = offsets; k < end; k += 4) {
      const row = work + load<usize>(k);
      for (let i = row; i < row + stride; i += 16) v128.store(i, f64x2.splat(0));
    }
  }
}

/** Writes S and Z, packed. */
export function unscale(
  state: usize,
  n: i32,
  complex: bool,
  s: usize,
  z: usize,
  work: usize,
): void {
  const product = entry(work, n * n);
  for (let side = 0; side < 2; side++) {
    const factor = entry(state, side * n * n);
    for (let j = 0; j < n; j++) {
      const weight = f64x2.splat(get(diagonalOf(state, n), j));
      for (let k = j; k < n * n; k += n) {
        v128.store(entry(work, k), f64x2.mul(weight, v128.load(entry(factor, k))));
      }
    }
    timesAdjoint(work, factor, product, n, true);
    pack(product, side ? z : s, n, complex);
  }
}

/** The longest step, up to `limit`, that keeps Λ + step · direction in the cone. */
export function limitStep(
  state: usize,
  n: i32,
  complex: bool,
  direction: usize,
  limit: f64,
  work: usize,
): f64 {
  stepFrom(state, direction, limit, work, n, complex);
  if (complexCholesky(work, n) === n) return limit;

  // The step is −1 over the least eigenvalue of Λ^−½ direction Λ^−½.
  const values = entry(work, n * n);
  unpack(direction, 1, work, n, complex);
  for (let i = 0; i < n; i++) {
    set(values, i, 1 / Math.sqrt(get(diagonalOf(state, n), i)));
    for (let j = 0; j <= i; j++) {
      const weight = f64x2.splat(get(values, i) * get(values, j));
      v128.store(entry(work, i * n + j), f64x2.mul(weight, v128.load(entry(work, i * n + j))));
    }
  }
  if (!eigen(work, n, values, 0, entry(work, 2 * n * n))) return 0;
  let rate = 1 / limit;
  for (let i = 0; i < n; i++) rate = max(rate, -get(values, i));
  return 1 / rate;
}

/** Solves Λ ∘ X = target · I − ΔS ∘ ΔZ for the packed X, where A ∘ B = (AB + BA) / 2. */
export function centre(
  state: usize,
  n: i32,
  complex: bool,
  target: f64,
  ds: usize,
  dz: usize,
  out: usize,
  work: usize,
): void {
  const right = entry(work, n * n);
  const product = entry(work, 2 * n * n);
  const lambda = diagonalOf(state, n);
  unpack(ds, -1, work, n, complex);
  unpack(dz, 1, right, n, complex);
  timesAdjoint(work, right, product, n, false);
  for (let i = 0; i < n; i++) {
    set(product, 2 * (i * n + i), get(product, 2 * (i * n + i)) + target);
    for (let j = 0; j <= i; j++) {
      const mirror = conjugate(v128.load(entry(product, j * n + i)));
      const sum = f64x2.add(v128.load(entry(product, i * n + j)), mirror);
      v128.store(
        entry(work, i * n + j),
        f64x2.div(sum, f64x2.splat(get(lambda, i) + get(lambda, j))),
      );
    }
  }
  pack(work, out, n, complex);
}

/**
 * Moves to S̃ = Λ + step ΔS and Z̃ = Λ + step ΔZ, and scales afresh. With S̃ = L Lᴴ and
 * Lᴴ Z̃ L = V Λ² Vᴴ, R gains the factor T = L V Λ^−½, and B gains T⁻ᴴ = Z̃ T Λ⁻¹. Both S̃ and Z̃
 * are well conditioned, however near the boundary S and Z are. False if either left the cone.
 */
export function advance(
  state: usize,
  n: i32,
  complex: bool,
  step: f64,
  ds: usize,
  dz: usize,
  work: usize,
): bool {
  const l = work;
  const z = entry(work, n * n);
  const first = entry(work, 2 * n * n);
  const second = entry(work, 3 * n * n);
  const third = entry(work, 4 * n * n);
  const lambda = diagonalOf(state, n);
  stepFrom(state, ds, step, l, n, complex);
  stepFrom(state, dz, step, z, n, complex);
  if (complexCholesky(l, n) < n) return false;
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < n; j++) {
      if (j > i) v128.store(entry(l, i * n + j), f64x2.splat(0));
      v128.store(entry(first, j * n + i), conjugate(v128.load(entry(l, i * n + j))));
    }
  }
  timesAdjoint(first, z, second, n, false);
  timesAdjoint(second, first, third, n, true);
  if (!eigen(third, n, lambda, first, entry(work, 5 * n * n))) return false;
  for (let i = 0; i < n; i++) {
    if (!(get(lambda, i) > 0)) return false;
    set(lambda, i, Math.sqrt(get(lambda, i)));
    scale(1 / Math.sqrt(get(lambda, i)), entry(first, i * n), entry(first, i * n), 2 * n);
  }
  timesAdjoint(first, l, second, n, false);
  multiplyInPlace(state, second, n, third);
  timesAdjoint(second, z, first, n, false);
  for (let i = 0; i < n; i++) {
    scale(1 / get(lambda, i), entry(first, i * n), entry(first, i * n), 2 * n);
  }
  multiplyInPlace(entry(state, n * n), first, n, third);
  return true;
}

/** A = A Bᴴ */
function multiplyInPlace(a: usize, b: usize, n: i32, work: usize): void {
  timesAdjoint(a, b, work, n, false);
  copy(work, a, 2 * n * n);
}
