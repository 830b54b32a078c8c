import { EigenvalueDecomposition, Matrix, solve as solveLinear } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { answerProblem } from '../../src/design/answer.js';
import { packProblem, sinrCap, unpackProblem } from '../../src/design/problem.js';
import { advantage, peakBetween } from '../../src/design/searches/secrecy-bound.js';
import { design, verify } from '../../src/index.js';
import { KeyedStream } from '../../src/math/random.js';
import { expectRelative, referenceProblems } from '../support.js';
import { denseChecker, denseSinrs, embed } from './dense-checker.js';
import { awkwardProblem } from './random-problems.js';
import { ordinaryProblem, wideProblem } from './wide-problems.js';

const references = (scheme) => {
  const problems = referenceProblems('designs-wide').filter((each) => each.scheme === scheme);
  expect(problems.length).toBeGreaterThan(5);
  return problems;
};
const wide = (key, count, options) =>
  Array.from({ length: count }, (_, i) => ({
    ...unpackProblem(wideProblem(new KeyedStream(key, i), options)),
    id: `${key} ${i}`,
  }));
const slotsOf = (problem) => (problem.protocol === 'direct' ? 1 : 2);
const secrecyOf = (problem, { sinr, worstCaseLeakage }) =>
  Math.max(0, Math.log2(1 + sinr) / slotsOf(problem) - Math.max(0, ...worstCaseLeakage));

function expectCertified(answer, id) {
  expect(answer.status, id).toBe('optimal');
  expect(answer.sinrUpperBound, id).toBeGreaterThanOrEqual(answer.sinr);
  expect(answer.sinrUpperBound, id).toBeLessThanOrEqual(answer.sinr * (1 + 1e-3));
}

describe('optimal-mrc', () => {
  it('matches every reference optimum, and holds against added slots', () => {
    for (const problem of referenceProblems('designs-mrc')) {
      const answer = design(problem, 'optimal-mrc');
      expectCertified(answer, problem.id);
      expectRelative(answer.sinr, problem.expected.sinr, 1e-3, problem.id);
      expect(answer.sinrUpperBound).toBeGreaterThanOrEqual(problem.expected.sinr * (1 - 1e-4));
      const checker = denseChecker(problem, answer);
      for (const each of problem.eavesdroppers) {
        const direct =
          (answer.sourcePower * (Math.hypot(...each.g1) + Math.sqrt(each.eps1)) ** 2) / each.noise;
        expect(
          checker.holds(each, sinrCap(packProblem(problem)) * (1 + 1e-8) - direct),
          problem.id,
        ).toBe(true);
      }
    }
  });

  it('certifies awkward problems, arrays and a decoding relay, and never beats optimal', () => {
    const awkward = Array.from({ length: 150 }, (_, i) =>
      unpackProblem(awkwardProblem(new KeyedStream(i), 5)),
    );
    for (const problem of [...awkward, ...wide('mrc', 80, { protocols: ['amplify', 'decode'] })]) {
      const answer = answerProblem(problem, 'optimal-mrc');
      expectCertified(answer, problem.id);
      expect(Math.max(...answer.worstCaseLeakageMrc)).toBeLessThanOrEqual(
        problem.kappa * problem.rate * (1 + 1e-9),
      );
      expect(answer.sinr).toBeLessThanOrEqual(
        answerProblem(problem, 'optimal').sinrUpperBound * (1 + 1e-9),
      );
    }
  });

  it('balances the hops of a decoding relay with one antenna', () => {
    // β = 100p, and slot 2 gives the destination 4 times the 15 − 20p that slot 1 leaves.
    const eavesdroppers = [{ g1: [1, 0], g2: [[0, 1]], eps1: 0, eps2: 0, noise: 0.05 }];
    const problem = { protocol: 'decode', h1: [[1, 0]], h2: [[2, 0]], eavesdroppers };
    const budgets = {
      sourcePowerMax: 1,
      relayPowerMax: 2,
      relayNoise: 0.01,
      destinationNoise: 0.05,
    };
    const answer = design({ ...problem, ...budgets, rate: 2 }, 'optimal-mrc');
    expectRelative(answer.sinr, 100 / 3, 1e-3);
    expectRelative(answer.sourcePower, 1 / 3, 2e-3);
  });
});

describe('optimal-colluding', () => {
  it('reaches every reference, and verify finds it safe', () => {
    for (const problem of references('optimal-colluding')) {
      const answer = design(problem, 'optimal-colluding');
      expectCertified(answer, problem.id);
      expect(answer.sinr, problem.id).toBeGreaterThan(problem.expected.sinr * (1 - 1e-3));
      expect(answer.sinrUpperBound).toBeGreaterThan(problem.expected.sinr * (1 - 1e-6));
      const { status, colluding } = verify(problem, answer, { combining: 'colluding' });
      expect(status).toBe('feasible');
      expectRelative(colluding.leakageAttained, problem.kappa * problem.rate, 1e-5, problem.id);
    }
  });

  it('certifies problems in watts and up to 140 dB', () => {
    for (const problem of wide('colluding', 120)) {
      const answer = answerProblem(problem, 'optimal-colluding');
      expectCertified(answer, problem.id);
      expect(answer.colluding.leakageBound, problem.id).toBeLessThanOrEqual(
        problem.kappa * problem.rate * (1 + 1e-9),
      );
    }
  });
});

