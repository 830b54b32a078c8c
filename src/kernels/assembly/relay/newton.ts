// The Newton system M_ij = Σ_k Re tr(A_i Z_k A_j W_k) of the HKM direction. Each ρ_k meets one
// block only and is eliminated, so the order does not grow with the number of eavesdroppers.
import { conjugate, entry, scaled, timesI } from '../dense/complex';
import { timesAdjoint } from '../dense/products';
import { add, at, axpy, cholesky, dot, get, set, solveFactored } from '../dense/real';
import { addAdjoint, addSpareAdjoint, project } from './operator';
import {
  Block,
  block,
  count,
  d,
  dy,
  place,
  projections,
  scratch,
  scratch2,
  system,
  unknowns,
} from './state';

function projectAll(): void {
  const n = d + 1;
  const stride = <usize>(32 * (count + 1));
  for (let k = 0; k <= count; k++) {
    project(block(k), block(k).Z, projections + <usize>(32 * k), stride);
    project(block(k), block(k).W, projections + <usize>(32 * k + 16), stride);
  }
  for (let i = 1; i < n; i++) {
    for (let j = 0; j < i; j++) {
      const from = projections + <usize>(i * n + j) * stride;
      const to = projections + <usize>(j * n + i) * stride;
      for (let k: usize = 0; k < stride; k += 16)
        v128.store(to + k, conjugate(v128.load(from + k)));
    }
  }
}

/**
 * The part of M for X. For A = x e_i e_jᴴ + x̄ e_j e_iᴴ, and A′ likewise with x′, k and l, it is
 * Re(x x′ α + x x̄′ β), where α = Σ Z_jk W_li + W_jk Z_li and β = Σ Z_jl W_ki + W_jl Z_ki.
 */
function writeMatrixPart(): void {
  const n = d + 1;
  const stride = <usize>(32 * (count + 1));
  const m = unknowns;
  for (let i = 0; i < n; i++) {
    for (let j = i < d ? 0 : 1; j <= i && j < d; j++) {
      const upper = at(system, place(i, j) * m);
      // A diagonal entry has no imaginary part. What is written for one is overwritten later.
      const lower = at(upper, m);
      for (let k = 0; k <= i; k++) {
        const jk = projections + <usize>(j * n + k) * stride;
        const ki = projections + <usize>(k * n + i) * stride;
        for (let l = k < d ? 0 : 1, end = k < i ? k : j; l <= end; l++) {
          const li = projections + <usize>(l * n + i) * stride;
          const jl = projections + <usize>(j * n + l) * stride;
          let alphaRe = f64x2.splat(0);
          let alphaIm = alphaRe;
          let betaRe = alphaRe;
          let betaIm = alphaRe;
          let o: usize = 0;
          do {
            let z = v128.load(li + o);
            let w = v128.load(li + o, 16);
            alphaRe = f64x2.add(
              alphaRe,
              f64x2.add(
                f64x2.mul(v128.load64_splat(jk + o), w),
                f64x2.mul(v128.load64_splat(jk + o, 16), z),
              ),
            );
            alphaIm = f64x2.add(
              alphaIm,
              f64x2.add(
                f64x2.mul(v128.load64_splat(jk + o, 8), w),
                f64x2.mul(v128.load64_splat(jk + o, 24), z),
              ),
            );
            z = v128.load(jl + o);
            w = v128.load(jl + o, 16);
            betaRe = f64x2.add(
              betaRe,
              f64x2.add(
                f64x2.mul(v128.load64_splat(ki + o), w),
                f64x2.mul(v128.load64_splat(ki + o, 16), z),
              ),
            );
            betaIm = f64x2.add(
              betaIm,
              f64x2.add(
                f64x2.mul(v128.load64_splat(ki + o, 8), w),
                f64x2.mul(v128.load64_splat(ki + o, 24), z),
              ),
            );
            o += 32;
          } while (o < stride);
          // `project` doubles both factors.
          const alpha = scaled(0.25, f64x2.add(alphaRe, timesI(alphaIm)));
          const beta = scaled(0.25, f64x2.add(betaRe, timesI(betaIm)));
          const row = f64x2.add(conjugate(alpha), beta);
          v128.store(at(upper, place(k, l)), row);
          v128.store(at(lower, place(k, l)), timesI(f64x2.sub(beta, conjugate(alpha))));
        }
      }
    }
  }
}

