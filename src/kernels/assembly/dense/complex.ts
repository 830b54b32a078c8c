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

// @inline
export function conjugate(z: v128): v128 {
  return v128.xor(z, f64x2(0, -0.0));
}

/** i z */
// @inline
export function timesI(z: v128): v128 {
  return v128.xor(v128.shuffle<f64>(z, z, 1, 0), f64x2(-0.0, 0));
}

/** x y */
// @inline
export function times(x: v128, y: v128): v128 {
  const byReal = f64x2.mul(v128.shuffle<f64>(x, x, 0, 0), y);
  return f64x2.add(byReal, f64x2.mul(v128.shuffle<f64>(x, x, 1, 1), timesI(y)));
}

/** a z, for a real a. */
// @inline
export function scaled(a: f64, z: v128): v128 {
  return f64x2.mul(f64x2.splat(a), z);
}

/** |z|² */
// @inline
export function squared(z: v128): f64 {
  return real(z) * real(z) + imaginary(z) * imaginary(z);
}

// @inline
export function read(x: usize, index: i32): v128 {
  return v128.load(entry(x, index));
}

// @inline
export function write(x: usize, index: i32, z: v128): void {
  v128.store(entry(x, index), z);
}

/** (x, y) = (c̄ x + s̄ y, c y − s x), which is unitary if |c|² + |s|² = 1. */
export function rotate(c: v128, s: v128, x: usize, y: usize, n: i32): void {
  for (let i = 0; i < n; i++) {
    const first = read(x, i);
    const second = read(y, i);
    write(x, i, f64x2.add(times(conjugate(c), first), times(conjugate(s), second)));
    write(y, i, f64x2.sub(times(c, second), times(s, first)));
  }
}

/** Σ conj(x_i) y_i */
// @inline
export function complexDot(x: usize, y: usize, n: i32): v128 {
  let byReal = f64x2.splat(0);
  let byImaginary = f64x2.splat(0);
  for (let i: usize = 0, end = (<usize>n) << 4; i < end; i += 16) {
    const value = v128.load(y + i);
    byReal = f64x2.add(byReal, f64x2.mul(v128.load64_splat(x + i), value));
    byImaginary = f64x2.add(byImaginary, f64x2.mul(v128.load64_splat(x + i, 8), value));
  }
  return f64x2.sub(byReal, timesI(byImaginary));
}

/** y += a x */
// @inline
export function complexAxpy(a: v128, x: usize, y: usize, n: i32): void {
  const turned = timesI(a);
  for (let i: usize = 0, end = (<usize>n) << 4; i < end; i += 16) {
    const product = f64x2.add(
      f64x2.mul(v128.load64_splat(x + i), a),
      f64x2.mul(v128.load64_splat(x + i, 8), turned),
    );
    v128.store(y + i, f64x2.add(v128.load(y + i), product));
  }
}

/**
 * A = L Lᴴ in place. Reads and writes the lower triangle only.
 * Returns n, or else the first row whose pivot is not positive, and leaves that pivot in its place.
 */
export function complexCholesky(a: usize, n: i32): i32 {
  for (let j = 0; j < n; j++) {
    const pivotRow = entry(a, j * n);
    const known = real(complexDot(pivotRow, pivotRow, j));
    const pivot = load<f64>(entry(pivotRow, j)) - known;
    if (!(pivot > 0)) {
      store<f64>(entry(pivotRow, j), pivot);
      return j;
    }
    const root = Math.sqrt(pivot);
    const inverse = f64x2.splat(1 / root);
    v128.store(entry(pivotRow, j), f64x2(root, 0));
    for (let i = j + 1; i < n; i++) {
      const row = entry(a, i * n);
      const rest = f64x2.sub(v128.load(entry(row, j)), complexDot(pivotRow, row, j));
      v128.store(entry(row, j), f64x2.mul(rest, inverse));
    }
  }
  return n;
}

/** A⁻¹ in full, from the L of `complexCholesky`. `work` holds n² entries. */
export function invertFromFactor(l: usize, n: i32, inverse: usize, work: usize): void {
  // The upper triangle V = L⁻ᴴ, then A⁻¹ = V Vᴴ.
  for (let k = 0; k < n; k++) {
    const row = entry(l, k * n);
    const reciprocal = 1 / load<f64>(entry(row, k));
    v128.store(entry(work, k * n + k), f64x2(reciprocal, 0));
    for (let i = 0; i < k; i++) {
      const sum = complexDot(entry(row, i), entry(work, i * n + i), k - i);
      v128.store(entry(work, i * n + k), f64x2.mul(sum, f64x2.splat(-reciprocal)));
    }
  }
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) {
      const sum = complexDot(entry(work, j * n + i), entry(work, i * n + i), n - i);
      v128.store(entry(inverse, j * n + i), conjugate(sum));
      v128.store(entry(inverse, i * n + j), sum);
    }
  }
}
