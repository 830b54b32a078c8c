// Random words from four SFC64 generators side by side (Doty-Humphrey's small fast counting
// generator), and complex normals from them by the Box–Muller transform.
/* eslint-disable no-loss-of-precision -- a u64 literal is exact in AssemblyScript */
import { GROUP, IMAG, ROW, multiplyAdd } from './rows';

/** A stream's state: the words a, b and c of four lanes each, then the counter, twice. */
export const STREAM: i32 = 112;

const words = memory.data(<i32>ROW, 64);

/** The finaliser of SplitMix64: a bijection in which every bit moves every other. */
function scramble(x: u64): u64 {
  x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9;
  x = (x ^ (x >> 27)) * 0x94d049bb133111eb;
  return x ^ (x >> 31);
}

/** Every seed, stream index and lane has its own state: c names the lane, a and b hold the seed. */
export function seedStream(stream: usize, seed: usize, index: i32): void {
  for (let lane = 0; lane < 4; lane++) {
    const c = scramble(<u64>(4 * index + lane + 1) * 0x9e3779b97f4a7c15);
    const a = scramble(load<u64>(seed) + c);
    const at = stream + 8 * <usize>lane;
    store<u64>(at, a);
    store<u64>(at, scramble(load<u64>(seed, 8) + a), 32);
    store<u64>(at, c, 64);
  }
  v128.store(stream, i64x2.splat(1), 96);
  drawWords(stream, words, 12 * GROUP);
}

function nextA(b: v128): v128 {
  return v128.xor(b, i64x2.shr_u(b, 11));
}

function nextB(c: v128): v128 {
  return i64x2.add(c, i64x2.shl(c, 3));
}

function nextC(c: v128, output: v128): v128 {
  return i64x2.add(v128.or(i64x2.shl(c, 24), i64x2.shr_u(c, 40)), output);
}

/** Fills whole groups, at least `bytes` bytes, with random bits. */
export function drawWords(stream: usize, out: usize, bytes: usize): void {
  let a0 = v128.load(stream, 0);
  let a1 = v128.load(stream, 16);
  let b0 = v128.load(stream, 32);
  let b1 = v128.load(stream, 48);
  let c0 = v128.load(stream, 64);
  let c1 = v128.load(stream, 80);
  let counter = v128.load(stream, 96);
  const one = i64x2.splat(1);
  const end = out + bytes;
  do {
    const output0 = i64x2.add(i64x2.add(a0, counter), b0);
    const output1 = i64x2.add(i64x2.add(a1, counter), b1);
    counter = i64x2.add(counter, one);
    a0 = nextA(b0);
    a1 = nextA(b1);
    b0 = nextB(c0);
    b1 = nextB(c1);
    c0 = nextC(c0, output0);
    c1 = nextC(c1, output1);
    v128.store(out, output0);
    v128.store(out, output1, 16);
    out += GROUP;
  } while (out < end);
  v128.store(stream, a0, 0);
  v128.store(stream, a1, 16);
  v128.store(stream, b0, 32);
  v128.store(stream, b1, 48);
  v128.store(stream, c0, 64);
  v128.store(stream, c1, 80);
  v128.store(stream, counter, 96);
}

/** The bits of the float √½. */
const ROOT_HALF: i32 = 0x3f3504f3;

/** ±√(−log₂ u), with u = (the top 31 bits + ½)/2³¹ and the sign from the last bit. */
function signedRadius(word: v128): v128 {
  const scaled = f32x4.add(f32x4.convert_i32x4_s(i32x4.shr_u(word, 1)), f32x4.splat(0.5));
  // u = m·2^e with m in [√½, √2), and log₂ m is an odd series in q = (m − 1)/(m + 1).
  const shifted = i32x4.sub(scaled, i32x4.splat(ROOT_HALF + (31 << 23)));
  const e = f32x4.convert_i32x4_s(i32x4.shr_s(shifted, 23));
  const m = i32x4.add(v128.and(shifted, i32x4.splat(0x7fffff)), i32x4.splat(ROOT_HALF));
  const one = f32x4.splat(1);
  const q = f32x4.div(f32x4.sub(m, one), f32x4.add(m, one));
  const q2 = f32x4.mul(q, q);
  let series = multiplyAdd(q2, f32x4.splat(-0.59577806), f32x4.splat(-0.9615884));
  series = multiplyAdd(q2, series, f32x4.splat(-2.88539042));
  const radius = f32x4.sqrt(f32x4.sub(f32x4.mul(q, series), e));
  return v128.or(radius, i32x4.shl(word, 31));
}

/** √(ln 2), which turns the radius's log₂ into ln. */
const SCALE: f64 = 0.8325546111576977;
/** The phase arrives as a signed 16-bit integer x, and means x·STEP right angles. */
const STEP: f64 = 1.0 / 32768;

function term(coefficient: f64): v128 {
  return f32x4.splat(<f32>(SCALE * coefficient));
}

/** Turns the group's radii by their phases. Sine and cosine are Chebyshev fits, good to 1e-6. */
function turn(group: usize, phase: v128): void {
  const x = f32x4.mul(f32x4.convert_i32x4_s(phase), f32x4.splat(<f32>STEP));
  const x2 = f32x4.mul(x, x);
  let sine = multiplyAdd(x2, term(-0.0043328817), term(0.0794339708));
  sine = multiplyAdd(x2, sine, term(-0.6458926627));
  sine = multiplyAdd(x2, sine, term(1.5707909877));
  let cosine = multiplyAdd(x2, term(0.0008581625), term(-0.0208105714));
  cosine = multiplyAdd(x2, cosine, term(0.2536507096));
  cosine = multiplyAdd(x2, cosine, term(-1.2336982077));
  cosine = multiplyAdd(x2, cosine, term(0.9999999532));
  const radius = v128.load(group);
  v128.store(group, f32x4.mul(radius, cosine));
  v128.store(group, f32x4.mul(f32x4.mul(radius, x), sine), IMAG);
}

/**
 * Fills a row with CN(0, 1) samples, from 48 bits each. Three short loops outrun one long one,
 * whose constants would not fit in registers.
 */
export function drawNormals(stream: usize, out: usize, bytes: usize): void {
  const radiusBytes = bytes / 2;
  drawWords(stream, words, radiusBytes + bytes / 4);
  const end = out + bytes;
  for (let group = out, at = words; group < end; group += GROUP, at += 16) {
    v128.store(group, inline.always(signedRadius(v128.load(at))));
  }
  for (let group = out, at = words + radiusBytes; group < end; group += GROUP, at += 8) {
    inline.always(turn(group, v128.load16x4_s(at)));
  }
}
