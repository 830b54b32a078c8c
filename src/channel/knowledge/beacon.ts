import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import type { Channels } from '../../design/channels.js';
import type { PackedProblem } from '../../design/problem.js';
import { exponentialSumQuantile, gammaQuantile } from '../../math/quantiles.js';
import type { KeyedStream } from '../../math/random.js';
import type { Fading, FadingLink } from '../models/fading.js';
import type { Knowledge } from './knowledge.js';
import type { EcsiSettings } from '../settings.js';

type BeaconSettings = Extract<EcsiSettings, { model: 'beacon' }>;

const CACHED_AGES = 1 << 16;

/**
 * The MMSE filter for pilots y = x + n, where x has covariance R = U Λ Uᵀ with R_ij = r^|i − j|,
 * and n has variance `noise`: F = U diag(f) Uᵀ with f = λ / (λ + noise).
 */
class PilotFilter {
  /** Undefined when the antennas are uncorrelated and F is f₀ I. */
  private readonly matrix?: number[][];
  private readonly eigenvalues: number[];
  private readonly whiteQuantile: number;
  private readonly radii = new Map<number, number>();

  constructor(
    length: number,
    r: number,
    private readonly noise: number,
    private readonly coverage: number,
  ) {
    this.whiteQuantile = gammaQuantile(coverage, length);
    this.eigenvalues = [1];
    if (r === 0 || length === 1) return;
    const indices = Array.from({ length }, (_, i) => i);
    const covariance = new Matrix(indices.map((i) => indices.map((j) => r ** Math.abs(i - j))));
    const { realEigenvalues, eigenvectorMatrix: u } = new EigenvalueDecomposition(covariance, {
      assumeSymmetric: true,
    });
    this.eigenvalues = realEigenvalues;
    const shrink = realEigenvalues.map((value) => value / (value + noise));
    this.matrix = u.clone().mulRowVector(shrink).mmul(u.transpose()).to2DArray();
  }

  apply(pilot: Float64Array, out: Float64Array): void {
    if (!this.matrix) {
      for (let i = 0; i < out.length; i++) out[i] = pilot[i] / (1 + this.noise);
      return;
    }
    out.fill(0);
    this.matrix.forEach((row, i) => {
      for (let j = 0; j < row.length; j++) {
        out[2 * i] += row[j] * pilot[2 * j];
        out[2 * i + 1] += row[j] * pilot[2 * j + 1];
      }
    });
  }

  /** The error of the prediction c·Fy has eigenvalues λ(1 − c² f), where c = ρ^age. */
  squaredRadius(c: number): number {
    const { noise, eigenvalues } = this;
    const error = (value: number): number =>
      (value * (noise + (1 - c * c) * value)) / (value + noise);
    if (!this.matrix) return error(1) * this.whiteQuantile;
    let radius = this.radii.get(c);
    if (radius === undefined) {
      radius = exponentialSumQuantile(this.coverage, eigenvalues.map(error));
      if (this.radii.size < CACHED_AGES) this.radii.set(c, radius);
    }
    return radius;
  }
}

/** The relay's picture of one link. It knows the link's statistics and its line of sight. */
class TrackedLink {
  /** The estimate of the scattered part at the last beacon. */
  private readonly scatter: Float64Array;
  private readonly pilot: Float64Array;

  constructor(
    private readonly link: FadingLink,
    private readonly filter: PilotFilter,
    private readonly snr: number,
  ) {
    this.scatter = new Float64Array(2 * link.length);
    this.pilot = new Float64Array(2 * link.length);
  }

  hear(channel: Float64Array, entry: number, stream: KeyedStream): void {
    const { pilot, link } = this;
    const deviation = Math.sqrt(link.path.gain / this.snr);
    stream.fillComplexNormal(pilot);
    for (let i = 0; i < pilot.length; i++) {
      pilot[i] = channel[2 * entry + i] + deviation * pilot[i] - link.mean[i];
    }
    this.filter.apply(pilot, this.scatter);
  }

  /** Writes the estimate `age` blocks after the beacon, and returns its squared radius. */
  predict(age: number, out: Float64Array, entry: number): number {
    const { scatter, link } = this;
    const memory = link.rho ** age;
    for (let i = 0; i < scatter.length; i++) {
      out[2 * entry + i] = link.mean[i] + memory * scatter[i];
    }
    return link.scatterPower * this.filter.squaredRadius(memory);
  }
}

/** Estimates from the eavesdroppers' noisy beacons, which age until the next one. */
export class BeaconKnowledge implements Knowledge {
  private readonly links: { g1: TrackedLink; g2: TrackedLink }[];
  private readonly heardIn: Float64Array;
  private streams: KeyedStream[] = [];

  constructor(
    private readonly ecsi: BeaconSettings,
    fading: Fading,
    kFactor: number,
  ) {
    // In units of the scattered power, which makes one filter serve every eavesdropper.
    const noise = (kFactor + 1) / ecsi.snr;
    const [direct, relayed] = fading.eavesdroppers
      .slice(0, 1)
      .flatMap(({ g1, g2 }) => [g1, g2])
      .map((link) => new PilotFilter(link.length, link.antennaCorrelation, noise, ecsi.coverage));
    this.links = fading.eavesdroppers.map((links) => ({
      g1: new TrackedLink(links.g1, direct, ecsi.snr),
      g2: new TrackedLink(links.g2, relayed, ecsi.snr),
    }));
    this.heardIn = new Float64Array(this.links.length);
  }

  startEpisode(stream: KeyedStream): void {
    this.heardIn.fill(-1);
    this.streams = this.links.map(() => stream.split());
  }

  beginBlock(): void {}

  beacon(k: number, block: number, channels: Channels | undefined): void {
    this.heardIn[k] = channels ? block : -1;
    if (!channels) return;
    this.links[k].g1.hear(channels.g1, k, this.streams[k]);
    this.links[k].g2.hear(channels.g2, k * channels.antennas, this.streams[k]);
  }

  learntIn(k: number): number {
    return this.heardIn[k];
  }

  describe(k: number, block: number, problem: PackedProblem, slot: number): void {
    const age = this.ecsi.ageing === 'tracked' ? block - this.heardIn[k] : 0;
    problem.eps1[slot] = this.links[k].g1.predict(age, problem.g1, slot);
    problem.eps2[slot] = this.links[k].g2.predict(age, problem.g2, slot * problem.antennas);
  }
}
