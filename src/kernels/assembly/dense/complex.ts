// Dense complex kernels on raw pointers. A complex number is a v128 holding (re, im), sizes and
// indices count complex entries, and matrices are stored row by row with no padding.
// Outputs must not overlap inputs unless a kernel says that it works in place.

export function entry(x: usize, index: i32): usize {
  return x + <usize>index * 16;
}

export function real(z: v128): f64 {
  return f64x2.extract_lane(z, 0);
}

export function imaginary(z: v128): f64 {
  return f64x2.extract_lane(z, 1);
}

export function conjugate(z: v128): v128 {
  return v128.xor(z, f64x2(0, -0.0));
}

/** (im, re) */
export function swap(z: v128): v128 {
  return v128.shuffle<f64>(z, z, 1, 0);
}

/** i z */
export function timesI(z: v128): v128 {
  return v128.xor(v128.shuffle<f64>(z, z, 1, 0), f64x2(-0.0, 0));
}

/** Σ conj(x_i) y_i */
export function complexDot(x: usize, y: usize, n: i32): v128 {
  let byReal = f64x2.splat(0);
  let byImaginary = f64x2.splat(0);
  for (let i: usize = 0, end = (<usize>n) << 4; i < end; i += 16) {
    const value = v128.load(y + i);
    byReal = f64x2.add(byReal, f64x2.mul(v128.load64_splat(x + i), value));
    byImaginary = f64x2.add(byImaginary, f64x2.mul(v128.load64_splat(x + i, 8), value));
  }
  return f64x2.sub(byReal, inline.always(timesI(byImaginary)));
}

/** y += a x */
export function complexAxpy(a: v128, x: usize, y: usize, n: i32): void {
  const turned = inline.always(timesI(a));
  for (let i: usize = 0, end = (<usize>n) << 4; i < end; i += 16) {
    const product = f64x2.add(
      f64x2.mul(v128.load64_splat(x + i), a),
      f64x2.mul(v128.load64_splat(x + i, 8), turned),
    );
    v128.store(y + i, f64x2.add(v128.load(y + i), product));
  }
}

/** C = A B, for A of rows × inner and B of inner × columns. */
export function complexMultiply(
  a: usize,
  b: usize,
  c: usize,
  rows: i32,
  inner: i32,
  columns: i32,
): void {
  memory.fill(c, 0, (<usize>(rows * columns)) << 4);
  for (let i = 0; i < rows; i++) {
    for (let k = 0; k < inner; k++) {
      const factor = v128.load(entry(a, i * inner + k));
      inline.always(complexAxpy(factor, entry(b, k * columns), entry(c, i * columns), columns));
    }
  }
}

/** C = A Bᴴ, for A of rows × inner and B of columns × inner. */
export function complexMultiplyAdjoint(
  a: usize,
  b: usize,
  c: usize,
  rows: i32,
  inner: i32,
  columns: i32,
): void {
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) {
      const sum = inline.always(complexDot(entry(b, j * inner), entry(a, i * inner), inner));
      v128.store(entry(c, i * columns + j), sum);
    }
  }
}

/**
 * A = L Lᴴ in place. Reads and writes the lower triangle only.
 * Returns false, leaving A spoiled, if A is not positive definite.
 */
export function complexCholesky(a: usize, n: i32): bool {
  for (let j = 0; j < n; j++) {
    const pivotRow = entry(a, j * n);
    const known = real(inline.always(complexDot(pivotRow, pivotRow, j)));
    const pivot = load<f64>(entry(pivotRow, j)) - known;
    if (!(pivot > 0)) return false;
    const root = Math.sqrt(pivot);
    const inverse = f64x2.splat(1 / root);
    v128.store(entry(pivotRow, j), f64x2(root, 0));
    for (let i = j + 1; i < n; i++) {
      const row = entry(a, i * n);
      const rest = f64x2.sub(v128.load(entry(row, j)), inline.always(complexDot(pivotRow, row, j)));
      v128.store(entry(row, j), f64x2.mul(rest, inverse));
    }
  }
  return true;
}

/** x = L⁻¹ x, for a lower triangle with a real diagonal, as `complexCholesky` leaves it. */
export function complexSolveLower(l: usize, x: usize, n: i32): void {
  for (let i = 0; i < n; i++) {
    const row = entry(l, i * n);
    let byReal = v128.load(entry(x, i));
    let byImaginary = f64x2.splat(0);
    for (let j = 0; j < i; j++) {
      const value = v128.load(entry(x, j));
      byReal = f64x2.sub(byReal, f64x2.mul(v128.load64_splat(entry(row, j)), value));
      byImaginary = f64x2.sub(byImaginary, f64x2.mul(v128.load64_splat(entry(row, j), 8), value));
    }
    const rest = f64x2.add(byReal, inline.always(timesI(byImaginary)));
    v128.store(entry(x, i), f64x2.div(rest, v128.load64_splat(entry(row, i))));
  }
}

/** x = L⁻ᴴ x, for a lower triangle with a real diagonal, as `complexCholesky` leaves it. */
export function complexSolveLowerAdjoint(l: usize, x: usize, n: i32): void {
  for (let i = n - 1; i >= 0; i--) {
    const row = entry(l, i * n);
    const value = f64x2.div(v128.load(entry(x, i)), v128.load64_splat(entry(row, i)));
    const turned = inline.always(timesI(value));
    v128.store(entry(x, i), value);
    for (let j = 0; j < i; j++) {
      const product = f64x2.sub(
        f64x2.mul(v128.load64_splat(entry(row, j)), value),
        f64x2.mul(v128.load64_splat(entry(row, j), 8), turned),
      );
      v128.store(entry(x, j), f64x2.sub(v128.load(entry(x, j)), product));
    }
  }
}
