import type { Complex } from '../math/complex.js';
import { Expression, joinOwner, lift, type Operand } from './expression.js';
import { largestCoefficient } from './forms.js';
import type { Cone, ConicProblem, ConicSettings, ConicSummary } from './problem.js';
import { solveConic } from './solve.js';

/** A handle by which a solution gives the constraint's multiplier. */
export interface Constraint {
  readonly cone: Cone;
  readonly firstRow: number;
}

export interface ProgramSolution extends ConicSummary {
  /** The value of an expression at the solution, as a constant. */
  value(expression: Expression): Expression;
  /** A constraint's multiplier: a matrix for a semidefinite one, and otherwise a column. */
  dual(constraint: Constraint): Expression;
  /** @internal */
  x: Float64Array;
}

/** Asymmetry or an imaginary part below this share of the coefficients is rounding. */
const ROUNDING = 1e-9;

/** @internal */
export function evaluate({ rows, columns, forms }: Expression, x: ArrayLike<number>): Expression {
  return Expression.build(rows, columns, undefined, (writer, i, j) => {
    const at = i * columns + j;
    for (let t = forms.starts[at]; t < forms.starts[at + 1]; t++) {
      const value = forms.unknown[t] === 0 ? 1 : x[forms.unknown[t] - 1];
      writer.addTerm(0, value * forms.re[t], value * forms.im[t]);
    }
  });
}

function expectHermitian(matrix: Expression, what: string): void {
  const asymmetry = largestCoefficient(matrix.minus(matrix.adjoint()).forms);
  if (asymmetry > ROUNDING * Math.max(1, largestCoefficient(matrix.forms))) {
    throw new TypeError(
      `expected ${what}, got one that differs from its conjugate by ${asymmetry.toPrecision(3)}`,
    );
  }
}

function hasImaginaryPart({ forms }: Expression, entry: number): boolean {
  for (let t = forms.starts[entry]; t < forms.starts[entry + 1]; t++)
    if (forms.im[t] !== 0) return true;
  return false;
}

/** Builds a conic program from matrix expressions: declare variables, add constraints, solve. */
export class Program {
  private owner: object = this;
  private unknowns = 0;
  private cones: Cone[] = [];
  private b: number[] = [];
  private A = { rows: [] as number[], columns: [] as number[], values: [] as number[] };

  /** A real variable. */
  real(rows = 1, columns = 1): Expression {
    return Expression.build(rows, columns, this.owner, (writer) =>
      writer.addTerm(++this.unknowns, 1, 0),
    );
  }

  complex(rows = 1, columns = 1): Expression {
    return Expression.build(rows, columns, this.owner, (writer) => {
      writer.addTerm(++this.unknowns, 1, 0);
      writer.addTerm(++this.unknowns, 0, 1);
    });
  }

  symmetric(order: number): Expression {
    const first = this.unknowns + 1;
    this.unknowns += (order * (order + 1)) / 2;
    return Expression.build(order, order, this.owner, (writer, i, j) => {
      const row = Math.max(i, j);
      writer.addTerm(first + (row * (row + 1)) / 2 + Math.min(i, j), 1, 0);
    });
  }

  hermitian(order: number): Expression {
    const first = this.unknowns + 1;
    this.unknowns += order * order;
    return Expression.build(order, order, this.owner, (writer, i, j) => {
      const at = first + Math.max(i, j) ** 2 + 2 * Math.min(i, j);
      writer.addTerm(at, 1, 0);
      writer.addTerm(at + 1, 0, Math.sign(i - j));
    });
  }

  /** A Hermitian variable that is constrained to be positive semidefinite. */
  covariance(order: number): Expression {
    const variable = this.hermitian(order);
    this.semidefinite(variable);
    return variable;
  }

  /** left = right, entry by entry. For two Hermitian sides, only the lower triangle is needed. */
  equal(left: Operand, right: Operand): Constraint {
    const difference = this.difference(left, right);
    const { rows, columns, forms } = difference;
    const rounding = 1e-14 * largestCoefficient(forms);
    const hermitian =
      rows === columns &&
      largestCoefficient(difference.minus(difference.adjoint()).forms) <= rounding;
    return this.addCone('zero', () => {
      for (let at = 0; at < rows * columns; at++) {
        const below = Math.floor(at / columns) - (at % columns);
        if (hermitian && below < 0) continue;
        this.addRow(difference, at, 're', 1);
        if (!(hermitian && below === 0) && hasImaginaryPart(difference, at))
          this.addRow(difference, at, 'im', 1);
      }
    });
  }

  /** left ≤ right, entry by entry. Both must be real. */
  atMost(left: Operand, right: Operand): Constraint {
    const slack = this.difference(right, left);
    return this.addCone('nonnegative', () => {
      for (let at = 0; at < slack.rows * slack.columns; at++) {
        expectHermitian(
          slack.at(Math.floor(at / slack.columns), at % slack.columns),
          'a real expression',
        );
        this.addRow(slack, at, 're', 1);
      }
    });
  }

  /** ‖x‖ ≤ bound, in the Euclidean or Frobenius norm. */
  normAtMost(x: Expression, bound: Operand): Constraint {
    return this.secondOrder(this.realScalar(bound), [this.own(x)]);
  }

  /** ‖x‖² ≤ a · b, with a and b not negative. */
  squareAtMost(x: Expression, a: Operand, b: Operand = 1): Constraint {
    const [first, second] = [this.realScalar(a), this.realScalar(b)];
    return this.secondOrder(first.plus(second), [first.minus(second), this.own(x).times(2)]);
  }

