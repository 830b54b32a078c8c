// Square constellations of unit mean power, one axis at a time. Level i of m lies at
// (i − (m − 1)/2)·spacing and carries the Gray label i ^ (i >> 1). BPSK has one level on Q.
import { drawWords } from './random';
import { Sums } from './receiver';
import { GROUP, IMAG, ROW, productIm, productRe } from './rows';

/** The level that each symbol of the chunk lies on, as `nearestLevel` gives it. */
const sentLevels = memory.data(<i32>ROW, 64);

let topRe: i32 = 0;
let topIm: i32 = 0;
let spacing: f64 = 0;

export function chooseConstellation(bits: i32): void {
  topRe = (1 << ((bits + 1) / 2)) - 1;
  topIm = (1 << (bits / 2)) - 1;
  // An axis of m levels has mean power (m² − 1)/12 · spacing².
  spacing = sqrt(12 / <f64>(topRe * (topRe + 2) + topIm * (topIm + 2)));
}

function randomLevel(words: v128, top: i32): v128 {
  const level = f32x4.convert_i32x4_s(v128.and(words, i32x4.splat(top)));
  return f32x4.mul(f32x4.sub(level, f32x4.splat(<f32>top / 2)), f32x4.splat(<f32>spacing));
}

/** Uniform levels, which is to say uniform bits. */
export function drawPoints(stream: usize, symbols: usize, bytes: usize): void {
  drawWords(stream, symbols, bytes);
  for (const end = symbols + bytes; symbols < end; symbols += GROUP) {
    v128.store(symbols, randomLevel(v128.load(symbols), topRe));
    v128.store(symbols, randomLevel(v128.load(symbols, IMAG), topIm), IMAG);
  }
}

/** The level nearest to x (in spacings), in each lane's low byte: adding 2²³ rounds it there. */
function nearestLevel(x: v128, middle: v128, top: v128): v128 {
  const level = f32x4.pmin(f32x4.pmax(f32x4.add(x, middle), f32x4.splat(0)), top);
  return f32x4.add(level, f32x4.splat(8388608));
}

/** Read back from the symbols, so that padding, which is zero in every row, shows no error. */
export function noteSentLevels(symbols: usize, bytes: usize): void {
  const scale = f32x4.splat(<f32>(1 / spacing));
  for (let at: usize = 0; at < bytes; at += IMAG) {
    const top = <f32>(at & IMAG ? topIm : topRe);
    const x = f32x4.mul(v128.load(symbols + at), scale);
    v128.store(sentLevels + at, nearestLevel(x, f32x4.splat(top / 2), f32x4.splat(top)));
  }
}

/** Hard decisions on y / gain. With no gain they are taken on y, and are right by chance alone. */
export function countBitErrors(sums: Sums, samples: usize, bytes: usize): void {
  const power = sums.trueGainRe * sums.trueGainRe + sums.trueGainIm * sums.trueGainIm;
  const audible = power > 1e-60;
  const wRe = f32x4.splat(audible ? <f32>(sums.trueGainRe / (power * spacing)) : 1);
  const wIm = f32x4.splat(audible ? <f32>(-sums.trueGainIm / (power * spacing)) : 0);
  const lastRe = f32x4.splat(<f32>topRe);
  const lastIm = f32x4.splat(<f32>topIm);
  const middleRe = f32x4.splat(<f32>topRe / 2);
  const middleIm = f32x4.splat(<f32>topIm / 2);
  // The Gray code is linear, so the labels of levels i and j differ in the bits of i ^ j's label.
  const labelWeights = i8x16(0, 1, 2, 1, 2, 3, 2, 1, 0, 0, 0, 0, 0, 0, 0, 0);
  let errors = i32x4.splat(0);
  for (let at: usize = 0; at < bytes; at += GROUP) {
    const yRe = v128.load(samples + at);
    const yIm = v128.load(samples + at, IMAG);
    const re = nearestLevel(productRe(wRe, wIm, yRe, yIm), middleRe, lastRe);
    const im = nearestLevel(productIm(wRe, wIm, yRe, yIm), middleIm, lastIm);
    const wrongRe = i8x16.swizzle(labelWeights, v128.xor(re, v128.load(sentLevels + at)));
    const wrongIm = i8x16.swizzle(labelWeights, v128.xor(im, v128.load(sentLevels + at, IMAG)));
    errors = i32x4.add(errors, i32x4.add(wrongRe, wrongIm));
  }
  sums.bitErrors += <f64>(
    (i32x4.extract_lane(errors, 0) +
      i32x4.extract_lane(errors, 1) +
      i32x4.extract_lane(errors, 2) +
      i32x4.extract_lane(errors, 3))
  );
}
