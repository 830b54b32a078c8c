// Complex normals by the Box–Muller transform: z = √(−ln u)·e^(iθ), one 32-bit word for each.
// The work is cut into two loops, since the processor cannot overlap the turns of one long one.
// Each turn takes two groups, which halves the loops' own instructions.
import { drawWords } from './random';
import { GROUP, IMAG, ROW, held, heldBits, multiplyAdd } from './rows';

/** θ takes this many equally spaced values. Their table must fit in the first-level cache. */
const PHASES: i32 = 2048;
/** Bytes of a phasor, and of the words for one group. */
const PHASOR: i32 = 8;
const WORDS: usize = 16;
/** The bits of the float √½. */
const ROOT_HALF: i32 = 0x3f3504f3;

/** √(ln 2)·e^(iθ). The factor turns the radius's log₂ into ln. */
const phasors = memory.data(PHASES * PHASOR, 64);
const words = memory.data(<i32>(ROW / 2 + GROUP), 64);

for (let i = 0; i < PHASES; i++) {
  const angle = (2 * Math.PI * (i + 0.5)) / PHASES;
  store<f32>(phasors + i * PHASOR, <f32>(Math.sqrt(Math.LN2) * Math.cos(angle)));
  store<f32>(phasors + i * PHASOR, <f32>(Math.sqrt(Math.LN2) * Math.sin(angle)), 4);
}

/** The bits of u = (a word's top 31 bits + ½)/2³¹, less those of √½: u = m·2^e with m in [√½, √2). */
function uniformBits(word: v128, half: v128, bias: v128): v128 {
  return i32x4.sub(f32x4.add(f32x4.convert_i32x4_s(i32x4.shr_u(word, 1)), half), bias);
}

/** q = (m − 1)/(m + 1) */
function mantissaRatio(bits: v128, fraction: v128, rootHalf: v128, one: v128): v128 {
  const m = i32x4.add(v128.and(bits, fraction), rootHalf);
  return f32x4.div(f32x4.sub(m, one), f32x4.add(m, one));
}

/** Leaves each word's q and the bits of its u in the row. Its low bits become a place in the table. */
function splitWords(out: usize, bytes: usize): void {
  const half = held(0.5);
  const one = held(1);
  const bias = heldBits(ROOT_HALF + (31 << 23));
  const rootHalf = heldBits(ROOT_HALF);
  const fraction = heldBits(0x7fffff);
  const place = heldBits((PHASES - 1) * PHASOR);
  const end = out + bytes;
  let at = words;
  do {
    const firstWords = v128.load(at);
    const secondWords = v128.load(at, WORDS);
    v128.store(at, v128.and(firstWords, place));
    v128.store(at, v128.and(secondWords, place), WORDS);
    const first = uniformBits(firstWords, half, bias);
    const second = uniformBits(secondWords, half, bias);
    v128.store(out, mantissaRatio(first, fraction, rootHalf, one));
    v128.store(out, first, IMAG);
    v128.store(out, mantissaRatio(second, fraction, rootHalf, one), GROUP);
    v128.store(out, second, GROUP + IMAG);
    at += 2 * WORDS;
    out += 2 * GROUP;
  } while (out < end);
  v128.store(at, v128.and(v128.load(at), place));
}

function twoPhasors(first: usize, second: usize): v128 {
  return v128.load64_lane(second, v128.load64_zero(first, phasors), 1, phasors);
}

/** √(−log₂ u), where −log₂ u = c₁q + c₃q³ − e is a minimax fit that is good to 6e-6. */
function radius(q: v128, bits: v128, c1: v128, c3: v128): v128 {
  const e = f32x4.convert_i32x4_s(i32x4.shr_s(bits, 23));
  return f32x4.sqrt(f32x4.sub(f32x4.mul(q, multiplyAdd(f32x4.mul(q, q), c3, c1)), e));
}

/** A sample takes its phase from the next group's words, so that it is independent of its radius. */
function finishSamples(out: usize, bytes: usize): void {
  const c1 = held(-2.88522857);
  const c3 = held(-0.98353451);
  const end = out + bytes;
  let at = words + WORDS;
  do {
    const first = radius(v128.load(out), v128.load(out, IMAG), c1, c3);
    const second = radius(v128.load(out, GROUP), v128.load(out, GROUP + IMAG), c1, c3);
    let low = twoPhasors(load<u32>(at), load<u32>(at, 4));
    let high = twoPhasors(load<u32>(at, 8), load<u32>(at, 12));
    v128.store(out, f32x4.mul(first, v128.shuffle<f32>(low, high, 0, 2, 4, 6)));
    v128.store(out, f32x4.mul(first, v128.shuffle<f32>(low, high, 1, 3, 5, 7)), IMAG);
    low = twoPhasors(load<u32>(at, 16), load<u32>(at, 20));
    high = twoPhasors(load<u32>(at, 24), load<u32>(at, 28));
    v128.store(out, f32x4.mul(second, v128.shuffle<f32>(low, high, 0, 2, 4, 6)), GROUP);
    v128.store(out, f32x4.mul(second, v128.shuffle<f32>(low, high, 1, 3, 5, 7)), GROUP + IMAG);
    at += 2 * WORDS;
    out += 2 * GROUP;
  } while (out < end);
}

/** Fills a row with CN(0, 1) samples. */
export function drawNormals(stream: usize, out: usize, bytes: usize): void {
  drawWords(stream, words, bytes / 2 + WORDS);
  splitWords(out, bytes);
  finishSamples(out, bytes);
}
