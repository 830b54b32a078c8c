// What a receiver sums over its samples y and the sent symbols s. It works on d = y − b·s. The
// least-squares residual of d is that of y for any b, but with b near the gain the sums do not
// cancel at high SINR.
import { GROUP, IMAG, productIm, productRe } from './rows';

/** One stream's record, in doubles. SUMS in src/kernels/waveform-kernel.ts mirrors it. */
export class Sums {
  /** b */
  offsetRe: f64;
  offsetIm: f64;
  /** Σ d s̄ */
  correlationRe: f64;
  correlationIm: f64;
  /** Σ |d|² */
  residual: f64;
  /** Σ |s|² */
  energy: f64;
  bitErrors: f64;
}

function total(lanes: v128): f64 {
  const low = f64x2.promote_low_f32x4(lanes);
  const high = f64x2.promote_low_f32x4(v128.shuffle<u64>(lanes, lanes, 1, 1));
  const pair = f64x2.add(low, high);
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

function dot(a: v128, b: v128, c: v128, d: v128): v128 {
  return f32x4.add(f32x4.mul(a, c), f32x4.mul(b, d));
}

/** Σ |s|² */
export function energy(symbols: usize, bytes: usize): f64 {
  let sum = f32x4.splat(0);
  for (const end = symbols + bytes; symbols < end; symbols += GROUP) {
    const re = v128.load(symbols);
    const im = v128.load(symbols, IMAG);
    sum = f32x4.add(sum, dot(re, im, re, im));
  }
  return total(sum);
}

/** Adds one chunk, summed in single precision, to the block's sums in double precision. */
// @inline
function addChunk(subtracts: bool, sums: Sums, samples: usize, symbols: usize, bytes: usize): void {
  const bRe = f32x4.splat(<f32>sums.offsetRe);
  const bIm = f32x4.splat(<f32>sums.offsetIm);
  let correlationRe = f32x4.splat(0);
  let correlationIm = f32x4.splat(0);
  let residual = f32x4.splat(0);
  const end = samples + bytes;
  do {
    const sRe = v128.load(symbols);
    const sIm = v128.load(symbols, IMAG);
    let dRe = v128.load(samples);
    let dIm = v128.load(samples, IMAG);
    if (subtracts) {
      dRe = f32x4.sub(dRe, productRe(bRe, bIm, sRe, sIm));
      dIm = f32x4.sub(dIm, productIm(bRe, bIm, sRe, sIm));
    }
    correlationRe = f32x4.add(correlationRe, dot(dRe, dIm, sRe, sIm));
    correlationIm = f32x4.add(correlationIm, productRe(dIm, dRe, sRe, sIm));
    residual = f32x4.add(residual, dot(dRe, dIm, dRe, dIm));
    samples += GROUP;
    symbols += GROUP;
  } while (samples < end);
  sums.correlationRe += total(correlationRe);
  sums.correlationIm += total(correlationIm);
  sums.residual += total(residual);
}

export function accumulate(sums: Sums, samples: usize, symbols: usize, bytes: usize): void {
  if (sums.offsetRe == 0 && sums.offsetIm == 0) {
    addChunk(false, sums, samples, symbols, bytes);
    return;
  }
  addChunk(true, sums, samples, symbols, bytes);
}
