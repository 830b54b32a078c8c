/** The penalized difference-of-convex algorithm of Yang, Li, Champagne, Zou and Hanzo. */
import { principalEigenpair } from './eigen.js';
import { Expression, lift, type Operand } from './expression.js';
import { checkPositive } from './problem.js';
import { type Constraint, evaluate, type Program } from './program.js';

/** A Aᴴ / t, for an affine matrix A and an affine t > 0 (default 1). It is PSD-convex. */
export interface Square {
  factor: Expression;
  over?: Operand;
}

/** affine + Σ plus − Σ minus: a Hermitian matrix, or a scalar if each factor is one row. */
export interface Difference {
  affine?: Operand;
  plus?: Square[];
  minus?: Square[];
}

/** Minimize `objective` over the convex set of `program`, subject to each constraint ⪯ 0. */
export interface DcProblem {
  program: Program;
  objective: Difference;
  constraints: Difference[];
  /** Variables with their first values, which need not meet `constraints`. Others start at 0. */
  start: [variable: Expression, value: Operand][];
}

export interface DcSettings {
  /** τ⁽⁰⁾. Default 1. */
  penalty?: number;
  /** δ₁: τ grows until it is this far above the multipliers. Default 1. */
  margin?: number;
  /** δ₂: the step by which τ grows. Default 5. */
  penaltyStep?: number;
  /** The weight of ‖x − x⁽ⁿ⁾‖², which makes each subproblem strongly convex. Default 1e-3. */
  proximalWeight?: number;
  /** It stops when the objective moves by less than this share and the slacks are below it. Default 1e-5. */
  tolerance?: number;
  /** Default 100. */
  maxIterations?: number;
}

export interface DcIterate {
  /** Of the problem itself, without penalty. */
  objective: number;
  /** The feasibility indicator Σ tr S_i. At the start, Σ max(0, λ_max) of the constraints. */
  infeasibility: number;
  /** The τ that led here. */
  penalty: number;
  /** ‖x⁽ⁿ⁾ − x⁽ⁿ⁻¹⁾‖ */
  step: number;
  value: (expression: Expression) => Expression;
}

export interface DcSolution extends DcIterate {
  /** `stalled`: a subproblem could not be solved. The last iterate is returned in any case. */
  status: 'converged' | 'iteration-limit' | 'stalled';
  /** The start, then each iterate. */
  trace: DcIterate[];
}

/** A subproblem that stalls is still of use if it came this near. */
const USABLE_ACCURACY = 1e-2;

function orderOf({ affine, plus, minus }: Difference): number {
  return (plus?.[0] ?? minus?.[0])?.factor.rows ?? lift(affine ?? 0).rows;
}

function affinePart(difference: Difference): Expression {
  return difference.affine
    ? lift(difference.affine)
    : Expression.identity(orderOf(difference)).times(0);
}

/** (A₀Aᴴ + A A₀ᴴ)/t₀ − A₀A₀ᴴ t/t₀² */
function tangent({ factor, over = 1 }: Square, x: Float64Array): Expression {
  const ratio = evaluate(factor, x).times(1 / evaluate(lift(over), x).toNumber());
  const cross = ratio.times(factor.adjoint());
  return cross.plus(cross.adjoint()).minus(ratio.times(ratio.adjoint()).times(over));
}

/** The affine part less the tangents of the subtracted squares. */
function convexify(difference: Difference, x: Float64Array): Expression {
  return (difference.minus ?? []).reduce(
    (sum, square) => sum.minus(tangent(square, x)),
    affinePart(difference),
  );
}

function valueAt(difference: Difference, x: Float64Array): Expression {
  const whole = (difference.plus ?? []).reduce(
    (sum, square) => sum.plus(tangent(square, x)),
    convexify(difference, x),
  );
  return evaluate(whole, x);
}

/** room ⪰ Σ A Aᴴ/t, by a Schur complement. */
function boundSquares(program: Program, room: Expression, squares: Square[]): Constraint {
  const rest = squares.map(({ factor, over = 1 }, i) => [
    factor.adjoint(),
    ...squares.map((_, j) => (i === j ? Expression.identity(factor.columns).times(over) : 0)),
  ]);
  return program.semidefinite(
    Expression.blocks([[room, ...squares.map(({ factor }) => factor)], ...rest]),
  );
}

function startingPoint({ program, start }: DcProblem): Float64Array {
  const x = new Float64Array(program.size);
  for (const [{ forms, rows, columns }, value] of start) {
    lift(value).expectSize(rows, columns);
    for (const [entry, [re, im]] of lift(value).toRows().flat().entries()) {
      for (let t = forms.starts[entry]; t < forms.starts[entry + 1]; t++) {
        if (forms.unknown[t] === 0 || Math.abs(forms.re[t]) + Math.abs(forms.im[t]) !== 1) {
          throw new TypeError('start: expected a variable, got an expression made from one');
        }
        x[forms.unknown[t] - 1] = re * forms.re[t] + im * forms.im[t];
      }
    }
  }
  return x;
}

