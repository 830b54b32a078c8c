import type { Channels } from '../../design/channels.js';
import type { KeyedStream } from '../../math/random.js';
import { blockCorrelation, GaussMarkov } from './gauss-markov.js';
import { describePaths, type Path } from '../geometry.js';
import type { PropagationSettings } from '../settings.js';
import type { ChannelSource } from './source.js';

/** One link: √gain · (√(K/(K+1)) · line of sight + √(1/(K+1)) · scatter), with Rician factor K. */
export class FadingLink {
  /** The line-of-sight part. */
  readonly mean: Float64Array;
  /** Variance of the scattered part, per antenna. */
  readonly scatterPower: number;
  readonly rho: number;
  private readonly sightAmplitude: number;
  private readonly scatter: GaussMarkov;
  private stream!: KeyedStream;

  constructor(
    readonly length: number,
    readonly path: Path,
    readonly antennaCorrelation: number,
    kFactor: number,
    blockDuration: number,
  ) {
    this.mean = new Float64Array(2 * length);
    this.scatterPower = path.gain / (kFactor + 1);
    this.sightAmplitude = Math.sqrt(kFactor * this.scatterPower);
    this.rho = blockCorrelation(path.doppler, blockDuration);
    this.scatter = new GaussMarkov(length, this.rho);
  }

  start(stream: KeyedStream): void {
    this.scatter.start(stream);
    // Apart from the scatter's stream, so that a sweep over K keeps the same scatter.
    this.stream = stream.split();
  }

  /** A half-wavelength linear array: antenna i has phase φ + π i sin(bearing), with φ uniform. */
  aim(): void {
    const { mean, sightAmplitude, stream } = this;
    if (sightAmplitude === 0) return;
    const phase = 2 * Math.PI * stream.uniform();
    const sine = this.path.bearingSine ?? Math.sin(2 * Math.PI * stream.uniform());
    for (let i = 0; i < this.length; i++) {
      mean[2 * i] = sightAmplitude * Math.cos(phase + Math.PI * i * sine);
      mean[2 * i + 1] = sightAmplitude * Math.sin(phase + Math.PI * i * sine);
    }
  }

  /** x_i = r x_(i−1) + √(1 − r²) w_i along the array gives antennas the correlation r^|i − j|. */
  draw(out: Float64Array, entry: number): void {
    const { mean, antennaCorrelation: r } = this;
    const white = this.scatter.next();
    const amplitude = Math.sqrt(this.scatterPower);
    const fresh = amplitude * Math.sqrt(1 - r * r);
    let re = amplitude * white[0];
    let im = amplitude * white[1];
    for (let i = 0, at = 2 * entry; i < mean.length; i += 2, at += 2) {
      if (i > 0) {
        re = r * re + fresh * white[i];
        im = r * im + fresh * white[i + 1];
      }
      out[at] = mean[i] + re;
      out[at + 1] = mean[i + 1] + im;
    }
  }
}

/** Rayleigh or Rician fading on every link. */
export class Fading implements ChannelSource {
  readonly eavesdroppers: { g1: FadingLink; g2: FadingLink }[];
  private readonly h1: FadingLink;
  private readonly h2: FadingLink;
  private readonly links: FadingLink[];

  /** @param timed Blocks follow each other in time, so a line of sight lasts the whole episode. */
  constructor(
    settings: PropagationSettings,
    kFactor: number,
    private readonly timed: boolean,
  ) {
    const { antennas, correlation } = settings.relay;
    const link = (length: number, path: Path): FadingLink =>
      new FadingLink(length, path, correlation, kFactor, settings.blockDuration);
    const paths = describePaths(settings);
    this.h1 = link(antennas, paths.h1);
    this.h2 = link(antennas, paths.h2);
    this.eavesdroppers = paths.eavesdroppers.map(({ g1, g2 }) => ({
      g1: link(1, g1),
      g2: link(antennas, g2),
    }));
    this.links = [this.h1, this.h2, ...this.eavesdroppers.flatMap(({ g1, g2 }) => [g1, g2])];
  }

  startEpisode(stream: KeyedStream): void {
    for (const link of this.links) {
      link.start(stream.split());
      if (this.timed) link.aim();
    }
  }

  draw(_block: number, out: Channels): void {
    if (!this.timed) for (const link of this.links) link.aim();
    this.h1.draw(out.h1, 0);
    this.h2.draw(out.h2, 0);
    for (let k = 0; k < out.eavesdroppers; k++) {
      this.eavesdroppers[k].g1.draw(out.g1, k);
      this.eavesdroppers[k].g2.draw(out.g2, k * out.antennas);
    }
  }
}
