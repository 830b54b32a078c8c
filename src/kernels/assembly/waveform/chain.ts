// Runs the steps of one block, a chunk of symbols at a time. src/link/waveform/steps.ts writes
// them; nothing is carried from one block to the next.
import {
  COUNT_ERRORS,
  DECIDE,
  DRAW_NOISE,
  DRAW_SYMBOLS,
  JAM_STREAM,
  LINK_STREAM,
  MEASURE,
  MIX,
  REFER,
} from '../../waveform-steps';
import {
  chooseConstellation,
  countBitErrors,
  decide,
  drawPoints,
  noteSentLevels,
} from './constellation';
import { mix } from './mix';
import { drawNormals } from './normal';
import { STREAM, seedStream } from './random';
import { Sums, accumulate, acquire, energy } from './receiver';
import { CHUNK, ROW, clearPadding, span } from './rows';
import { STEP, stepAt } from './step';

const streams = memory.data(2 * STREAM, 16);
export const seed = memory.data(16, 16);
export const rowBytes = ROW;

/** Memory from here on is the caller's to divide into rows, sums and steps. */
export function freeMemory(): usize {
  return (__heap_base + 63) & ~63;
}

function stream(index: usize): usize {
  return streams + index * STREAM;
}

function drawSymbols(row: usize, bits: i32, samples: i32): void {
  const bytes = span(samples);
  if (bits) drawPoints(stream(LINK_STREAM), row, bytes);
  else drawNormals(stream(LINK_STREAM), row, bytes);
  clearPadding(row, samples);
  if (bits) noteSentLevels(row, bytes);
}

/** Drawn and decided rows have zeros for padding, and so has every mixture of them. */
function runChunk(first: usize, end: usize, bits: i32, samples: i32, startsBlock: bool): void {
  const bytes = span(samples);
  let reference: usize = 0;
  let referenceEnergy: f64 = 0;
  for (let at = first; at < end; at += STEP) {
    const step = stepAt(at);
    const row = step.row;
    const sums = changetype<Sums>(step.operand);
    switch (step.kind) {
      case DRAW_SYMBOLS:
        drawSymbols(row, bits, samples);
        break;
      case DRAW_NOISE:
        drawNormals(stream(step.operand), row, bytes);
        clearPadding(row, samples);
        break;
      case MIX:
        mix(row, step.re, at + STEP, <i32>step.operand, bytes);
        at += step.operand * STEP;
        break;
      case DECIDE:
        decide(row, step.re, step.im, bytes);
        clearPadding(row, samples);
        break;
      case REFER:
        reference = row;
        referenceEnergy = energy(row, bytes);
        break;
      case MEASURE:
        if (startsBlock) acquire(sums, row, reference, bytes);
        accumulate(sums, row, reference, bytes);
        sums.energy += referenceEnergy;
        break;
      case COUNT_ERRORS:
        if (startsBlock) sums.bitErrors = 0;
        sums.bitErrors += countBitErrors(row, step.re, step.im, bytes);
    }
  }
}

/** Sends `count` symbols of `bits` bits (0: Gaussian) through the steps from `first` to `end`. */
export function transmit(count: i32, bits: i32, first: usize, end: usize): void {
  seedStream(stream(LINK_STREAM), seed, LINK_STREAM);
  seedStream(stream(JAM_STREAM), seed, JAM_STREAM);
  if (bits) chooseConstellation(bits);
  for (let sent = 0; sent < count; sent += CHUNK) {
    runChunk(first, end, bits, min(CHUNK, count - sent), sent == 0);
  }
}

/** The generator alone, for its tests and its benchmark: `count` full rows of one stream. */
export function drawRows(index: i32, rows: usize, count: i32): void {
  seedStream(streams, seed, index);
  for (let i = 0; i < count; i++) drawNormals(streams, rows + <usize>i * ROW, ROW);
}
