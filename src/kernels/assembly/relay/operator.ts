// The linear map from the unknowns to each block, and its adjoint.
import { complexDot, conjugate, entry, real, scaled, times } from '../dense/complex';
import { add, at, get } from '../dense/real';
import { Block, d, place, scratchRow, unknowns } from './state';

/** X in full, of order d + 1. */
export function unpack(from: usize, x: usize): void {
  const n = d + 1;
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < i; j++) {
      const value = i === d && j === 0 ? f64x2.splat(0) : v128.load(at(from, place(i, j)));
      v128.store(entry(x, i * n + j), value);
      v128.store(entry(x, j * n + i), conjugate(value));
    }
    v128.store(entry(x, i * n + i), f64x2(i < d ? 2 * get(from, place(i, i)) : 0, 0));
  }
}

/** out = Qᴴ X Q + diag(ρI, 0, sσ² − ρ) */
export function lift(b: Block, x: usize, s: f64, rho: f64, out: usize): void {
  const n = b.order;
  const last = d + 1;
  if (n === last) return memory.copy(out, x, <usize>(16 * n * n));
  const radius = b.radius;
  for (let i = 0; i < last; i++) {
    const weight = i < d ? radius : 1;
    const from = entry(x, i * last);
    const to = entry(out, i * n);
    const both = f64x2.splat(weight * radius);
    for (let j = 0; j < d; j++)
      v128.store(entry(to, j), f64x2.mul(both, v128.load(entry(from, j))));
    v128.store(entry(to, d), scaled(weight, v128.load(entry(from, d))));
    if (i < d) add(to, 2 * i, rho);
    // (X g)_i
    let heard = f64x2.splat(0);
    for (let j = 0; j < d; j++) {
      heard = f64x2.add(heard, times(v128.load(entry(b.g, j)), v128.load(entry(from, j))));
    }
    v128.store(entry(scratchRow, i), heard);
    v128.store(entry(to, last), scaled(weight, heard));
    v128.store(entry(out, last * n + i), scaled(weight, conjugate(heard)));
  }
  const form = real(complexDot(b.g, scratchRow, d));
  v128.store(entry(out, last * n + last), f64x2(form + s * b.noise - rho, 0));
}

/** Entry (i, j) of the Hermitian part of Y, doubled. */
// @inline
function mirrored(matrix: usize, n: i32, i: i32, j: i32): v128 {
  return f64x2.add(
    v128.load(entry(matrix, i * n + j)),
    conjugate(v128.load(entry(matrix, j * n + i))),
  );
}

/**
 * The lower triangle of Q (Y + Yᴴ) Qᴴ, with entries `stride` bytes apart. With Q = [D, g], it is
 * D Y₁₁ D + v gᴴ + g vᴴ for v = D y₁₂ + ½ y₂₂ g.
 */
export function project(b: Block, matrix: usize, out: usize, stride: usize): void {
  const n = b.order;
  const last = d + 1;
  const plain = n === last;
  const radius = plain ? 1 : b.radius;
  const g = b.g;
  const v = scratchRow;
  for (let i = 0; i < last; i++) {
    const weight = i < d ? radius : 1;
    let to = out + <usize>(i * last) * stride;
    if (plain) {
      for (let j = 0; j <= i; j++, to += stride) v128.store(to, mirrored(matrix, n, i, j));
      continue;
    }
    const gi = v128.load(entry(g, i));
    const half = scaled(get(matrix, 2 * (n * n - 1)), gi);
    const vi = f64x2.add(scaled(weight, mirrored(matrix, n, i, last)), half);
    v128.store(entry(v, i), vi);
    // u conj(w) = Re w · u + Im w · (−i u)
    const viTurned = conjugate(v128.shuffle<f64>(vi, vi, 1, 0));
    const giTurned = conjugate(v128.shuffle<f64>(gi, gi, 1, 0));
    for (let j = 0; j <= i; j++, to += stride) {
      const own = scaled(j < d ? weight * radius : 1, mirrored(matrix, n, i, j));
      const first = f64x2.add(
        f64x2.mul(v128.load64_splat(entry(g, j)), vi),
        f64x2.mul(v128.load64_splat(entry(g, j), 8), viTurned),
      );
      const second = f64x2.add(
        f64x2.mul(v128.load64_splat(entry(v, j)), gi),
        f64x2.mul(v128.load64_splat(entry(v, j), 8), giTurned),
      );
      v128.store(to, f64x2.add(own, f64x2.add(first, second)));
    }
  }
}

/** Adds Re tr(A_i Y) to out_i for each unknown of y, and returns the same for ρ. */
export function addAdjoint(b: Block, matrix: usize, out: usize, work: usize): f64 {
  const n = b.order;
  const last = d + 1;
  project(b, matrix, work, 16);
  for (let i = 0; i < last; i++) {
    for (let j = i < d ? 0 : 1; j < i; j++) {
      const to = at(out, place(i, j));
      v128.store(to, f64x2.add(v128.load(to), v128.load(entry(work, i * last + j))));
    }
    if (i < d) add(out, place(i, i), get(work, 2 * (i * last + i)));
  }
  if (n === last) return 0;
  const corner = get(matrix, 2 * (n * n - 1));
  add(out, unknowns - 1, b.noise * corner);
  let trace = -corner;
  for (let i = 0; i < d; i++) trace += get(matrix, 2 * (i * n + i));
  return trace;
}

/** Δs − tr ΔT */
export function spareChange(step: usize): f64 {
  let change = get(step, unknowns - 1);
  for (let i = 0; i < d; i++) change -= 2 * get(step, place(i, i));
  return change;
}

/** The adjoint of `spareChange`. */
export function addSpareAdjoint(value: f64, out: usize): void {
  add(out, unknowns - 1, value);
  for (let i = 0; i < d; i++) add(out, place(i, i), -2 * value);
}
