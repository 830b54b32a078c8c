import { loadInternals } from './harness.mjs';

export const internals = await loadInternals([
  'src/design/design.ts',
  'src/design/problem.ts',
  'src/design/schemes/list.ts',
  'src/design/baselines/unit-problem.ts',
  'src/design/verifier/verifier.ts',
  'src/kernels/waveform-kernel.ts',
  'src/link/waveform/waveform.ts',
  'src/math/complex.ts',
  'src/math/random.ts',
  'src/paper/experiments.ts',
  'src/scenario/files/load.ts',
]);

export const BINDING = 0.001;
export const PAPER = 0.05;

/** The first problems of the default scenario, at this size and relay noise. */
export async function problems(blocks, antennas, count, noise = BINDING) {
  const study = await internals.toStudy({
    blocks,
    symbolsPerBlock: 0,
    relay: { antennas, noise },
    eavesdroppers: { count },
  });
  return internals.problemsOf(study.points[0]);
}

/** The microseconds that a scheme takes on each problem. A fallback ends the benchmark. */
export function timeDesigns(scheme, set) {
  const design = internals.createDesign(set[0].antennas);
  const solve = internals.solverOf(scheme);
  return set.map((problem) => {
    const started = performance.now();
    const { status } = solve(problem, design);
    const elapsed = 1000 * (performance.now() - started);
    if (status === 'fallback') throw new Error(`${scheme} fell back`);
    return elapsed;
  });
}

export function sinrOf(scheme, problem) {
  const design = internals.createDesign(problem.antennas);
  internals.solverOf(scheme)(problem, design);
  return internals.verify(problem, design).sinr;
}
