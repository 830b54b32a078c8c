/** Table I: the mean time of one design, on one thread. */
import { createDesign } from '../design/design.js';
import { solverOf } from '../design/schemes/list.js';
import { loadExperiment, problemsOf } from './experiments.js';

export const TIMED = ['bilevel', 'penalized-dc', 'optimal'] as const;

export interface SolverTime {
  antennas: number;
  eavesdroppers: number;
  draws: number;
  seconds: Record<(typeof TIMED)[number], number>;
  /** The paper's seconds, which came from another machine and other solvers. */
  printed: { bilevel: number; 'penalized-dc': number };
}

/** Rows are 2 to 5 eavesdroppers, and columns 2 to 6 antennas. */
const PRINTED_GLOBAL = [
  [1.31, 4.44, 22.44, 111.26, 553.11],
  [1.59, 5.95, 28.61, 141.54, 680.9],
  [1.83, 7.14, 33.29, 165.29, 798.69],
  [2.19, 8.38, 41.23, 203.2, 924.32],
];
const PRINTED_DC = [
  [0.69, 1.42, 2.58, 4.73, 8.38],
  [0.88, 1.8, 3.45, 6.52, 11.31],
  [1.05, 2.24, 4.6, 8.01, 14.09],
  [1.2, 2.66, 5.43, 9.95, 17.12],
];
const QUICK_DRAWS = 2;

/** @param pause Lets signals through between solves. */
export async function measureSolverTimes(
  quick: boolean,
  pause: () => Promise<void>,
): Promise<SolverTime[]> {
  const { points } = await loadExperiment('table1', quick ? QUICK_DRAWS : undefined);
  const times: SolverTime[] = [];
  for (const point of points) {
    const problems = problemsOf(point);
    const { antennas, eavesdroppers } = problems[0];
    const design = createDesign(antennas);
    const seconds = { bilevel: 0, 'penalized-dc': 0, optimal: 0 };
    for (const scheme of TIMED) {
      const solve = solverOf(scheme);
      // The first calls include compiling the code.
      if (times.length === 0) for (let i = 0; i < 10; i++) solve(problems[0], design);
      for (const problem of problems) {
        await pause();
        const started = performance.now();
        solve(problem, design);
        seconds[scheme] += (performance.now() - started) / 1000 / problems.length;
      }
    }
    const [bilevel, dc] = [PRINTED_GLOBAL, PRINTED_DC].map(
      (rows) => rows[eavesdroppers - 2][antennas - 2],
    );
    times.push({
      antennas,
      eavesdroppers,
      draws: problems.length,
      seconds,
      printed: { bilevel, 'penalized-dc': dc },
    });
  }
  return times;
}
