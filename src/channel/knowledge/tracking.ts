/** Estimates from what the relay knows of a link's statistics, and from the last pilot, if it has had one. */
import type { PackedProblem } from '../../design/problem.js';
import type { KeyedStream } from '../../math/random.js';
import type { FadingLink } from '../models/fading-link.js';
import type { FadingLinks } from '../models/model.js';
import { PilotFilter } from './pilot-filter.js';

/** The relay's picture of one link. It knows the link's gain, its statistics and its line of sight. */
class TrackedLink {
  /** The estimate of the scattered part at the last beacon. */
  private readonly scatter: Float64Array;
  private readonly pilot: Float64Array;

  constructor(
    readonly link: FadingLink,
    readonly filter: PilotFilter,
  ) {
    this.scatter = new Float64Array(2 * link.length);
    this.pilot = new Float64Array(2 * link.length);
  }

  hear(channel: Float64Array, entry: number, snr: number, stream: KeyedStream): void {
    const { pilot, link } = this;
    const deviation = Math.sqrt(link.gain / snr);
    stream.fillComplexNormal(pilot);
    for (let i = 0; i < pilot.length; i++) {
      pilot[i] = channel[2 * entry + i] + deviation * pilot[i] - link.mean[i];
    }
    this.filter.apply(pilot, this.scatter);
  }

  /** Writes the estimate `age` blocks after the pilot, and returns the share c of the pilot that is in it. */
  predict(age: number | undefined, out: Float64Array, entry: number): number {
    const { scatter, link } = this;
    const c = age === undefined ? 0 : link.shape.motion.correlation(age);
    for (let i = 0; i < scatter.length; i++) out[2 * entry + i] = link.mean[i] + c * scatter[i];
    return c;
  }
}

/** Both links of one eavesdropper. In its methods, an undefined age means that there is no pilot. */
export class TrackedEavesdropper {
  constructor(
    readonly g1: TrackedLink,
    readonly g2: TrackedLink,
  ) {}

  describe(age: number | undefined, problem: PackedProblem, slot: number): void {
    const { g1, g2 } = this;
    const row = problem.firstRow[slot];
    problem.eps1[slot] =
      g1.link.scatterPower * g1.filter.squaredRadius(g1.predict(age, problem.g1, row));
    problem.eps2[slot] =
      g2.link.scatterPower *
      g2.filter.squaredRadius(g2.predict(age, problem.g2, row * problem.antennas));
  }

  describeLaw(age: number | undefined, problem: PackedProblem, slot: number): void {
    const { g1, g2 } = this;
    const row = problem.firstRow[slot];
    const c = g2.predict(age, problem.g2, row * problem.antennas);
    problem.variance1[slot] =
      g1.link.scatterPower * g1.filter.variance(g1.predict(age, problem.g1, row));
    problem.variance2[slot] = g2.link.scatterPower * g2.filter.variance(c);
    problem.covariance2[slot] = g2.filter
      .covariance(c)
      ?.map((value) => value * g2.link.scatterPower);
  }
}

/** @param snr Of a pilot, per antenna. */
export function trackEach(
  { eavesdroppers }: FadingLinks,
  coverage: number,
  snr = 1,
): TrackedEavesdropper[] {
  const filters = new Map<string, PilotFilter>();
  const track = (link: FadingLink): TrackedLink => {
    // In units of the scattered power, which makes one filter serve every link of a shape.
    const { kFactor, rows, columns, beside } = link.shape;
    const noise = beside ? 1 / (snr * link.scatterShare) : (kFactor + 1) / snr;
    const key = `${rows} ${columns} ${noise}`;
    if (!filters.has(key)) filters.set(key, new PilotFilter(link.shape, noise, coverage));
    return new TrackedLink(link, filters.get(key)!);
  };
  return eavesdroppers.map(({ g1, g2 }) => new TrackedEavesdropper(track(g1), track(g2)));
}
