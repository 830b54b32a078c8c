import { describe, expect, it } from 'vitest';
import { simulate } from '../../src/index.js';
import { mean, results } from '../simulation.js';

const RUNS = 1000;
/** A closed form in every block keeps these many runs quick. */
const base = {
  symbolsPerBlock: 0,
  relay: { noise: 0.5, antennas: 2 },
  ecsi: { variance: 0.2, coverage: 0.7 },
};

async function repeated(scenario) {
  const sweep = { seed: { from: 2, to: RUNS + 1, step: 1 } };
  return (await simulate({ ...base, ...scenario, sweep })).points;
}

/** The share of runs whose interval holds the true value. Its standard error is 0.7%. */
function coverage(points, metric, truth) {
  return mean(
    points
      .map(({ schemes }) => schemes.optimal.metrics[metric])
      .map(({ low, high }) => +(low <= truth && truth <= high)),
  );
}

describe('95% intervals', () => {
  const truth = results({ ...base, blocks: 1e6 });
  const expectHonest = async (points, metrics) => {
    for (const metric of metrics) {
      const share = coverage(points, metric, (await truth).optimal.metrics[metric].value);
      console.log(`${metric}: ${share}`);
      expect(share, metric).toBeGreaterThan(0.925);
      expect(share, metric).toBeLessThan(0.985);
    }
  };

  it('cover about 95% with independent blocks', async () => {
    await expectHonest(await repeated({ blocks: 512 }), [
      'sinr',
      'leakage',
      'violation',
      'violationPerEavesdropper',
      'coverageDirect',
    ]);
  });

  it.each([
    ['precision', { metric: 'sinr', relative: 0.08 }],
    ['events', { metric: 'violation', events: 40 }],
  ])('hold when a rule stops on %s', async (reason, stop) => {
    const points = await repeated({ blocks: 1e6, stop });
    expect(new Set(points.map(({ stopReason }) => stopReason))).toEqual(new Set([reason]));
    expect(new Set(points.map(({ blocks }) => blocks)).size).toBeGreaterThan(4);
    await expectHonest(points, [stop.metric]);
  });

  it('cover about 95% under slow fading, where intervals from blocks would not', async () => {
    const points = await repeated({ blocks: 1600, episodeBlocks: 40, channel: { doppler: 30 } });
    await expectHonest(points, ['sinr', 'leakage', 'violation', 'coverageDirect']);
    const naive = points.map(
      ({ schemes }) =>
        +(
          Math.abs(schemes.optimal.metrics.coverageDirect.value - 0.7) <
          1.96 * Math.sqrt(0.21 / 3200)
        ),
    );
    expect(mean(naive)).toBeLessThan(0.5);
  });
});
