// The reduced program of docs/optimizer.md and its place in memory. With X = [T b′; b′ᴴ 0]:
//
//     minimize    T₀₀ + s σ_D²
//     subject to  u = s − η − tr T ≥ 0
//                 F₀ = X + C₀ ⪰ 0
//                 F_k = Q_kᴴ (X + C_k) Q_k + diag(ρ_k I, 0, s σ_k² − ρ_k) ⪰ 0
//
// where Q_k = [diag(√ε_k I, 1), (ĝ_k, 0)] and C_k has the entries −κ, θ and c in its corners.
// The unknowns y are the lower triangle of X, row by row, then s. A diagonal entry is stored halved.

export const MAX_ANTENNAS = 256;
export const MAX_EAVESDROPPERS = 64;
const MAX_DIMENSION = 24;

/** One semidefinite constraint. Block 0 has order d + 1, and the others d + 2. */
export class Block {
  /** What the caller writes: 1/c_k, σ_k² and √ε_k. */
  threat: f64;
  noise: f64;
  radius: f64;
  kappa: f64;
  theta: f64;
  corner: f64;
  rho: f64;
  dRho: f64;
  /** 1 over ρ's diagonal entry in the Newton system. */
  rhoInverse: f64;
  order: i32;
  g: usize;
  /** The slack F, its multiplier Z, and W = F⁻¹. */
  F: usize;
  Z: usize;
  W: usize;
  dF: usize;
  dZ: usize;
  /** W ΔF */
  U: usize;
  /** What Z + ΔZ would be if y stood still. */
  target: usize;
  /** ρ's column in the Newton system. */
  coupling: usize;
}

export const BLOCK_BYTES = 128;
export const blocks = memory.data(BLOCK_BYTES * (MAX_EAVESDROPPERS + 1), 16);

export function block(k: i32): Block {
  return changetype<Block>(blocks + <usize>(k * BLOCK_BYTES));
}

const LARGEST_MATRIX: usize = 16 * (MAX_DIMENSION + 2) * (MAX_DIMENSION + 2);
const ROW_BYTES: usize = 16 * MAX_ANTENNAS;
let top: usize = (__heap_base + 63) & ~63;

function reserve(bytes: usize): usize {
  const start = top;
  top += (bytes + 15) & ~15;
  return start;
}

// Enough for the largest program, so that the memory never grows under the caller's views.
memory.grow(192);
/** Rows of N entries: h2 and each ĝ, then the orthonormal basis, then the beam and the jammers. */
export const channels = reserve(ROW_BYTES * (MAX_EAVESDROPPERS + 1));
export const basis = reserve(ROW_BYTES * (MAX_DIMENSION + 1));
export const answer = reserve(ROW_BYTES * (MAX_DIMENSION + 1));
/** Each ĝ in the basis, in rows of COORDINATES entries. */
export const COORDINATES = MAX_DIMENSION + 1;
export const coordinates = reserve(16 * COORDINATES * (MAX_EAVESDROPPERS + 1));
export const scratch = reserve(LARGEST_MATRIX);
export const scratch2 = reserve(LARGEST_MATRIX);
export const scratchRow = reserve(16 * (MAX_DIMENSION + 2));
const programStart = top;

export let d: i32 = 0;
/** Blocks 1 to `count` belong to eavesdroppers. */
export let count: i32 = 0;
export let unknowns: i32 = 0;
export let y: usize = 0;
export let dy: usize = 0;
export let previousY: usize = 0;
export let system: usize = 0;
/** Q Z Qᴴ and Q W Qᴴ: for each entry, the pair of every block in turn. */
export let projections: usize = 0;

export function layOut(dimension: i32, eavesdroppers: i32): void {
  d = dimension;
  count = eavesdroppers;
  unknowns = d * d + 2 * d - 1;
  top = programStart;
  y = reserve(8 * unknowns);
  dy = reserve(8 * unknowns);
  previousY = reserve(8 * unknowns);
  system = reserve(8 * unknowns * (unknowns + 1));
  projections = reserve(32 * (d + 1) * (d + 1) * (count + 1));
  for (let k = 0; k <= count; k++) {
    const b = block(k);
    b.order = k ? d + 2 : d + 1;
    b.g = coordinates + <usize>(16 * COORDINATES * k);
    const bytes = <usize>(16 * b.order * b.order);
    b.F = reserve(bytes);
    b.Z = reserve(bytes);
    b.W = reserve(bytes);
    b.dF = reserve(bytes);
    b.dZ = reserve(bytes);
    b.U = reserve(bytes);
    b.target = reserve(bytes);
    b.coupling = reserve(8 * unknowns);
  }
}

/** The place in y of X_ij, for j ≤ i. Row d has no unknown in columns 0 and d. */
// @inline
export function place(i: i32, j: i32): i32 {
  return i * i + 2 * j - (i === d ? 2 : 0);
}
