// The linear algebra of a Newton step. A block has `count` dense columns of `size` entries, one
// after another, and `unknowns` says in ascending order which unknown each belongs to.
// The system's lower triangle is stored as an envelope: row i has the columns from firsts[i] to i,
// and its entry j is at origins[i] + j.
import { add, at, axpy, dot, get, set, sumLanes } from '../dense/real';

/** A pivot below this share of its diagonal entry is rounding error. */
const PIVOT_FLOOR = 1e-15;
const PIVOT_REPLACEMENT = 1e-13;
/** With equalities H may be singular, and a tiny pivot would swamp the rows that follow. */
const COUPLED_FLOOR = 1e-14;
const COUPLED_REPLACEMENT = 1e-9;

function index(list: usize, i: i32): i32 {
  return load<i32>(list + <usize>i * 4);
}

/** Adds the inner products of the block's columns to the system, two by two at a time. */
export function addGram(
  columns: usize,
  count: i32,
  size: i32,
  unknowns: usize,
  system: usize,
  origins: usize,
): void {
  const stride = (<usize>size) << 3;
  const pairs = (<usize>(size & ~1)) << 3;
  let i = 0;
  for (; i + 1 < count; i += 2) {
    const x = at(columns, i * size);
    const y = x + stride;
    const upper = at(system, index(origins, index(unknowns, i)));
    const lower = at(system, index(origins, index(unknowns, i + 1)));
    for (let j = 0; j <= i; j += 2) {
      const u = at(columns, j * size);
      const v = u + stride;
      let xu = f64x2.splat(0);
      let xv = xu;
      let yu = xu;
      let yv = xu;
      if (size & 1) {
        xu = f64x2.mul(v128.load64_zero(x + pairs), v128.load64_zero(u + pairs));
        xv = f64x2.mul(v128.load64_zero(x + pairs), v128.load64_zero(v + pairs));
        yu = f64x2.mul(v128.load64_zero(y + pairs), v128.load64_zero(u + pairs));
        yv = f64x2.mul(v128.load64_zero(y + pairs), v128.load64_zero(v + pairs));
      }
      for (let k: usize = 0; k < pairs; k += 16) {
        const xk = v128.load(x + k);
        const yk = v128.load(y + k);
        const uk = v128.load(u + k);
        const vk = v128.load(v + k);
        xu = f64x2.add(xu, f64x2.mul(xk, uk));
        xv = f64x2.add(xv, f64x2.mul(xk, vk));
        yu = f64x2.add(yu, f64x2.mul(yk, uk));
        yv = f64x2.add(yv, f64x2.mul(yk, vk));
      }
      add(upper, index(unknowns, j), sumLanes(xu));
      if (j < i) add(upper, index(unknowns, j + 1), sumLanes(xv));
      add(lower, index(unknowns, j), sumLanes(yu));
      add(lower, index(unknowns, j + 1), sumLanes(yv));
    }
  }
  if (i === count) return;
  const row = at(system, index(origins, index(unknowns, i)));
  for (let j = 0; j <= i; j++) {
    add(row, index(unknowns, j), dot(at(columns, i * size), at(columns, j * size), size));
  }
}

/** y −= Gᵀ z */
export function subtractProducts(
  columns: usize,
  count: i32,
  size: i32,
  unknowns: usize,
  z: usize,
  y: usize,
): void {
  for (let j = 0; j < count; j++) {
    add(y, index(unknowns, j), -dot(at(columns, j * size), z, size));
  }
}

/** z += G y */
export function combineColumns(
  columns: usize,
  count: i32,
  size: i32,
  unknowns: usize,
  y: usize,
  z: usize,
): void {
  for (let j = 0; j < count; j++) {
    axpy(get(y, index(unknowns, j)), at(columns, j * size), z, size);
  }
}

/** Σ x_k y_k from `first` up to `end`. Past the split, the terms before it count negatively. */
// @inline
function signedDot(x: usize, y: usize, first: i32, end: i32, split: i32): f64 {
  if (end < split || first >= split) return dot(at(x, first), at(y, first), end - first);
  return (
    dot(at(x, split), at(y, split), end - split) - dot(at(x, first), at(y, first), split - first)
  );
}

/**
 * Factors [H Aᵀ; −A M], stored as the lower triangle of [H Aᵀ; A M], where H has order `split`:
 * H = L₁ L₁ᵀ, L₂ = A L₁⁻ᵀ and M + L₂ L₂ᵀ = L₃ L₃ᵀ. The diagonal is left inverted.
 * A pivot lost to rounding is replaced, and iterative refinement makes up for it.
 */
export function factorEnvelope(
  system: usize,
  origins: usize,
  firsts: usize,
  n: i32,
  split: i32,
): void {
  for (let i = 0; i < n; i++) {
    const row = at(system, index(origins, i));
    const first = index(firsts, i);
    for (let j = first; j < i; j++) {
      const other = at(system, index(origins, j));
      const known = signedDot(row, other, max(first, index(firsts, j)), j, split);
      set(row, j, (get(row, j) - known) * get(other, j));
    }
    const size = get(row, i) + dot(at(row, first), at(row, first), i - first);
    const pivot = get(row, i) - signedDot(row, row, first, i, split);
    const coupled = i < split && split < n;
    const lost = pivot <= (coupled ? COUPLED_FLOOR : PIVOT_FLOOR) * size;
    const replacement = (coupled ? COUPLED_REPLACEMENT : PIVOT_REPLACEMENT) * size;
    const safe = !lost ? pivot : size > 0 ? max(replacement, -pivot) : 1;
    set(row, i, 1 / Math.sqrt(safe));
  }
}

/** Solves the factored system in place. */
export function solveEnvelope(
  system: usize,
  origins: usize,
  firsts: usize,
  n: i32,
  split: i32,
  x: usize,
): void {
  for (let i = 0; i < n; i++) {
    const row = at(system, index(origins, i));
    set(x, i, (get(x, i) - signedDot(row, x, index(firsts, i), i, split)) * get(row, i));
  }
  for (let i = n - 1; i >= 0; i--) {
    const row = at(system, index(origins, i));
    const first = index(firsts, i);
    set(x, i, get(x, i) * get(row, i));
    axpy(-get(x, i), at(row, first), at(x, first), i - first);
  }
}