  /** matrix ⪰ 0, for a symmetric or Hermitian matrix. */
  semidefinite(matrix: Expression): Constraint {
    const n = this.own(matrix).rows;
    matrix.expectSize(n, n);
    expectHermitian(matrix, 'a Hermitian matrix');
    const complex = n > 1 && matrix.forms.im.some((value) => value !== 0);
    const write = (): void => {
      for (let i = 0; i < n; i++) {
        for (let j = 0; j < i; j++) {
          this.addRow(matrix, i * n + j, 're', Math.SQRT2);
          if (complex) this.addRow(matrix, i * n + j, 'im', Math.SQRT2);
        }
        this.addRow(matrix, i * n + i, 're', 1);
      }
    };
    return this.addCone(complex ? 'hermitian' : 'symmetric', write, n);
  }

  minimize(objective: Operand, settings?: ConicSettings): ProgramSolution {
    const cost = this.realScalar(objective);
    const { x, z, status, accuracy, iterations, ...values } = solveConic(
      this.toProblem(cost),
      settings,
    );
    const offset = evaluate(cost, new Float64Array(x.length)).toNumber();
    return {
      status,
      accuracy,
      iterations,
      objective: values.objective + offset,
      dualObjective: values.dualObjective + offset,
      x,
      value: (expression) => evaluate(this.own(expression), x),
      dual: (constraint) => readMultiplier(constraint, z),
    };
  }

  maximize(objective: Operand, settings?: ConicSettings): ProgramSolution {
    const solution = this.minimize(lift(objective).times(-1), settings);
    return { ...solution, objective: -solution.objective, dualObjective: -solution.dualObjective };
  }

  /** The program in standard form, minimizing `objective` less its constant. */
  toProblem(objective: Operand): ConicProblem {
    const { unknown, re } = this.realScalar(objective).forms;
    const c = new Float64Array(this.unknowns);
    unknown.forEach((index, t) => index > 0 && (c[index - 1] += re[t]));
    return { c, A: this.A, b: this.b, cones: this.cones };
  }

  /** @internal A program with the same variables and constraints, to which more may be added. */
  fork(): Program {
    const { rows, columns, values } = this.A;
    const copy = new Program();
    copy.owner = this.owner;
    copy.unknowns = this.unknowns;
    copy.cones = this.cones.slice();
    copy.b = this.b.slice();
    copy.A = { rows: rows.slice(), columns: columns.slice(), values: values.slice() };
    return copy;
  }

  /** @internal */
  get size(): number {
    return this.unknowns;
  }

  private own(expression: Expression): Expression {
    joinOwner(this.owner, expression);
    return expression;
  }

  private realScalar(operand: Operand): Expression {
    const scalar = this.own(lift(operand));
    scalar.expectSize(1, 1);
    expectHermitian(scalar, 'a real expression');
    return scalar.real();
  }

  /** A number on either side stands for a matrix full of it. */
  private difference(left: Operand, right: Operand): Expression {
    const { rows, columns } = lift(typeof left === 'number' ? right : left);
    const fill = (side: Operand): Expression =>
      typeof side === 'number'
        ? Expression.build(rows, columns, undefined, (writer) => writer.addTerm(0, side, 0))
        : side;
    return this.own(fill(left).minus(fill(right)));
  }

  private secondOrder(head: Expression, parts: Expression[]): Constraint {
    return this.addCone('second-order', () => {
      for (const part of [head, ...parts]) {
        for (let at = 0; at < part.rows * part.columns; at++) {
          this.addRow(part, at, 're', 1);
          if (hasImaginaryPart(part, at)) this.addRow(part, at, 'im', 1);
        }
      }
    });
  }

  private addCone(type: Cone['type'], writeRows: () => void, order?: number): Constraint {
    const firstRow = this.b.length;
    writeRows();
    const cone = { type, size: order ?? this.b.length - firstRow };
    this.cones.push(cone);
    return { cone, firstRow };
  }

  /** The row's slack s = b − A x is one part of one entry, times `factor`. */
  private addRow({ forms }: Expression, entry: number, part: 're' | 'im', factor: number): void {
    const { A, b } = this;
    const row = b.push(0) - 1;
    const coefficients = forms[part];
    for (let t = forms.starts[entry]; t < forms.starts[entry + 1]; t++) {
      const value = factor * coefficients[t];
      if (forms.unknown[t] === 0) b[row] = value;
      else if (value !== 0) {
        A.rows.push(row);
        A.columns.push(forms.unknown[t] - 1);
        A.values.push(-value);
      }
    }
  }
}

function readMultiplier(
  { cone: { type, size }, firstRow }: Constraint,
  z: Float64Array,
): Expression {
  if (type !== 'symmetric' && type !== 'hermitian') {
    return Expression.vector([...z.subarray(firstRow, firstRow + size)]);
  }
  const rows = Array.from({ length: size }, (): Complex[] => []);
  for (let i = 0, at = firstRow; i < size; i++) {
    for (let j = 0; j < i; j++) {
      const re = z[at++] * Math.SQRT1_2;
      const im = type === 'hermitian' ? z[at++] * Math.SQRT1_2 : 0;
      rows[i][j] = [re, im];
      rows[j][i] = [re, -im];
    }
    rows[i][i] = [z[at++], 0];
  }
  return Expression.matrix(rows);
}
