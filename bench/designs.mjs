// One certified, verified design on one thread: against CSDP, and against our own smaller sizes.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { against, buildFolder, compare, expectClose, mean, quantile } from './harness.mjs';
import { csdp } from './peers.mjs';
import { BINDING, internals, PAPER, problems, sinrOf, timeDesigns } from './problems.mjs';
import { liftedProgram, reducedProgram } from './programs.mjs';

const peer = csdp();

/** Returns a function that gives CSDP's microseconds per problem, once its optima match ours. */
function csdpTimer(set, programsOf) {
  const files = set.map((problem, i) =>
    programsOf(internals.toUnitProblem(problem)).map((text, j) => {
      const file = join(buildFolder, `program-${i}-${j}.dat-s`);
      writeFileSync(file, text);
      return file;
    }),
  );
  const optima = set.map((problem) => sinrOf('optimal', problem));
  return () => {
    const results = [...peer.run(files.flat()).matchAll(/^result (\S+) \S+ (\S+)/gm)];
    optima.forEach((sinr, i) => {
      const own = results.slice(i * files[0].length, (i + 1) * files[0].length);
      // CSDP's tolerance is absolute below an objective of 1, and its feasibility tolerance adds to it.
      expectClose(
        `SINR of problem ${i}`,
        1 + sinr,
        1 + Math.max(...own.map((match) => -match[2])),
        1e-4,
      );
    });
    return (1e6 * results.reduce((sum, match) => sum + Number(match[1]), 0)) / set.length;
  };
}

/** Our time over at least 50 ms, so that a short set is not lost in the clock's noise. */
function ourTimer(set, scheme = 'optimal') {
  return () => {
    const times = [];
    for (const until = performance.now() + 50; performance.now() < until;)
      times.push(mean(timeDesigns(scheme, set)));
    return mean(times);
  };
}

async function reduced(count, antennas, eavesdroppers, noise, target) {
  const set = await problems(count, antennas, eavesdroppers, noise);
  const many = await problems(20 * count, antennas, eavesdroppers, noise);
  timeDesigns('optimal', many);
  const percentile = quantile(timeDesigns('optimal', many), 0.99);
  const result = await against(
    peer,
    ourTimer(set),
    csdpTimer(set, (unit) => [reducedProgram(unit)]),
    7,
  );
  const work = `design, ${antennas}×${eavesdroppers}${noise === PAPER ? ", the paper's defaults" : ''}`;
  return {
    work,
    peerName: 'CSDP, reduced program',
    unit: 'µs',
    target,
    note: `99th percentile ${percentile.toFixed(0)} µs`,
    ...result,
  };
}

async function lifted(count, antennas, eavesdroppers, repeats) {
  const set = await problems(count, antennas, eavesdroppers);
  const atTwentyPowers = (unit) =>
    Array.from({ length: 20 }, (_, i) => liftedProgram(unit, ((i + 1) / 20) ** 2));
  const result = await against(peer, ourTimer(set), csdpTimer(set, atTwentyPowers), repeats);
  return {
    work: `design, ${antennas}×${eavesdroppers}`,
    peerName: 'CSDP, lifted, 20 powers',
    unit: 'µs',
    ...result,
  };
}

async function growth(large, small, atMost) {
  const [larger, smaller] = await Promise.all([large, small].map((size) => problems(200, ...size)));
  const { ours, peer: time, ratio } = await compare(ourTimer(smaller), ourTimer(larger), 5);
  return {
    work: `design, ${large.join('×')}`,
    ours: time,
    peerName: `our own ${small.join('×')}`,
    peer: ours,
    unit: 'µs',
    ratio,
    target: { atMost },
  };
}

export async function* designs({ full }) {
  yield await reduced(300, 3, 2, BINDING, { atLeast: 10 });
  yield await reduced(50, 6, 5, BINDING, { atLeast: 10 });
  yield await reduced(300, 3, 2, PAPER);
  yield await lifted(5, 3, 2, 3);
  if (full) yield await lifted(1, 6, 5, 1);
  yield await growth([256, 5], [6, 5], 2);
  yield await growth([4, 64], [4, 8], 8);
}

export async function* schemes() {
  const set = await problems(100, 3, 2);
  const { ours, peer: time, ratio } = await compare(ourTimer(set), ourTimer(set, 'optimal-mrc'), 5);
  yield {
    work: 'optimal-mrc, 3×2',
    ours: time,
    peerName: 'our own optimal',
    peer: ours,
    unit: 'µs',
    ratio,
    target: { atMost: 30 },
  };
  for (const scheme of ['penalized-dc', 'bilevel', 'beamforming-only']) {
    const gaps = set.map((problem) => 1 - sinrOf(scheme, problem) / sinrOf('optimal', problem));
    const median = quantile(timeDesigns(scheme, set), 0.5) / 1000;
    const note =
      scheme === 'beamforming-only'
        ? undefined
        : `largest gap to the optimum ${Math.max(...gaps).toExponential(1)}`;
    yield {
      work: `${scheme}, 3×2, median`,
      ours: median,
      unit: 'ms',
      note,
      target: scheme === 'penalized-dc' ? { below: 50 } : undefined,
    };
  }
}
