// Complex normals by the Box–Muller transform: z = √(−ln u)·e^(iθ), one 32-bit word for each.
// The work is cut into two loops, since the processor cannot overlap the turns of one long one.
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

/**
 * Writes u = (a word's top 31 bits + ½)/2³¹ as m·2^e with m in [√½, √2), and leaves
 * q = (m − 1)/(m + 1) and e in the row. Each word gives way to its sample's place in the table.
 */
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
    const top = f32x4.convert_i32x4_s(i32x4.shr_u(v128.load(at), 1));
    // Low bits of the next group's words, so that a sample's phase is independent of its radius.
    v128.store(at, v128.and(v128.load(at, WORDS), place));
    const shifted = i32x4.sub(f32x4.add(top, half), bias);
    const m = i32x4.add(v128.and(shifted, fraction), rootHalf);
    v128.store(out, f32x4.div(f32x4.sub(m, one), f32x4.add(m, one)));
    v128.store(out, f32x4.convert_i32x4_s(i32x4.shr_s(shifted, 23)), IMAG);
    at += WORDS;
    out += GROUP;
  } while (out < end);
}

function twoPhasors(first: usize, second: usize): v128 {
  return v128.load64_lane(second, v128.load64_zero(first, phasors), 1, phasors);
}

/** −log₂ u = c₁q + c₃q³ − e, a minimax fit that is good to 6e-6. */
function finishSamples(out: usize, bytes: usize): void {
  const c1 = held(-2.88522857);
  const c3 = held(-0.98353451);
  const end = out + bytes;
  let at = words;
  do {
    const q = v128.load(out);
    const series = f32x4.mul(q, multiplyAdd(f32x4.mul(q, q), c3, c1));
    const radius = f32x4.sqrt(f32x4.sub(series, v128.load(out, IMAG)));
    const low = twoPhasors(load<u32>(at), load<u32>(at, 4));
    const high = twoPhasors(load<u32>(at, 8), load<u32>(at, 12));
    v128.store(out, f32x4.mul(radius, v128.shuffle<f32>(low, high, 0, 2, 4, 6)));
    v128.store(out, f32x4.mul(radius, v128.shuffle<f32>(low, high, 1, 3, 5, 7)), IMAG);
    at += WORDS;
    out += GROUP;
  } while (out < end);
}

/** Fills a row with CN(0, 1) samples. */
export function drawNormals(stream: usize, out: usize, bytes: usize): void {
  drawWords(stream, words, bytes / 2 + WORDS);
  splitWords(out, bytes);
  finishSamples(out, bytes);
}
