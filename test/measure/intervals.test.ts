import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { simulate } from '../../src/index.js';
import { addToHistogram, emptyHistogram, mergeHistograms, upperEdge } from '../../src/measure/histogram.js';
import { shareInterval } from '../../src/measure/intervals.js';
import { mean, results } from '../simulation.js';
import { expectRelative } from '../support.js';

const RUNS = 400;
/** A closed form in every block keeps these many runs quick. */
const base = { symbolsPerBlock: 0, relay: { noise: 0.5, antennas: 2 }, ecsi: { variance: 0.2, coverage: 0.7 } };

async function repeated(scenario) {
  const sweep = { seed: { from: 2, to: RUNS + 1, step: 1 } };
  return (await simulate({ ...base, ...scenario, sweep })).points;
}

/** The share of runs whose interval holds the true value. Its standard error is 1.1%. */
function coverage(points, metric, truth) {
  return mean(points.map(({ schemes }) => schemes.optimal.metrics[metric]).map(({ low, high }) => +(low <= truth && truth <= high)));
}

describe('95% intervals', () => {
  const truth = results({ ...base, blocks: 400_000 });
  const expectHonest = async (points, metrics) => {
    for (const metric of metrics) {
      const share = coverage(points, metric, (await truth).optimal.metrics[metric].value);
      expect(share, metric).toBeGreaterThan(0.915);
      expect(share, metric).toBeLessThan(0.99);
    }
  };

  it('cover about 95% with independent blocks', async () => {
    await expectHonest(await repeated({ blocks: 512 }), ['sinr', 'leakage', 'violation', 'violationPerEavesdropper', 'coverageDirect']);
  });

  it.each([
    ['precision', { metric: 'sinr', relative: 0.08 }],
    ['events', { metric: 'violation', events: 40 }],
  ])('cover about 95%% when a rule stops on %s', async (reason, stop) => {
    const points = await repeated({ blocks: 1e6, stop });
    expect(new Set(points.map(({ stopReason }) => stopReason))).toEqual(new Set([reason]));
    expect(new Set(points.map(({ blocks }) => blocks)).size).toBeGreaterThan(4);
    await expectHonest(points, [stop.metric]);
  });

  it('cover about 95% under slow fading, where intervals from blocks would not', async () => {
    const points = await repeated({ blocks: 1600, episodeBlocks: 40, channel: { doppler: 30 } });
    await expectHonest(points, ['sinr', 'leakage', 'violation', 'coverageDirect']);
    const naive = points.map(({ schemes }) => +(Math.abs(schemes.optimal.metrics.coverageDirect.value - 0.7) < 1.96 * Math.sqrt(0.21 / 3200)));
    expect(mean(naive)).toBeLessThan(0.5);
  });

  it("are Clopper and Pearson's for a share of blocks", () => {
    const { low, high } = shareInterval({ units: 100, x: 7, n: 100, xx: 7, xn: 7, nn: 100 });
    expectRelative(low, 0.0286053, 1e-5);
    expectRelative(high, 0.1389197, 1e-5);
  });
});

describe('histograms', () => {
  it('merge to what one pass gives, and put each value between its edges', () => {
    const values = fc.array(fc.oneof(fc.constant(0), fc.double({ min: 1e-9, max: 1e9, noNaN: true })), { maxLength: 40 });
    const filled = (list) => list.reduce((histogram, value) => (addToHistogram(histogram, value), histogram), emptyHistogram(15));
    const property = fc.property(values, values, (first, second) => {
      const merged = filled(second);
      mergeHistograms(merged, filled(first));
      expect(merged).toEqual(filled([...first, ...second]));
      for (const value of first.filter(Boolean)) {
        expect(value).toBeGreaterThan(upperEdge(filled([value]), -1) * (1 - 1e-12));
        expect(value).toBeLessThan(upperEdge(filled([value]), 0) * (1 + 1e-12));
      }
    });
    fc.assert(property, { seed: 1 });
  });
});
