import { GROUP, IMAG, productIm, productRe } from './rows';

/** A row of taps is a real noise deviation, padding, and one complex gain for each input. */
const TAP: usize = 8;

/**
 * out = keep·out + Σ tap_j·input_j over one to three inputs, whose taps stay in registers.
 * `count` and `adds` are constants at each call, so the branches vanish.
 */
// @inline
function mixFew(
  count: i32,
  adds: bool,
  out: usize,
  keep: f32,
  input: usize,
  stride: usize,
  taps: usize,
  bytes: usize,
): void {
  const scale = f32x4.splat(keep);
  const aRe = v128.load32_splat(taps, 0);
  const aIm = v128.load32_splat(taps, 4);
  const bRe = v128.load32_splat(taps, 8);
  const bIm = v128.load32_splat(taps, 12);
  const cRe = v128.load32_splat(taps, 16);
  const cIm = v128.load32_splat(taps, 20);
  const end = out + bytes;
  do {
    let xRe = v128.load(input);
    let xIm = v128.load(input, IMAG);
    let re = productRe(aRe, aIm, xRe, xIm);
    let im = productIm(aRe, aIm, xRe, xIm);
    if (count > 1) {
      xRe = v128.load(input + stride);
      xIm = v128.load(input + stride, IMAG);
      re = f32x4.add(re, productRe(bRe, bIm, xRe, xIm));
      im = f32x4.add(im, productIm(bRe, bIm, xRe, xIm));
    }
    if (count > 2) {
      xRe = v128.load(input + 2 * stride);
      xIm = v128.load(input + 2 * stride, IMAG);
      re = f32x4.add(re, productRe(cRe, cIm, xRe, xIm));
      im = f32x4.add(im, productIm(cRe, cIm, xRe, xIm));
    }
    if (adds) {
      re = f32x4.add(re, f32x4.mul(scale, v128.load(out)));
      im = f32x4.add(im, f32x4.mul(scale, v128.load(out, IMAG)));
    }
    v128.store(out, re);
    v128.store(out, im, IMAG);
    input += GROUP;
    out += GROUP;
  } while (out < end);
}

/**
 * out = deviation·out + Σ tap_j·input_j, where `out` holds unit noise unless the deviation is 0
 * and the inputs are rows `stride` bytes apart. Returns the next row of taps.
 */
export function mix(
  out: usize,
  input: usize,
  stride: usize,
  inputs: i32,
  taps: usize,
  bytes: usize,
): usize {
  let keep = load<f32>(taps);
  let tap = taps + TAP;
  if (inputs == 0 && keep == 0) memory.fill(out, 0, bytes);
  for (let left = inputs; left > 0; left -= 3) {
    if (keep == 0) {
      if (left == 1) mixFew(1, false, out, keep, input, stride, tap, bytes);
      else if (left == 2) mixFew(2, false, out, keep, input, stride, tap, bytes);
      else mixFew(3, false, out, keep, input, stride, tap, bytes);
    } else {
      if (left == 1) mixFew(1, true, out, keep, input, stride, tap, bytes);
      else if (left == 2) mixFew(2, true, out, keep, input, stride, tap, bytes);
      else mixFew(3, true, out, keep, input, stride, tap, bytes);
    }
    keep = 1;
    input += 3 * stride;
    tap += 3 * TAP;
  }
  return taps + TAP * <usize>(1 + inputs);
}