/** λ_max(Σ Φ_i), with each Φ_i in the top left corner of a common matrix. */
function largestMultiplier(multipliers: Expression[], orders: number[]): number {
  const indices = Array.from({ length: Math.max(1, ...orders) }, (_, i) => i);
  const sum = indices.map(() => indices.map((): [number, number] => [0, 0]));
  multipliers.forEach((multiplier, k) => {
    const rows = multiplier.toRows();
    for (let i = 0; i < orders[k]; i++) {
      for (let j = 0; j < orders[k]; j++)
        for (const part of [0, 1]) sum[i][j][part] += rows[i][j][part];
    }
  });
  return principalEigenpair(sum).value;
}

/** Solves the penalized subproblem around x. Undefined if that fails. */
function solveSubproblem(
  problem: DcProblem,
  x: Float64Array,
  penalty: number,
  proximalWeight: number,
): { x: Float64Array; infeasibility: number; multiplier: number } | undefined {
  const program = problem.program.fork();
  const orders = problem.constraints.map(orderOf);
  const slacks = orders.map((order) => program.covariance(order));
  const handles = problem.constraints.map((constraint, i) =>
    boundSquares(program, slacks[i].minus(convexify(constraint, x)), constraint.plus ?? []),
  );
  const indicator = slacks.reduce((sum, slack) => sum.plus(slack.trace()), lift(0));

  const distance = program.real();
  const move = Expression.build(x.length, 1, distance.owner, (writer, i) => {
    writer.addTerm(0, -x[i], 0);
    writer.addTerm(i + 1, 1, 0);
  });
  program.squareAtMost(move.times(Math.sqrt(proximalWeight)), distance);
  let cost = convexify(problem.objective, x).plus(distance).plus(indicator.times(penalty));
  for (const { factor, over } of problem.objective.plus ?? []) {
    const epigraph = program.real();
    program.squareAtMost(factor, epigraph, over);
    cost = cost.plus(epigraph);
  }

  const solution = program.minimize(cost);
  const ended = solution.status === 'optimal' || solution.status === 'stalled';
  if (!ended || !(solution.accuracy < USABLE_ACCURACY)) return undefined;
  return {
    x: solution.x.slice(0, x.length),
    infeasibility: solution.value(indicator).toNumber(),
    multiplier: largestMultiplier(
      handles.map((handle) => solution.dual(handle)),
      orders,
    ),
  };
}

/** Finds a stationary point from a start that need not be feasible. */
export function solvePenalizedDc(problem: DcProblem, settings: DcSettings = {}): DcSolution {
  const {
    margin = 1,
    penaltyStep = 5,
    proximalWeight = 1e-3,
    tolerance = 1e-5,
    maxIterations = 100,
  } = settings;
  let { penalty = 1 } = settings;
  const numbers = { penalty, margin, penaltyStep, proximalWeight, tolerance, maxIterations };
  for (const [name, value] of Object.entries(numbers)) checkPositive(name, value);

  const trace: DcIterate[] = [];
  const note = (point: Float64Array, infeasibility: number, step: number): number => {
    const objective = valueAt(problem.objective, point).toNumber();
    trace.push({
      objective,
      infeasibility,
      penalty,
      step,
      value: (expression) => evaluate(expression, point),
    });
    return objective;
  };
  const finish = (status: DcSolution['status']): DcSolution => ({
    ...trace[trace.length - 1],
    status,
    trace,
  });

  let x = startingPoint(problem);
  const excesses = problem.constraints.map(
    (constraint) => principalEigenpair(valueAt(constraint, x).toRows()).value,
  );
  let objective = note(
    x,
    excesses.reduce((sum, excess) => sum + Math.max(0, excess), 0),
    0,
  );
  while (trace.length <= maxIterations) {
    const next = solveSubproblem(problem, x, penalty, proximalWeight);
    if (!next) return finish('stalled');
    const step = Math.sqrt(x.reduce((sum, value, i) => sum + (next.x[i] - value) ** 2, 0));
    const previous = objective;
    x = next.x;
    objective = note(x, next.infeasibility, step);
    const settled =
      Math.abs(objective - previous) <= tolerance * Math.abs(objective) || step <= tolerance;
    if (settled && next.infeasibility <= tolerance) return finish('converged');
    if (penalty < Math.min(1 / step, next.multiplier + margin)) penalty += penaltyStep;
  }
  return finish('iteration-limit');
}
