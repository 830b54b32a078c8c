// Both slots of one block, a chunk of symbols at a time. src/link/waveform/taps.ts writes the
// gains; nothing is carried from one block to the next.
import { chooseConstellation, countBitErrors, drawPoints, noteSentLevels } from './constellation';
import { mix } from './mix';
import { drawNormals } from './normal';
import { STREAM, seedStream } from './random';
import { Sums, accumulate, acquire, energy } from './receiver';
import { CHUNK, GROUP, IMAG, ROW, clearPadding, span } from './rows';

// Artificial noise has its own stream, so that all other draws are the same for every design.
const linkStream = memory.data(STREAM, 16);
const jamStream = memory.data(STREAM, 16);
export const seed = memory.data(16, 16);

let antennas: i32 = 0;
let eavesdroppers: i32 = 0;
/** Whether W has one beam, so that the relay forwards one signal in place of N + 1. */
let singleBeam: bool = false;
let jammers: i32 = 0;
let combiners: i32 = 0;

// The rows, in their order in memory.
let relayNoise: usize = 0;
let symbols: usize = 0;
let beamSignal: usize = 0;
let jamSignals: usize = 0;
/** The destination, the eavesdroppers in slot 1, the same in slot 2, the combined streams. */
let heard: usize = 0;

/** Memory from here on is the caller's to divide into taps, sums and rows. */
export function freeMemory(): usize {
  return (__heap_base + 63) & ~63;
}

export const rowBytes = ROW;

function row(first: usize, index: i32): usize {
  return first + <usize>index * ROW;
}

function placeRows(rows: usize): void {
  relayNoise = rows;
  symbols = row(relayNoise, antennas);
  beamSignal = row(symbols, 1);
  jamSignals = row(beamSignal, singleBeam ? 1 : 0);
  heard = row(jamSignals, jammers);
}

/** Turns the symbols, and the unit noise that the rows hold, into every receiver's samples. */
function propagate(taps: usize, bytes: usize): void {
  const slot1 = row(heard, 1);
  const slot2 = row(slot1, eavesdroppers);
  const combined = row(slot2, eavesdroppers);
  // t = receiveᴴ (n_R + h1 s)
  if (singleBeam) taps = mix(beamSignal, relayNoise, ROW, antennas + 1, taps, bytes);
  // y = h2ᴴ (W (n_R + h1 s) + Σ jam_j u_j) + n_D, and the same with g2k
  const sources = singleBeam ? beamSignal : relayNoise;
  const count = <i32>((heard - sources) / ROW);
  taps = mix(heard, sources, ROW, count, taps, bytes);
  for (let k = 0; k < eavesdroppers; k++)
    taps = mix(row(slot2, k), sources, ROW, count, taps, bytes);
  // y = g1k s + n
  for (let k = 0; k < eavesdroppers; k++) taps = mix(row(slot1, k), symbols, ROW, 1, taps, bytes);
  // Combiner c of C takes every C-th of the 2K samples: its own two, or all of them.
  for (let c = 0; c < combiners; c++) {
    const inputs = (2 * eavesdroppers) / combiners;
    taps = mix(row(combined, c), row(slot1, c), <usize>combiners * ROW, inputs, taps, bytes);
  }
}

function sumsOf(sums: usize, stream: i32): Sums {
  return changetype<Sums>(sums + <usize>stream * offsetof<Sums>());
}

/** Finds each stream's true gain by sending the symbol 1 with no noise. */
function soundGains(taps: usize, sums: usize, streams: i32): void {
  const zero = f32x4.splat(0);
  for (let at = relayNoise; at < row(heard, streams); at += ROW) {
    v128.store(at, zero);
    v128.store(at, zero, IMAG);
  }
  store<f32>(symbols, 1);
  propagate(taps, GROUP);
  for (let i = 0; i < streams; i++) {
    sumsOf(sums, i).trueGainRe = load<f32>(row(heard, i));
    sumsOf(sums, i).trueGainIm = load<f32>(row(heard, i), IMAG);
  }
}

function drawChunk(bits: i32, bytes: usize): void {
  if (bits) drawPoints(linkStream, symbols, bytes);
  else drawNormals(linkStream, symbols, bytes);
  for (let n = 0; n < antennas; n++) drawNormals(linkStream, row(relayNoise, n), bytes);
  for (let i = 0; i <= 2 * eavesdroppers; i++) drawNormals(linkStream, row(heard, i), bytes);
  for (let j = 0; j < jammers; j++) drawNormals(jamStream, row(jamSignals, j), bytes);
}

export function setSizes(n: i32, k: i32, beams: i32, jamCount: i32, combinerCount: i32): void {
  antennas = n;
  eavesdroppers = k;
  singleBeam = beams == 1;
  jammers = jamCount;
  combiners = combinerCount;
}

/** Sends `count` symbols of `bits` bits (0: Gaussian), fills `sums`, and returns Σ|s|². */
export function transmit(count: i32, bits: i32, taps: usize, sums: usize, rows: usize): f64 {
  const streams = 1 + 2 * eavesdroppers + combiners;
  placeRows(rows);
  seedStream(linkStream, seed, 0);
  seedStream(jamStream, seed, 1);
  if (bits) {
    chooseConstellation(bits);
    soundGains(taps, sums, streams);
  }
  let sentEnergy: f64 = 0;
  for (let sent = 0; sent < count; sent += CHUNK) {
    const samples = min(CHUNK, count - sent);
    const bytes = span(samples);
    drawChunk(bits, bytes);
    propagate(taps, bytes);
    clearPadding(symbols, samples);
    sentEnergy += energy(symbols, bytes);
    if (bits) noteSentLevels(symbols, bytes);
    for (let i = 0; i < streams; i++) {
      const received = row(heard, i);
      clearPadding(received, samples);
      if (sent == 0) acquire(sumsOf(sums, i), received, symbols, bytes);
      accumulate(sumsOf(sums, i), received, symbols, bytes);
      if (bits) countBitErrors(sumsOf(sums, i), received, bytes);
    }
  }
  return sentEnergy;
}

/** The generator alone, for its tests and its benchmark: `count` full rows of one stream. */
export function drawRows(stream: i32, rows: usize, count: i32): void {
  seedStream(linkStream, seed, stream);
  for (let i = 0; i < count; i++) drawNormals(linkStream, row(rows, i), ROW);
}
