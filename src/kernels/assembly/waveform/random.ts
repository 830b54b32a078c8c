// Random words from four SFC64 generators side by side (Doty-Humphrey's small fast counting
// generator).
/* eslint-disable no-loss-of-precision -- a u64 literal is exact in AssemblyScript */
import { GROUP, heldBits } from './rows';

/** A stream's state: the words a, b and c of four lanes each, then the counter, twice. */
export const STREAM: i32 = 112;

/** SFC64 drops its first 12 outputs. */
const WARM_UP: usize = 12 * GROUP;
const dropped = memory.data(<i32>WARM_UP, 16);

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
  drawWords(stream, dropped, WARM_UP);
}

function nextA(b: v128): v128 {
  return v128.xor(b, i64x2.shr_u(b, 11));
}

function nextB(c: v128): v128 {
  return i64x2.add(c, i64x2.shl(c, 3));
}

/** A rotation by 24 bits moves whole bytes, which takes half as long as two shifts and an or. */
function nextC(c: v128, output: v128): v128 {
  const rotated = i8x16.swizzle(c, i8x16(5, 6, 7, 0, 1, 2, 3, 4, 13, 14, 15, 8, 9, 10, 11, 12));
  return i64x2.add(rotated, output);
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
  const one = i64x2.shr_u(heldBits(1), 32);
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
