import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Expression, Program, solveConic, solvePenalizedDc } from '../../src/index.js';
import { KeyedStream } from '../../src/math/random.js';

describe('the builder', () => {
  it('solves a linear program with its multipliers', () => {
    const program = new Program();
    const x = program.real(2);
    program.atMost(0, x);
    const rows = program.atMost(
      Expression.matrix([
        [1, 0],
        [0, 2],
        [3, 2],
      ]).times(x),
      Expression.vector([4, 12, 18]),
    );
    const solution = program.maximize(
      Expression.matrix([[3, 5]])
        .times(x)
        .plus(1),
    );
    expect(solution.status).toBe('optimal');
    expect(solution.objective).toBeCloseTo(37, 5);
    expect(solution.value(x.at(1)).toNumber()).toBeCloseTo(6, 5);
    [0, 1.5, 1].forEach((price, i) =>
      expect(solution.dual(rows).at(i).toNumber()).toBeCloseTo(price, 5),
    );
  });

  it('finds the shortest complex vector on a plane', () => {
    const program = new Program();
    const [x, length] = [program.complex(2), program.real()];
    program.equal(
      Expression.vector([
        [3, 4],
        [0, 12],
      ])
        .adjoint()
        .times(x),
      Expression.vector([[0, 26]]),
    );
    program.normAtMost(x, length);
    expect(program.minimize(length).objective).toBeCloseTo(2, 6);
  });

  it.each([
    [
      'symmetric',
      [
        [2, 3],
        [3, 2],
      ],
      5,
    ],
    [
      'Hermitian',
      [
        [2, [3, 4]],
        [[3, -4], 2],
      ],
      7,
    ],
  ])('finds the largest eigenvalue of a %s matrix from both sides', (_, rows, largest) => {
    const matrix = Expression.matrix(rows);
    const above = new Program();
    const t = above.real();
    const bound = above.semidefinite(Expression.identity(2).times(t).minus(matrix));
    const solution = above.minimize(t);
    expect(solution.objective).toBeCloseTo(largest, 6);
    expect(matrix.times(solution.dual(bound)).trace().toNumber()).toBeCloseTo(largest, 5);
    const below = new Program();
    const X = below.covariance(2);
    below.equal(X.trace(), 1);
    expect(below.maximize(matrix.times(X).trace()).objective).toBeCloseTo(largest, 6);
  });

  it('tells infeasible, unbounded and stalled apart', () => {
    const program = new Program();
    const x = program.real();
    program.atMost(1, x);
    expect(program.maximize(x).status).toBe('unbounded');
    expect(program.minimize(x, { maxIterations: 1 }).status).toBe('stalled');
    program.normAtMost(x, 0.5);
    expect(program.minimize(x).status).toBe('infeasible');
  });

  it('refuses what is not a conic program', () => {
    const program = new Program();
    const X = program.complex(2, 2);
    expect(() => X.times(X)).toThrow(/constant factor/);
    expect(() => program.semidefinite(X)).toThrow(/Hermitian/);
    expect(() => new Program().atMost(program.real(), 1)).toThrow(/one program/);
  });
});

describe('the solver', () => {
  it('recovers an optimum that was planted, with free variables and equalities', () => {
    const sizes = fc.record({
      key: fc.nat(),
      n: fc.integer({ min: 2, max: 9 }),
      equalities: fc.nat(4),
      inequalities: fc.integer({ min: 1, max: 9 }),
    });
    const property = fc.property(sizes, ({ key, n, equalities, inequalities }) => {
      const random = new KeyedStream(key);
      const draw = (length) => Array.from({ length }, () => random.normal());
      const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);
      const zeros = Math.min(equalities, n - 1);
      const active = draw(inequalities).map((value) => value > 0);
      // Complementary slacks and multipliers, the last three on the edge of a second-order cone.
      const s = [...Array(zeros).fill(0), ...active.map((on) => +!on), 5, 3, 4];
      const z = [...draw(zeros), ...active.map((on) => +on), 1, -0.6, -0.8];
      const [x, rows] = [draw(n), s.map(() => draw(n))];
      const c = x.map(
        (_, j) =>
          -dot(
            z,
            rows.map((row) => row[j]),
          ),
      );
      const solution = solveConic({
        c,
        b: rows.map((row, i) => dot(row, x) + s[i]),
        A: {
          rows: rows.flatMap((row, i) => row.map(() => i)),
          columns: rows.flatMap((row) => [...row.keys()]),
          values: rows.flat(),
        },
        cones: [
          { type: 'zero', size: zeros },
          { type: 'nonnegative', size: inequalities },
          { type: 'second-order', size: 3 },
        ].filter(({ size }) => size > 0),
      });
      expect(solution.status).toBe('optimal');
      expect(solution.objective).toBeCloseTo(dot(c, x), 5);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });
});

describe('the penalized DC framework', () => {
  it('finds the nearest point outside a disc, from inside it', () => {
    const program = new Program();
    const x = program.real(1, 2);
    const solution = solvePenalizedDc(
      {
        program,
        objective: { plus: [{ factor: x.minus(Expression.matrix([[0.3, 0.4]])).times(3) }] },
        constraints: [{ affine: 4, minus: [{ factor: x }] }],
        start: [[x, Expression.matrix([[0.2, 0]])]],
      },
      { tolerance: 1e-8, maxIterations: 300 },
    );
    expect(solution.status).toBe('converged');
    expect(solution.objective).toBeCloseTo(9 * 1.5 ** 2, 4);
    expect(solution.value(x.at(0, 1)).toNumber()).toBeCloseTo(1.6, 2);
    // The multiplier is 6.75, so the first penalty of 1 cannot hold the constraint.
    expect(solution.trace[1].infeasibility).toBeGreaterThan(1);
    expect(solution.penalty).toBeGreaterThan(6.75);
    expect(solution.infeasibility).toBeLessThan(1e-8);
  });

  it('finds the smallest X with X Xᴴ ⪰ M, whose squared norm is the trace of M', () => {
    const program = new Program();
    const X = program.complex(2, 2);
    const solution = solvePenalizedDc({
      program,
      objective: { plus: [{ factor: X.vec().adjoint() }] },
      constraints: [
        {
          affine: Expression.matrix([
            [3, [1, 1]],
            [[1, -1], 2],
          ]),
          minus: [{ factor: X }],
        },
      ],
      start: [[X, Expression.identity(2).times(0.3)]],
    });
    expect(solution.status).toBe('converged');
    expect(solution.objective).toBeCloseTo(5, 3);
  });
});
