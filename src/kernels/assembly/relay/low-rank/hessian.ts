// The second-order term zᵀH z of the Lagrangian t − Σ μ_k φ_k, for a step z of V as real numbers.
import { MAX_REDUCED_DIMENSION } from '../../../limits';
import {
  complexAxpy,
  complexDot,
  conjugate,
  entry,
  read,
  real,
  scaled,
  times,
  timesI,
  write,
} from '../../dense/complex';
import { add, at, axpy, clear, copy, get, scale } from '../../dense/real';
import { count, d, eavesdropper, eta, reserve } from '../program';
import { beamOnAxes, levels, MATRIX_BYTES, MAX_WIDTH, row, V, width } from './factors';
import { channelOf, pullOf, weightsOf, worstCase } from './worst-case';

// For one eavesdropper, with N = κVᴴV + J⁻¹:
/** N⁻¹ = diag(0, 1/(1 + κℓ_j)) + f fᴴ/π */
const f = reserve(16 * MAX_WIDTH);
const inverseN = reserve(16 * MAX_WIDTH * MAX_WIDTH);
/** The columns of U = κV N⁻¹, and of X = κ(I + κA)⁻¹ = κ(I − U Vᴴ). */
const U = reserve(MATRIX_BYTES);
const X = reserve(16 * MAX_REDUCED_DIMENSION * MAX_REDUCED_DIMENSION);
const vector = reserve(16 * MAX_REDUCED_DIMENSION);
/** The step's effect on the error's length, which κ undoes. */
const radial = reserve(MATRIX_BYTES);

function writeInverses(k: i32): void {
  const kappa = worstCase(k).kappa;
  const inversePivot = 1 / worstCase(k).pivot;
  write(f, 0, f64x2(1, 0));
  copy(V, vector, 2 * d);
  for (let j = 1; j < width; j++) {
    const level = get(levels, j);
    write(f, j, scaled((-kappa * Math.sqrt(level)) / (1 + kappa * level), read(beamOnAxes, j)));
    complexAxpy(read(f, j), row(V, j), vector, d);
  }
  for (let j = 0; j < width; j++) {
    const own = j > 0 ? 1 / (1 + kappa * get(levels, j)) : 0;
    const weight = scaled(inversePivot, conjugate(read(f, j)));
    for (let l = 0; l < width; l++) write(inverseN, j * width + l, times(weight, read(f, l)));
    add(inverseN, 2 * (j * width + j), own);
    scale(kappa * own, row(V, j), row(U, j), 2 * d);
    complexAxpy(scaled(kappa, weight), vector, row(U, j), d);
  }
  for (let i = 0; i < d; i++) {
    clear(row(X, i), 2 * d);
    add(row(X, i), 2 * i, kappa);
    for (let j = 0; j < width; j++) {
      complexAxpy(scaled(-kappa, conjugate(read(row(V, j), i))), row(U, j), row(X, i), d);
    }
  }
}

/** With v = A g and ξ = X v, row j is ξ w̄_j + J_j (ξᴴV_j) g. Returns vᴴξ. */
function writeRadial(k: i32): f64 {
  clear(vector, 2 * d);
  for (let i = 0; i < d; i++) complexAxpy(read(pullOf(k), i), row(X, i), vector, d);
  clear(radial, 2 * d * width);
  for (let j = 0; j < width; j++) {
    const sign = j > 0 ? 1 : -eavesdropper(k).threat;
    complexAxpy(conjugate(read(weightsOf(k), j)), vector, row(radial, j), d);
    complexAxpy(scaled(sign, complexDot(vector, row(V, j), d)), channelOf(k), row(radial, j), d);
  }
  return real(complexDot(pullOf(k), vector, d));
}

/** a z, for an a whose i a is at hand. */
// @inline
function product(a: v128, turned: v128, z: usize): v128 {
  return f64x2.add(f64x2.mul(v128.load64_splat(z), a), f64x2.mul(v128.load64_splat(z, 8), turned));
}

/**
 * Adds μ times the second-order term of −φ, which for a step Z is
 *
 *     (Zw)ᴴX(Zw) − (Zᴴg)ᴴN⁻¹(Zᴴg) + 2 Re (Zw)ᴴU(Zᴴg) − (radial · z)²/vᴴξ.
 *
 * A form zᴴP z + Re zᴴR z̄ has the real rows P̄ + R and i(P̄ − R).
 */
function addCurvature(k: i32, hessian: usize): void {
  const mu = worstCase(k).multiplier;
  const n = 2 * d * width;
  const g = channelOf(k);
  const w = weightsOf(k);
  writeInverses(k);
  const length = writeRadial(k);
  const relief = length > 0 ? -mu / length : 0;
  for (let j = 0; j < width; j++) {
    const wj = scaled(mu, read(w, j));
    for (let i = j > 0 ? 0 : 1; i < d; i++) {
      const gi = scaled(mu, read(g, i));
      const upper = at(hessian, 2 * (j * d + i) * n);
      const lower = at(upper, n);
      const byReal = f64x2.splat(relief * get(radial, 2 * (j * d + i)));
      const byImaginary = f64x2.splat(relief * get(radial, 2 * (j * d + i) + 1));
      const x = row(X, i);
      const u = row(U, j);
      for (let l = 0; l <= j; l++) {
        const wl = conjugate(read(w, l));
        const onX = times(wj, wl);
        const onG = f64x2.neg(conjugate(times(read(inverseN, j * width + l), gi)));
        const crossG = times(conjugate(wj), read(row(U, l), i));
        const crossU = times(wl, gi);
        const onXTurned = timesI(onX);
        const crossUTurned = timesI(crossU);
        const upperG = f64x2.add(onG, crossG);
        const lowerG = f64x2.sub(onG, crossG);
        const upperGTurned = timesI(upperG);
        const lowerGTurned = timesI(lowerG);
        const block = <usize>(16 * l * d);
        for (let p: usize = 0, end = <usize>(16 * (l < j ? d : i + 1)); p < end; p += 16) {
          const plain = product(onX, onXTurned, x + p);
          const cross = product(crossU, crossUTurned, u + p);
          const first = f64x2.add(f64x2.add(plain, cross), product(upperG, upperGTurned, g + p));
          const second = f64x2.add(f64x2.sub(plain, cross), product(lowerG, lowerGTurned, g + p));
          const along = v128.load(radial + block + p);
          const up = upper + block + p;
          const low = lower + block + p;
          v128.store(up, f64x2.add(v128.load(up), f64x2.add(first, f64x2.mul(byReal, along))));
          v128.store(
            low,
            f64x2.add(v128.load(low), f64x2.add(timesI(second), f64x2.mul(byImaginary, along))),
          );
        }
      }
    }
  }
}

/**
 * Writes the lower triangle of H, but for the rows of b₀. The prices are those of a unit of power in
 * the beam and in the noise, and what noise along h2 costs beyond that.
 */
export function writeHessian(
  hessian: usize,
  beamPrice: f64,
  noisePrice: f64,
  alongPrice: f64,
): void {
  const n = 2 * d * width;
  for (let i = 2; i < n; i++) {
    clear(at(hessian, i * n), (i | 1) + 1);
    add(hessian, i * n + i, i < 2 * d ? eta * beamPrice : noisePrice);
  }
  for (let i = 2 * d; i < n; i += 2 * d) {
    add(hessian, i * n + i, alongPrice);
    add(hessian, (i + 1) * n + i + 1, alongPrice);
  }
  for (let k = 0; k < count; k++) if (worstCase(k).multiplier > 0) addCurvature(k, hessian);
}
