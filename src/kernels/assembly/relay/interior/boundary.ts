// How far a positive definite matrix can move in a direction, without eigenvalues.
import {
  complexAxpy,
  complexCholesky,
  complexDot,
  entry,
  real,
  scaled,
  times,
} from '../../dense/complex';
import { get } from '../../dense/real';
import { scratch, scratchRow } from './state';

const MAX_TRIES = 40;

/**
 * A factorization that failed in row j shows a vector v with vᴴ(A + step·D)v equal to the failed
 * pivot. Returns vᴴA v.
 */
function witness(a: usize, n: i32, j: i32): f64 {
  // The conjugate of v solves Lᵀv̄ = −(row j of L), and ends in 1.
  const v = scratchRow;
  for (let i = 0; i < j; i++)
    v128.store(entry(v, i), f64x2.neg(v128.load(entry(scratch, j * n + i))));
  for (let i = j - 1; i >= 0; i--) {
    const row = entry(scratch, i * n);
    const value = scaled(1 / get(row, 2 * i), v128.load(entry(v, i)));
    v128.store(entry(v, i), value);
    complexAxpy(f64x2.neg(value), row, v, i);
  }
  v128.store(entry(v, j), f64x2(1, 0));
  let form: f64 = 0;
  for (let i = 0; i <= j; i++) {
    const product = complexDot(v, entry(a, i * n), j + 1);
    form += real(times(v128.load(entry(v, i)), product));
  }
  return form;
}

/** A step near the longest, up to `step`, that keeps A + step·D positive definite. */
export function limitStep(a: usize, direction: usize, n: i32, step: f64): f64 {
  for (let tries = 0; tries < MAX_TRIES; tries++) {
    const factor = f64x2.splat(step);
    for (let i: usize = 0, end = <usize>(16 * n * n); i < end; i += 16) {
      v128.store(
        scratch + i,
        f64x2.add(v128.load(a + i), f64x2.mul(factor, v128.load(direction + i))),
      );
    }
    const failed = complexCholesky(scratch, n);
    if (failed === n) return step;
    // The form along the witness is linear in the step, and its root bounds the answer.
    const form = witness(a, n, failed);
    const root = form / (form - get(scratch, 2 * (failed * n + failed)));
    step *= root > 0 && root <= 1 ? root * (tries < 3 ? 0.99 : 0.8) : 0.5;
  }
  return 0;
}
