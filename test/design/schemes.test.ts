import { describe, expect, it } from 'vitest';
import { createDesign } from '../../src/design/design.js';
import { largestSourcePower, unpackProblem } from '../../src/design/problem.js';
import { scaleBack } from '../../src/design/repair.js';
import { design, verify } from '../../src/index.js';
import { KeyedStream } from '../../src/math/random.js';
import { expectRelative, referenceProblems } from '../support.js';
import { bindingProblem } from './random-problems.js';

const small = referenceProblems().filter(
  ({ h1, eavesdroppers }) => h1.length <= 3 && eavesdroppers.length <= 4,
);

function feasibleAnswer(problem, scheme) {
  const answer = design(problem, scheme);
  expect(answer.status, problem.id).toBe('feasible');
  expect(verify(problem, answer).status, problem.id).toBe('feasible');
  return answer;
}

describe("the paper's methods", () => {
  it('bilevel agrees with the reference optima', () => {
    for (const problem of small)
      expectRelative(
        feasibleAnswer(problem, 'bilevel').sinr,
        problem.expected.sinr,
        1e-4,
        problem.id,
      );
  });

  it('bilevel agrees with optimal at 6 antennas and 5 eavesdroppers', () => {
    const problem = unpackProblem(bindingProblem(new KeyedStream('large'), 6, 5));
    expectRelative(feasibleAnswer(problem, 'bilevel').sinr, design(problem).sinr, 1e-4);
  });

  it('penalized-dc comes within 1% of them', () => {
    for (const problem of small)
      expectRelative(
        feasibleAnswer(problem, 'penalized-dc').sinr,
        problem.expected.sinr,
        0.01,
        problem.id,
      );
  });

  it('both state their limit on antennas', () => {
    const problem = unpackProblem(bindingProblem(new KeyedStream('wide'), 9, 1));
    for (const scheme of ['bilevel', 'penalized-dc'])
      expect(() => design(problem, scheme)).toThrow(/at most 8 antennas/);
  });
});

describe('the baselines', () => {
  it('nullspace matches its closed form', () => {
    const eavesdroppers = [
      {
        g1: [0.1, 0],
        g2: [
          [0, 2],
          [0, 0],
        ],
        eps1: 0,
        eps2: 0.5,
        noise: 0.01,
      },
    ];
    const budgets = {
      sourcePowerMax: 1,
      relayPowerMax: 2,
      relayNoise: 0.01,
      destinationNoise: 0.05,
      rate: 2,
      kappa: 1,
    };
    const problem = {
      h1: [
        [0.6, 0],
        [0, 0.8],
      ],
      h2: [
        [5, 1],
        [0, 3],
      ],
      eavesdroppers,
      ...budgets,
    };
    // The beam lies on the second antenna, with the power x at which ε x (1/γ − 1/β) = σ².
    const x = 0.01 / (0.5 * (1 / 15 - 1 / 100));
    expectRelative(
      feasibleAnswer(problem, 'nullspace').sinr,
      (9 * x) / ((9 * x) / 100 + 0.05),
      1e-9,
    );
    const crowded = design(
      { ...problem, eavesdroppers: [...eavesdroppers, ...eavesdroppers] },
      'nullspace',
    );
    expect(crowded).toMatchObject({ status: 'not-applicable', sinr: 0 });
  });

  it('beamforming-only lies between nullspace and optimal, without artificial noise', () => {
    for (const problem of referenceProblems()) {
      const answer = feasibleAnswer(problem, 'beamforming-only');
      expect(answer.Psi.flat(2).every((value) => value === 0)).toBe(true);
      expect(answer.sinr, problem.id).toBeLessThanOrEqual(problem.expected.sinr * (1 + 2e-6));
      expect(answer.sinr, problem.id).toBeGreaterThanOrEqual(
        design(problem, 'nullspace').sinr * (1 - 2e-6),
      );
    }
  });

  it('a random search over all W of rank one approaches beamforming-only, and never beats it', () => {
    const random = new KeyedStream('search');
    for (let trial = 0; trial < 8; trial++) {
      const problem = bindingProblem(random, 2, 2);
      const candidate = Object.assign(createDesign(2), {
        beams: 1,
        sourcePower: largestSourcePower(problem),
      });
      let best = { sinr: 0, point: new Float64Array(8) };
      for (let step = 0; step < 6000; step++) {
        const spread = step < 1500 ? 3 : 10 ** (-3 * random.uniform());
        const point = best.point.map(
          (value) => (step < 1500 ? 0 : value) + spread * random.normal(),
        );
        candidate.transmit.set(point.subarray(0, 4).map((value) => 1e3 * value));
        candidate.receive.set(point.subarray(4));
        const sinr = scaleBack(problem, candidate);
        if (sinr > best.sinr) best = { sinr, point };
      }
      const { sinr } = design(unpackProblem(problem), 'beamforming-only');
      expect(best.sinr).toBeLessThanOrEqual(sinr * (1 + 2e-6));
      expect(best.sinr).toBeGreaterThan(0.8 * sinr);
    }
  });

  it('non-robust is the optimum for exact estimates, and reports its true worst case', () => {
    const problem = unpackProblem(bindingProblem(new KeyedStream('trusting'), 3, 2));
    const exact = {
      ...problem,
      eavesdroppers: problem.eavesdroppers.map((each) => ({ ...each, eps1: 0, eps2: 0 })),
    };
    const answer = design(problem, 'non-robust');
    expect(answer.sinr).toBe(design(exact).sinr);
    expect(Math.max(...answer.worstCaseLeakage)).toBeGreaterThan(2.1);
  });
});
