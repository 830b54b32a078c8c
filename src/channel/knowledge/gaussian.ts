import type { PackedProblem } from '../../design/problem.js';
import { choice, quantity, ratioFrom } from '../../keys/declare.js';
import { gammaQuantile } from '../../math/quantiles.js';
import { power } from '../../math/power.js';
import {
  type ErrorLaw,
  EstimationError,
  NORMALISED,
  normalisedObjections,
} from './estimation-error.js';
import { COVERAGE, coverageOf, defineKnowledge, RISK } from './knowledge.js';

class GaussianError extends EstimationError {
  /**
   * By the time that it is used, the estimate's scatter has moved on: c of it is left, and the rest
   * is fresh and adds to the error. Of an unknown eavesdropper nothing is left.
   */
  describeLaw(
    k: number,
    block: number,
    known: boolean,
    problem: PackedProblem,
    slot: number,
  ): void {
    const n = problem.antennas;
    const age = (which: 'g1' | 'g2', entry: number): { white: number; scatter: number } => {
      const { link, scale, law, length } = this.errors[k][which];
      const c = known ? link.shape!.motion.correlation(block - this.block) : 0;
      for (let i = 0, at = 2 * entry; c < 1 && i < 2 * length; i++, at++) {
        problem[which][at] = c * problem[which][at] + (1 - c) * scale * link.mean![i];
      }
      return {
        white: law.variance * link.gain,
        scatter: (1 - c * c) * scale * scale * link.scatterPower!,
      };
    };
    this.describe(k, block, problem, slot);
    const first = age('g1', problem.firstRow[slot]);
    const { white, scatter } = age('g2', problem.firstRow[slot] * n);
    problem.variance1[slot] = first.white + first.scatter;
    problem.variance2[slot] = white + scatter;
    const r = this.errors[k].g2.link.shape!.antennaCorrelation;
    problem.covariance2[slot] =
      r > 0 && scatter > 0
        ? new Float64Array(n * n).map((_, at) => {
            const apart = Math.abs(Math.floor(at / n) - (at % n));
            return apart === 0 ? white + scatter : scatter * power(r, apart);
          })
        : undefined;
  }
}

export const gaussian = defineKnowledge({
  name: 'gaussian',
  summary: 'A CN(0, variance) error on each entry; the region holds the share `coverage` of errors',
  keys: {
    variance: quantity(
      "Of the error on each entry, relative to the link's mean gain.",
      ratioFrom(0),
      {
        label: 'Error variance',
        default: 0.05,
        starter: 0.05,
      },
    ),
    coverage: COVERAGE,
    risk: RISK,
    radii: choice('Exact radii, or the ones that the paper prints.', ['exact', 'paper'], {
      label: 'Radii',
      default: 'exact',
    }),
    normalised: NORMALISED,
  },
  gaussian: true,
  errorPower: ({ variance }) => ({ key: 'variance', value: variance, power: variance }),
  *objections({ radii, variance, normalised }, { eavesdroppers }, fading) {
    if (normalised) yield* normalisedObjections(variance, fading);
    if (radii === 'paper' && eavesdroppers.some(({ antennas }) => antennas > 1)) {
      yield {
        key: 'ecsi.radii',
        message: "expected exact, as the paper's eavesdroppers have one antenna, got paper",
      };
    }
  },
  create(own, observed) {
    const { variance, radii, normalised } = own;
    const coverage = coverageOf(own, observed.nodes);
    // ‖Δg‖²/variance over n entries follows Gamma(n). The paper prints the shape n²/2.
    const quantiles: number[] = [];
    const lawOf = (_slot: number, n: number): ErrorLaw => ({
      shape: 'gaussian',
      variance,
      eps:
        variance * (quantiles[n] ??= gammaQuantile(coverage, radii === 'paper' ? (n * n) / 2 : n)),
    });
    return new GaussianError(observed, lawOf, normalised);
  },
});
