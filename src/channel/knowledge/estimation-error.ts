import type { Channels } from '../../design/channels.js';
import type { PackedProblem } from '../../design/problem.js';
import { copyEntries, normSquared } from '../../math/complex.js';
import { gammaQuantile } from '../../math/quantiles.js';
import type { KeyedStream } from '../../math/random.js';
import { blockCorrelation, GaussMarkov } from '../models/gauss-markov.js';
import { describePaths, type Path } from '../geometry.js';
import type { Knowledge } from './knowledge.js';
import type { EcsiSettings, PropagationSettings } from '../settings.js';
import { type ChannelTable, readRow } from '../table.js';

type ErrorSettings = Exclude<EcsiSettings, { model: 'beacon' }>;

/** Squared radii at unit gain. ‖Δg‖²/variance over n entries follows Gamma(n). */
function unitRadii(ecsi: ErrorSettings, antennas: number): { eps1: number; eps2: number } {
  if (ecsi.model !== 'gaussian') return ecsi;
  const shapes = ecsi.radii === 'paper' ? [1 / 2, antennas ** 2 / 2] : [1, antennas];
  const [eps1, eps2] = shapes.map((shape) => ecsi.variance * gammaQuantile(ecsi.coverage, shape));
  return { eps1, eps2 };
}

/** The error on one link. It moves with the link's Doppler shift, as the channel does. */
class LinkError {
  readonly process: GaussMarkov;

  /** @param deviation Of each entry of a Gaussian error. Undefined for one uniform in the ball. */
  constructor(
    private readonly length: number,
    readonly eps: number,
    private readonly deviation: number | undefined,
    rho: number,
  ) {
    this.process = new GaussMarkov(deviation === undefined ? length + 1 : length, rho);
  }

  addTo(out: Float64Array, entry: number, sign: number): void {
    const draw = this.process.next();
    // A point uniform on the sphere of Cⁿ⁺¹, less its last entry, is uniform in the ball of Cⁿ.
    const size = this.deviation ?? Math.sqrt(this.eps / normSquared(draw, 0, this.length + 1));
    for (let i = 0; i < 2 * this.length; i++) out[2 * entry + i] += sign * size * draw[i];
  }
}

/** A fresh estimate in every block, off by a `gaussian`, `ball` or `worst-case` error. */
export class EstimationError implements Knowledge {
  private readonly errors: { g1: LinkError; g2: LinkError }[];
  private readonly g1Hat: Float64Array;
  private readonly g2Hat: Float64Array;
  private readonly drawIsTruth: boolean;
  private block = 0;

  constructor(
    settings: PropagationSettings,
    private readonly ecsi: ErrorSettings,
    private readonly table?: ChannelTable,
  ) {
    const { antennas } = settings.relay;
    const { eps1, eps2 } = unitRadii(ecsi, antennas);
    const error = (length: number, eps: number, { gain, doppler }: Path): LinkError => {
      const deviation = ecsi.model === 'gaussian' ? Math.sqrt(ecsi.variance * gain) : undefined;
      const rho = blockCorrelation(doppler, settings.blockDuration);
      return new LinkError(length, eps * gain, deviation, rho);
    };
    this.errors = describePaths(settings).eavesdroppers.map(({ g1, g2 }) => ({
      g1: error(1, eps1, g1),
      g2: error(antennas, eps2, g2),
    }));
    this.g1Hat = new Float64Array(2 * this.errors.length);
    this.g2Hat = new Float64Array(2 * this.errors.length * antennas);
    this.drawIsTruth = settings.channel.model === 'file' || settings.channel.model === 'custom';
  }

  startEpisode(stream: KeyedStream): void {
    for (const { g1, g2 } of this.errors) {
      g1.process.start(stream.split());
      g2.process.start(stream.split());
    }
  }

  beginBlock(block: number, channels: Channels): void {
    const { table, g1Hat, g2Hat } = this;
    this.block = block;
    if (table?.g1Hat && table.g2Hat) {
      readRow(table.g1Hat, block % table.rows, g1Hat);
      readRow(table.g2Hat, block % table.rows, g2Hat);
      return;
    }
    g1Hat.set(channels.g1);
    g2Hat.set(channels.g2);
    // The worst error depends on the design, so the link finds it later.
    if (this.ecsi.model === 'worst-case') return;
    if (this.drawIsTruth) this.addErrors(g1Hat, g2Hat, channels.antennas, -1);
    else this.addErrors(channels.g1, channels.g2, channels.antennas, 1);
  }

  learntIn(_k: number, present: boolean): number {
    return present ? this.block : -1;
  }

  describe(k: number, _block: number, problem: PackedProblem, slot: number): void {
    const n = problem.antennas;
    copyEntries(this.g1Hat, k, problem.g1, slot, 1);
    copyEntries(this.g2Hat, k * n, problem.g2, slot * n, n);
    problem.eps1[slot] = this.errors[k].g1.eps;
    problem.eps2[slot] = this.errors[k].g2.eps;
  }

  private addErrors(g1: Float64Array, g2: Float64Array, antennas: number, sign: number): void {
    for (let k = 0; k < this.errors.length; k++) {
      this.errors[k].g1.addTo(g1, k, sign);
      this.errors[k].g2.addTo(g2, k * antennas, sign);
    }
  }
}
