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
