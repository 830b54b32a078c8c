import { afterEach, describe, expect, it, vi } from 'vitest';
import { scaleForwarding } from '../../src/design/design.js';
import { judgeDesign } from '../../src/design/answer.js';
import { unpackProblem } from '../../src/design/problem.js';
import { optimal, solveOptimal } from '../../src/design/schemes/optimal.js';
import { design, verify } from '../../src/index.js';
import { KeyedStream } from '../../src/math/random.js';
import { expectRelative, referenceProblems } from '../support.js';
import { ordinaryProblem } from './wide-problems.js';

const problemOf = (protocol, arrays = [1, 1]) =>
  unpackProblem(ordinaryProblem(new KeyedStream('judged'), protocol, 3, arrays));

afterEach(() => vi.restoreAllMocks());

describe('the gap', () => {
  it('is right at 120 dB', () => {
    const [poor, good] = referenceProblems('verify-gap').map((line) => verify(line, line));
    expect(poor).toMatchObject({ gapCertified: true, gap: expect.closeTo(0.59, 2) });
    expect(good).toMatchObject({ gapCertified: true, gap: expect.closeTo(0, 3) });
  });

  it('comes from the bound, and says so, if the optimizer falls back', () => {
    const problem = problemOf('amplify');
    const best = design(problem);
    const half = design({ ...problem, relayPowerMax: 1 });
    vi.spyOn(optimal, 'create').mockReturnValue((packed, out) => {
      const outcome = solveOptimal(packed, out);
      scaleForwarding(out, 0.01);
      return { ...outcome, status: 'fallback' };
    });
    const { gap, gapCertified } = verify(problem, half);
    expect(gapCertified).toBe(false);
    expect(gap).toBeCloseTo(1 - half.sinr / best.sinr, 5);
  });
});

describe('verify', () => {
  const schemes = { selection: 'optimal', mrc: 'optimal-mrc', colluding: 'optimal-colluding' };

  it.each(['amplify', 'decode'])(
    'holds a design against the chosen combining, under %s',
    (protocol) => {
      const problem = problemOf(protocol, [2, 1]);
      Object.values(schemes).forEach((scheme, strength) => {
        const answer = design(problem, scheme);
        Object.keys(schemes).forEach((combining, threat) => {
          const { status, gap } = verify(problem, answer, { combining });
          expect(status, `${scheme}, ${combining}`).toBe(
            threat <= strength ? 'feasible' : 'infeasible',
          );
          if (threat === strength) expect(gap).toBeCloseTo(0, 8);
        });
      });
    },
  );

  it('lets the tolerance reach the check on Psi', () => {
    const problem = problemOf('direct');
    const withEigenvalue = (last) => ({
      beam: [
        [0.01, 0],
        [0, 0],
        [0, 0],
      ],
      Psi: [0.1, 0.1, last].map((value, i) => [0, 1, 2].map((j) => [i === j ? value : 0, 0])),
    });
    expect(() => verify(problem, withEigenvalue(-1e-5))).toThrow(/positive semidefinite/);
    expect(verify(problem, withEigenvalue(-1e-6), { tolerance: 0 }).status).toBe('feasible');
    const lenient = verify(problem, withEigenvalue(-1e-5), { tolerance: 1e-2 });
    expectRelative(lenient.sinr, verify(problem, withEigenvalue(0)).sinr, 1e-12);
  });

  it('checks the form of a design with a beam', () => {
    const problem = problemOf('decode');
    const { sourcePower, beam, Psi } = design(problem);
    const judge = (changes) => () => judgeDesign(problem, { sourcePower, Psi, ...changes });
    expect(judge({ beam })().status).toBe('feasible');
    expect(judge({ W: Psi })).toThrow(/with beam and no W under the protocol decode/);
    expect(judge({ beam: beam.slice(1) })).toThrow(/beam to have 3 entries/);
    expect(judge({ beam: [1, 2, 3] })).toThrow(/entry of beam to be a finite/);
    expect(judge({ beam: [[NaN, 0], ...beam.slice(1)] })).toThrow(/entry of beam to be a finite/);
    expect(judge({ beam, sourcePower: undefined })).toThrow(/sourcePower/);
  });

  it('gives the risk of each reference design, and none without variances', () => {
    const problems = referenceProblems('designs-wide').filter(({ expected }) => expected.design);
    expect(problems).toHaveLength(12);
    for (const problem of problems) {
      expectRelative(
        verify(problem, problem.expected.design).risk,
        problem.expected.design.risk,
        1e-6,
        problem.id,
      );
    }
    expect(design(problemOf('amplify'))).not.toHaveProperty('risk');
  });
});
