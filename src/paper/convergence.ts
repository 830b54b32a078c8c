/** Fig. 2: how the penalized DC algorithm converges. */
import { createDesign } from '../design/design.js';
import { SCHEME_NAMES } from '../design/schemes/list.js';
import { solveOptimal } from '../design/schemes/optimal.js';
import { tracePenalizedDc } from '../design/schemes/penalized-dc.js';
import type { Chart } from '../report/charts/chart.js';
import { decibels } from '../report/numbers.js';
import { loadExperiment, problemsOf } from './experiments.js';

interface Course {
  block: number;
  optimum: number;
  trace: ReturnType<typeof tracePenalizedDc>;
}

export interface Convergence {
  draws: number;
  /** Feasible from the first iterate on, or infeasible above the final SINR at first. */
  rising: Course[];
  overshooting: Course[];
  /** Ended feasible and within 1% of the optimum. */
  converged: number;
}

const FEASIBLE = 1e-5;
const QUICK_DRAWS = 100;

/** The most by which an infeasible iterate's SINR exceeds the last. */
function overshoot({ trace }: Course): number {
  const infeasible = trace.slice(1).filter(({ infeasibility }) => infeasibility > FEASIBLE);
  return Math.max(0, ...infeasible.map(({ sinr }) => sinr)) / trace.at(-1)!.sinr;
}

/** @param pause Lets signals through between solves. */
export async function measureConvergence(
  quick: boolean,
  pause: () => Promise<void>,
): Promise<Convergence> {
  const [point] = (await loadExperiment('fig2', quick ? QUICK_DRAWS : undefined)).points;
  const courses: Course[] = [];
  for (const [block, problem] of problemsOf(point).entries()) {
    await pause();
    courses.push({
      block,
      optimum: solveOptimal(problem, createDesign(problem.antennas)).sinrUpperBound,
      trace: tracePenalizedDc(problem),
    });
  }
  const ended = ({ trace, optimum }: Course): boolean =>
    trace.at(-1)!.infeasibility <= FEASIBLE && trace.at(-1)!.sinr > 0.99 * optimum;
  return {
    draws: courses.length,
    rising: courses
      .filter((course) => overshoot(course) === 0)
      .sort((a, b) => b.trace.length - a.trace.length),
    overshooting: courses
      .filter((course) => overshoot(course) > 1)
      .sort((a, b) => overshoot(b) - overshoot(a)),
    converged: courses.filter(ended).length,
  };
}

export function convergenceCharts({ rising, overshooting, draws }: Convergence): Chart[] {
  const cases = [
    { name: 'Case 1, rising', course: rising[rising.length >> 2] },
    { name: 'Case 2, overshooting', course: overshooting.at(0) },
  ].flatMap(({ name, course }) =>
    course ? { ...course, panel: `${name} (draw ${course.block})` } : [],
  );
  const rows = (value: (step: Course['trace'][0]) => number): Chart['rows'] =>
    cases.flatMap(({ panel, trace }) =>
      trace.map((step, x) => ({ series: 'penalized-dc', panel, x, y: value(step) })),
    );
  const looks = new Map([['penalized-dc', SCHEME_NAMES.indexOf('penalized-dc')]]);
  const common = { style: 'sweep' as const, x: { title: 'Iteration', whole: true }, looks };
  return [
    {
      ...common,
      id: 'fig2-sinr',
      title: 'Fig. 2: convergence of the SINR',
      caption: `Iteration 0 is the paper's starting point. Of ${draws} draws, ${rising.length} are of the first kind and ${overshooting.length} of the second.`,
      y: { title: 'SINR (dB)' },
      rows: rows(({ sinr }) => decibels(sinr)),
      rules: cases.map(({ panel, optimum }) => ({ panel, y: decibels(optimum), label: 'optimum' })),
      independent: ['x', 'y'],
    },
    {
      ...common,
      id: 'fig2-feasibility',
      title: 'Fig. 2: the feasibility indicator',
      caption:
        'The sum of the traces of the slack matrices, in the scaled problem. It is 0 at a feasible iterate.',
      y: { title: 'Feasibility indicator' },
      rows: rows(({ infeasibility }) => (infeasibility > 1e-7 ? infeasibility : 0)),
      independent: ['x', 'y'],
    },
  ];
}