describe('secrecy-rate', () => {
  function certifiedAnswer(problem) {
    const answer = answerProblem(problem, 'secrecy-rate');
    expect(answer.status, problem.id).toBe('optimal');
    expect(answer.secrecyRate).toBeCloseTo(secrecyOf(problem, answer), 8);
    expect(answer.secrecyRateUpperBound - answer.secrecyRate).toBeLessThanOrEqual(1e-3);
    expect(answer.relayPower).toBeLessThanOrEqual(problem.relayPowerMax * (1 + 1e-9));
    return answer;
  }

  it('bounds every reference, within 1e-3 bit/s/Hz', () => {
    for (const problem of references('secrecy-rate')) {
      const { secrecyRateUpperBound } = certifiedAnswer(problem);
      expect(secrecyRateUpperBound, problem.id).toBeGreaterThan(
        problem.expected.secrecyRate - 1e-6,
      );
    }
  });

  it('gives the secrecy capacity of a known array: the largest generalised eigenvalue', () => {
    for (let i = 0; i < 24; i++) {
      const packed = ordinaryProblem(new KeyedStream('capacity', i), 'direct', 3, [2 + (i % 4)]);
      packed.eps2.fill(0);
      const problem = unpackProblem(packed);
      const gram = (rows, noise) => {
        const hears = embed(rows);
        return hears
          .transpose()
          .mmul(hears)
          .mul(2 / noise)
          .add(Matrix.eye(6));
      };
      const ratio = solveLinear(gram(problem.eavesdroppers[0].g2, 0.01), gram([problem.h2], 0.05));
      const largest = Math.max(1, ...new EigenvalueDecomposition(ratio).realEigenvalues);
      const answer = certifiedAnswer(problem);
      expect(answer.secrecyRate).toBeLessThanOrEqual(Math.log2(largest) + 1e-9);
      expect(answer.secrecyRateUpperBound).toBeGreaterThanOrEqual(Math.log2(largest) - 1e-9);
    }
  });

  it('is certified in watts and up to 140 dB, and no cap on a grid beats its bound', () => {
    wide('secrecy', 160).forEach((problem, i) => {
      const { secrecyRateUpperBound, worstCaseLeakage } = certifiedAnswer(problem);
      const near = Math.max(1e-4, ...worstCaseLeakage);
      for (const rate of i < 30 ? [1e-4, 0.01, 0.3, 2, 6, 0.9 * near, near, 1.1 * near] : []) {
        const capped = answerProblem({ ...problem, rate, kappa: 1 }, 'optimal');
        expect(secrecyOf(problem, capped), problem.id).toBeLessThanOrEqual(
          secrecyRateUpperBound + 1e-9,
        );
      }
    });
  });

  it('finds the peak under two chords, as a fine grid does', () => {
    const random = new KeyedStream('chords');
    for (let i = 0; i < 200; i++) {
      const lines = [0, 1].map(() => [
        10 ** (-3 * random.uniform()),
        10 ** (-2 * random.uniform()),
      ]);
      const probe = (y) => ({ y, costs: lines.map(([offset, slope]) => offset + slope * y) });
      const grid = Array.from({ length: 401 }, (_, j) => probe(0.05 * 400 ** (j / 400)));
      const highest = Math.max(...grid.map(({ y, costs }) => advantage(y, Math.max(...costs))));
      const peak = peakBetween(grid[0], grid[400]).advantage;
      expect(Math.max(peak, 0)).toBeGreaterThanOrEqual(highest - 1e-12);
      expect(peak).toBeLessThan(highest + 0.01);
    }
  });
});

describe('least-power', () => {
  const targetOf = (problem) => 2 ** (slotsOf(problem) * problem.rate) - 1;

  it('matches every reference, and reaches the rate by a second computation', () => {
    for (const problem of references('least-power')) {
      const answer = design(problem, 'least-power');
      expect(answer.status).toBe('optimal');
      expectRelative(answer.relayPower, problem.expected.relayPower, 1e-5, problem.id);
      expect(verify(problem, answer).status).toBe('feasible');
      const destination = { g2: problem.h2, noise: problem.destinationNoise };
      expect(denseSinrs(problem, answer, [destination]).second).toBeGreaterThan(targetOf(problem));
    }
  });

  it('is certified up to 140 dB, and silent only where optimal misses the rate too', () => {
    const counts = { optimal: 0, 'not-applicable': 0 };
    for (const problem of wide('least', 200)) {
      const { status, sinr, relayPower, relayPowerLowerBound, worstCaseLeakage } = answerProblem(
        problem,
        'least-power',
      );
      const sinrOn = (relayPowerMax) =>
        answerProblem({ ...problem, relayPowerMax }, 'optimal').sinr;
      counts[status]++;
      if (status === 'not-applicable') {
        expect([sinr, relayPower, relayPowerLowerBound]).toEqual([0, 0, null]);
        expect(sinrOn(problem.relayPowerMax)).toBeLessThan(targetOf(problem) * (1 + 1e-6));
        continue;
      }
      expect(status, problem.id).toBe('optimal');
      expect(sinr).toBeGreaterThan(targetOf(problem));
      expect(Math.max(...worstCaseLeakage)).toBeLessThanOrEqual(
        problem.kappa * problem.rate * (1 + 1e-9),
      );
      expectRelative(relayPower, relayPowerLowerBound, 1e-6);
      expect(sinrOn(relayPowerLowerBound * (1 - 1e-7))).toBeLessThan(targetOf(problem));
    }
    expect(Math.min(...Object.values(counts))).toBeGreaterThan(30);
  });
});
