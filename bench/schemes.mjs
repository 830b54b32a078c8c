// The other schemes at 3×2, on one thread.
import { cost, quantile, scaled } from './harness.mjs';
import { designTimer, problems, sinrOf, timeDesigns } from './problems.mjs';

/** The most that each may cost, in ordinary solves. */
const SEARCHES = {
  'optimal-mrc': 30,
  'optimal-colluding': undefined,
  'secrecy-rate': 8,
  'least-power': undefined,
  'risk-limited': 25,
};

export async function* schemes() {
  const set = await problems(scaled(200), 3, 2);
  for (const [scheme, atMost] of Object.entries(SEARCHES)) {
    yield {
      work: `${scheme}, 3×2`,
      peerName: 'our own optimal',
      unit: 'µs',
      target: atMost && { atMost },
      ...(await cost(designTimer(set, scheme), designTimer(set), 5)),
    };
  }
  const few = set.slice(0, 50);
  for (const scheme of ['penalized-dc', 'bilevel', 'beamforming-only']) {
    const gaps = few.map((problem) => 1 - sinrOf(scheme, problem) / sinrOf('optimal', problem));
    const largest = `largest gap to the optimum ${Math.max(...gaps).toExponential(1)}`;
    yield {
      work: `${scheme}, 3×2, median`,
      ours: quantile(timeDesigns(scheme, few), 0.5) / 1000,
      unit: 'ms',
      note: scheme === 'beamforming-only' ? undefined : largest,
      target: scheme === 'penalized-dc' ? { below: 50 } : undefined,
    };
  }
}
