import { describe, expect, it } from 'vitest';
import { WaveformKernel } from '../../src/kernels/waveform-kernel.js';

const kernel = new WaveformKernel(128, 0, 0);
const [ROWS, ROW_FLOATS] = [128, kernel.exports.rowBytes.value / 4];
const PER_CALL = (ROWS * ROW_FLOATS) / 2;

/** The normals of one stream, one call for each first word of the seed. */
function draw(calls, stream = 0, firstSeed = 0) {
  const [re, im] = [new Float32Array(calls * PER_CALL), new Float32Array(calls * PER_CALL)];
  for (let call = 0, at = 0; call < calls; call++) {
    kernel.seed.set([firstSeed + call, 0, 0, 0]);
    kernel.exports.drawRows(stream, kernel.rows.byteOffset, ROWS);
    for (let i = 0; i < PER_CALL; i++, at++) {
      re[at] = kernel.rows[8 * (i >> 2) + (i & 3)];
      im[at] = kernel.rows[8 * (i >> 2) + (i & 3) + 4];
    }
  }
  return { re, im, power: re.map((value, i) => value * value + im[i] * im[i]) };
}

/** The mean of n terms must lie within 4.5 standard errors of what is expected. */
function expectMean(n, term, expected, variance, label) {
  let sum = 0;
  for (let i = 0; i < n; i++) sum += term(i);
  expect(Math.abs(sum / n - expected) / Math.sqrt(variance / n), label).toBeLessThan(4.5);
}

describe('the SIMD generator', () => {
  const { re, im, power } = draw(256);
  const n = re.length;

  it('has the moments of CN(0, 1)', () => {
    for (const part of [re, im]) {
      expectMean(n, (i) => part[i], 0, 1 / 2, 'mean');
      expectMean(n, (i) => part[i] ** 2, 1 / 2, 1 / 2, 'variance');
      expectMean(n, (i) => part[i] ** 3, 0, 15 / 8, 'third moment');
      expectMean(n, (i) => part[i] ** 4, 3 / 4, 6, 'fourth moment');
    }
  });

  it('has exponential tails, out to 1 in 400,000 and in towards 0', () => {
    for (const level of [1e-4, 0.1, 1, 4, 8, 11, 13]) {
      const share = Math.exp(-level);
      expectMean(n, (i) => +(power[i] > level), share, share * (1 - share), `|z|² > ${level}`);
    }
  });

  it('is circular', () => {
    const phase = re.map((value, i) => Math.atan2(im[i], value));
    for (const order of [1, 2, 3, 4, 8]) {
      expectMean(n / 8, (i) => Math.cos(order * phase[i] + 0.7), 0, 1 / 2, `harmonic ${order}`);
    }
    expectMean(n / 8, (i) => Math.cos(phase[i]) * (power[i] - 1), 0, 1 / 2, 'phase against power');
  });

  it('has no memory between lanes, groups or rows', () => {
    for (const lag of [1, 2, 3, 4, 8, ROW_FLOATS / 2]) {
      expectMean(n - lag, (i) => re[i] * re[i + lag] + im[i] * im[i + lag], 0, 1 / 2, `lag ${lag}`);
      expectMean(
        n - lag,
        (i) => (power[i] - 1) * (power[i + lag] - 1),
        0,
        1,
        `power at lag ${lag}`,
      );
      expectMean(
        n - lag,
        (i) => re[i] * (power[i + lag] - 1),
        0,
        1 / 2,
        `value against power at lag ${lag}`,
      );
    }
  });

  it('gives independent numbers to another stream, and to a neighbouring seed', () => {
    for (const other of [draw(64, 1), draw(64, 0, 1)]) {
      expectMean(
        other.re.length,
        (i) => re[i] * other.re[i] + im[i] * other.im[i],
        0,
        1 / 2,
        'values',
      );
      expectMean(other.re.length, (i) => (power[i] - 1) * (other.power[i] - 1), 0, 1, 'powers');
    }
  });
});
