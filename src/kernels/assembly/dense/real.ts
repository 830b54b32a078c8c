// Dense f64 kernels on raw pointers. Matrices are stored row by row with no padding.
// Outputs must not overlap inputs unless a kernel says that it works in place.

export function at(x: usize, index: i32): usize {
  return x + <usize>index * 8;
}

export function get(x: usize, index: i32): f64 {
  return load<f64>(x + <usize>index * 8);
}

export function set(x: usize, index: i32, value: f64): void {
  store<f64>(x + <usize>index * 8, value);
}

export function add(x: usize, index: i32, value: f64): void {
  set(x, index, get(x, index) + value);
}

export function sumLanes(x: v128): f64 {
  return f64x2.extract_lane(x, 0) + f64x2.extract_lane(x, 1);
}

/** xᵀy */
// @inline
export function dot(x: usize, y: usize, n: i32): f64 {
  let sum = f64x2.splat(0);
  const pairs = (<usize>(n & ~1)) << 3;
  for (let i: usize = 0; i < pairs; i += 16) {
    sum = f64x2.add(sum, f64x2.mul(v128.load(x + i), v128.load(y + i)));
  }
  return n & 1 ? sumLanes(sum) + load<f64>(x + pairs) * load<f64>(y + pairs) : sumLanes(sum);
}

/** y += a x */
// @inline
export function axpy(a: f64, x: usize, y: usize, n: i32): void {
  const factor = f64x2.splat(a);
  const pairs = (<usize>(n & ~1)) << 3;
  for (let i: usize = 0; i < pairs; i += 16) {
    v128.store(y + i, f64x2.add(v128.load(y + i), f64x2.mul(factor, v128.load(x + i))));
  }
  if (n & 1) store<f64>(y + pairs, load<f64>(y + pairs) + a * load<f64>(x + pairs));
}

/** y = a x. Works in place. */
export function scale(a: f64, x: usize, y: usize, n: i32): void {
  const factor = f64x2.splat(a);
  const pairs = (<usize>(n & ~1)) << 3;
  for (let i: usize = 0; i < pairs; i += 16) v128.store(y + i, f64x2.mul(factor, v128.load(x + i)));
  if (n & 1) store<f64>(y + pairs, a * load<f64>(x + pairs));
}

/** x = 0. Like `copy` it is a loop, since memory.fill and memory.copy call out of WebAssembly. */
export function clear(x: usize, n: i32): void {
  const pairs = (<usize>(n & ~1)) << 3;
  for (let i: usize = 0; i < pairs; i += 16) v128.store(x + i, f64x2.splat(0));
  if (n & 1) store<f64>(x + pairs, 0);
}

/** y = x */
export function copy(x: usize, y: usize, n: i32): void {
  const pairs = (<usize>(n & ~1)) << 3;
  for (let i: usize = 0; i < pairs; i += 16) v128.store(y + i, v128.load(x + i));
  if (n & 1) store<f64>(y + pairs, load<f64>(x + pairs));
}

/** A pivot below this share of its diagonal entry is rounding error. */
const PIVOT_FLOOR = 1e-15;

/**
 * A = L Lᵀ in place, on the lower triangle, with the diagonal left inverted. A direction whose
 * pivot is lost to rounding gets 0 there, and so no part in a solution.
 */
export function cholesky(a: usize, n: i32): void {
  for (let j = 0; j < n; j++) {
    const pivotRow = at(a, j * n);
    const pivot = get(pivotRow, j) - dot(pivotRow, pivotRow, j);
    const inverse = pivot > PIVOT_FLOOR * get(pivotRow, j) ? 1 / Math.sqrt(pivot) : 0;
    set(pivotRow, j, inverse);
    for (let i = j + 1; i < n; i++) {
      const row = at(a, i * n);
      set(row, j, (get(row, j) - dot(row, pivotRow, j)) * inverse);
    }
  }
}

/** x = A⁻¹ x, from what `cholesky` left. */
export function solveFactored(l: usize, x: usize, n: i32): void {
  for (let i = 0; i < n; i++) {
    const row = at(l, i * n);
    set(x, i, (get(x, i) - dot(row, x, i)) * get(row, i));
  }
  for (let i = n - 1; i >= 0; i--) {
    const row = at(l, i * n);
    const value = get(x, i) * get(row, i);
    set(x, i, value);
    axpy(-value, row, x, i);
  }
}