/** The rows of M for ρ and s, whose matrices are diag(I, 0, −1) and σ² times the last unit matrix. */
function addScalarParts(b: Block): void {
  const n = b.order;
  const last = n - 1;
  for (let i = 0; i < n; i++) {
    const row = entry(scratch, i * n);
    for (let j = 0; j < d; j++) v128.store(entry(row, j), v128.load(entry(b.Z, i * n + j)));
    v128.store(entry(row, d), f64x2.splat(0));
    v128.store(entry(row, last), f64x2.neg(v128.load(entry(b.Z, i * n + last))));
  }
  timesAdjoint(scratch, b.W, scratch2, n, false);
  for (let i = 0; i < unknowns; i++) set(b.coupling, i, 0);
  b.rhoInverse = 1 / addAdjoint(b, scratch2, b.coupling, scratch);

  const w = entry(b.W, last * n);
  for (let i = 0; i < n; i++) {
    const z = scaled(b.noise, v128.load(entry(b.Z, i * n + last)));
    const turned = timesI(z);
    for (let j = 0; j < n; j++) {
      const product = f64x2.add(
        f64x2.mul(v128.load64_splat(entry(w, j)), z),
        f64x2.mul(v128.load64_splat(entry(w, j), 8), turned),
      );
      v128.store(entry(scratch2, i * n + j), product);
    }
  }
  addAdjoint(b, scratch2, at(system, (unknowns - 1) * unknowns), scratch);
}

/** M −= Σ_k coupling_k coupling_kᵀ / M_ρρ, two blocks at a time. */
function eliminateRhos(): void {
  const m = unknowns;
  for (let k = 1; k <= count; k += 2) {
    const first = block(k);
    const second = block(min(k + 1, count));
    const p = first.coupling;
    const q = second.coupling;
    const secondInverse = k < count ? second.rhoInverse : 0;
    for (let i = 0; i < m; i++) {
      const a = f64x2.splat(get(p, i) * first.rhoInverse);
      const b = f64x2.splat(get(q, i) * secondInverse);
      const row = at(system, i * m);
      // The last pair may reach past the diagonal, where nothing is read.
      for (let j: usize = 0, end = <usize>(8 * i); j <= end; j += 16) {
        const sum = f64x2.add(f64x2.mul(a, v128.load(p + j)), f64x2.mul(b, v128.load(q + j)));
        v128.store(row + j, f64x2.sub(v128.load(row + j), sum));
      }
    }
  }
}

/** @param spareWeight λ/u, from the power constraint. */
export function factorNewton(spareWeight: f64): void {
  const m = unknowns;
  projectAll();
  writeMatrixPart();
  const lastRow = at(system, (m - 1) * m);
  for (let i = 0; i < m; i++) set(lastRow, i, 0);
  for (let k = 1; k <= count; k++) addScalarParts(block(k));
  addSpareAdjoint(spareWeight, lastRow);
  for (let i = 0; i < d; i++) {
    for (let j = 0; j <= i; j++) add(system, place(i, i) * m + place(j, j), 4 * spareWeight);
  }
  eliminateRhos();
  cholesky(system, m);
}

/** Turns the right-hand side in dy and in each dRho into the solution. */
export function solveNewton(): void {
  for (let k = 1; k <= count; k++) {
    const b = block(k);
    if (b.dRho !== 0) axpy(-b.dRho * b.rhoInverse, b.coupling, dy, unknowns);
  }
  solveFactored(system, dy, unknowns);
  for (let k = 1; k <= count; k++) {
    const b = block(k);
    b.dRho = (b.dRho - dot(b.coupling, dy, unknowns)) * b.rhoInverse;
  }
}
