import { GROUP, IMAG, productIm, productRe } from './rows';
import { STEP, stepAt } from './step';

/**
 * Σ tap_j·input_j over one to three inputs, whose taps stay in registers.
 * `count` and `adds` are constants at each call, so the branches vanish.
 */
// @inline
function mixFew(count: i32, adds: bool, out: usize, taps: usize, bytes: usize): void {
  const a = stepAt(taps).row;
  const aRe = f32x4.splat(stepAt(taps).re);
  const aIm = f32x4.splat(stepAt(taps).im);
  const b = stepAt(taps + STEP).row;
  const bRe = f32x4.splat(stepAt(taps + STEP).re);
  const bIm = f32x4.splat(stepAt(taps + STEP).im);
  const c = stepAt(taps + 2 * STEP).row;
  const cRe = f32x4.splat(stepAt(taps + 2 * STEP).re);
  const cIm = f32x4.splat(stepAt(taps + 2 * STEP).im);
  let at: usize = 0;
  do {
    let xRe = v128.load(a + at);
    let xIm = v128.load(a + at, IMAG);
    let re = productRe(aRe, aIm, xRe, xIm);
    let im = productIm(aRe, aIm, xRe, xIm);
    if (count > 1) {
      xRe = v128.load(b + at);
      xIm = v128.load(b + at, IMAG);
      re = f32x4.add(re, productRe(bRe, bIm, xRe, xIm));
      im = f32x4.add(im, productIm(bRe, bIm, xRe, xIm));
    }
    if (count > 2) {
      xRe = v128.load(c + at);
      xIm = v128.load(c + at, IMAG);
      re = f32x4.add(re, productRe(cRe, cIm, xRe, xIm));
      im = f32x4.add(im, productIm(cRe, cIm, xRe, xIm));
    }
    if (adds) {
      re = f32x4.add(re, v128.load(out + at));
      im = f32x4.add(im, v128.load(out + at, IMAG));
    }
    v128.store(out + at, re);
    v128.store(out + at, im, IMAG);
    at += GROUP;
  } while (at < bytes);
}

/** A switch, since the optimizer folds the arms of an `if` into one loop that tests `count`. */
// @inline
function mixNext(left: i32, adds: bool, out: usize, taps: usize, bytes: usize): void {
  switch (left) {
    case 1:
      mixFew(1, adds, out, taps, bytes);
      break;
    case 2:
      mixFew(2, adds, out, taps, bytes);
      break;
    default:
      mixFew(3, adds, out, taps, bytes);
  }
}

/** Adds Σ tap_j·input_j to `out`, or puts it in its place. With no input, `out` stays as it is. */
export function mix(out: usize, adds: bool, taps: usize, inputs: i32, bytes: usize): void {
  for (let left = inputs; left > 0; left -= 3) {
    if (adds) mixNext(left, true, out, taps, bytes);
    else mixNext(left, false, out, taps, bytes);
    adds = true;
    taps += 3 * STEP;
  }
}
