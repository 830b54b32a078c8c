import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { simulate } from '../../src/index.js';
import { BINDING, blocksOf, eventsOf, expectShare, mean, results } from '../simulation.js';
import { dataFolder, expectRelative, root } from '../support.js';

describe('a block', () => {
  it('is these events', async () => {
    const log = (await eventsOf({ blocks: 2 })).map(
      ({ time, block, type }) => `${time} ${block} ${type}`,
    );
    expect(log.slice(0, 7)).toEqual([
      '0 0 block-start',
      '0 0 estimate',
      '0 0 design-ready',
      '0 0 slot-1',
      '0.0005 0 slot-2',
      '0.001 0 block-measured',
      '0.001 1 block-start',
    ]);
    expect(log).toHaveLength(12);
  });

  it('has the same draws whichever schemes and sweep points run', async () => {
    const scenario = { blocks: 100, relay: BINDING, symbolsPerBlock: 50 };
    const alone = await results(scenario);
    const swept = await simulate(
      { ...scenario, schemes: ['nullspace', 'optimal'], sweep: { 'relay.power': [1, 2] } },
      { workers: 1 },
    );
    expect(swept.points[1].schemes.optimal).toEqual(alone.optimal);
    expect((await results({ ...scenario, seed: 2 })).optimal.metrics.sinr).not.toEqual(
      alone.optimal.metrics.sinr,
    );
  });
});

describe('the secrecy experiment', () => {
  const reference = JSON.parse(
    readFileSync(join(root, 'test/reference/secrecy-statistics.json'), 'utf8'),
  ).results;

  it.each(Object.keys(reference))('%s agrees with an independent simulation', async (name) => {
    const [scheme, radii] = [name.split(',')[0], name.endsWith('paper') ? 'paper' : 'exact'];
    const { metrics, checks } = (
      await results({ blocks: 30_000, ecsi: { radii }, schemes: [scheme] })
    )[scheme];
    for (const [metric, { value, standardError }] of Object.entries(reference[name])) {
      expect(
        Math.abs(metrics[metric].value - value) / (Math.SQRT2 * standardError),
        metric,
      ).toBeLessThan(4);
    }
    expect(checks.fallbacks).toBe(0);
    if (scheme === 'optimal') expect(checks.violationsInsideRegion).toBe(0);
    expectShare(metrics.coverageDirect, radii === 'paper' ? 0.8535 : 0.95, 60_000);
    expectShare(metrics.coverageRelayed, radii === 'paper' ? 0.9904 : 0.95, 60_000);
  });
});

describe('channel errors', () => {
  it('at their worst, bring optimal to the cap and non-robust past it', async () => {
    const scenario = {
      blocks: 500,
      relay: BINDING,
      ecsi: { model: 'worst-case' },
      schemes: ['optimal', 'non-robust'],
    };
    const { optimal, 'non-robust': trusting } = await results(scenario);
    expect(optimal.metrics.violation).toMatchObject({ value: 0, low: 0 });
    expectRelative(optimal.metrics.violation.high, 1 - 0.025 ** (1 / 500), 1e-9);
    expect(optimal.metrics.coverageRelayed.value).toBe(1);
    expect(trusting.metrics.violation.value).toBeGreaterThan(0.99);
    for (const { leakage } of await blocksOf({ ...scenario, schemes: ['optimal'] }, false))
      expectRelative(leakage, 2, 1e-4);
  });

  it('in a ball are uniform in it, and harm neither optimal nor perfect-csi', async () => {
    const scenario = {
      blocks: 2000,
      relay: BINDING,
      ecsi: { model: 'ball', eps1: 0.2, eps2: 0.4 },
      schemes: ['optimal', 'perfect-csi'],
    };
    const records = await blocksOf(scenario);
    expect(records.some((record) => record.violation)).toBe(false);
    const volumes = records.map(({ detail: { channels, estimates } }) => {
      const square = estimates[0].g2
        .flat()
        .reduce((sum, part, i) => sum + (part - channels.g2[0].flat()[i]) ** 2, 0);
      return (square / 0.4) ** 3;
    });
    expect(Math.max(...volumes)).toBeLessThanOrEqual(1);
    expect(Math.abs(mean(volumes) - 0.5)).toBeLessThan(4 * Math.sqrt(1 / 12 / 2000));
  });

  it('are nothing to a link without eavesdroppers', async () => {
    const scenario = {
      blocks: 40,
      symbolsPerBlock: 20,
      eavesdroppers: { count: 0, combining: 'colluding' },
      ecsi: { model: 'beacon' },
    };
    const { metrics } = (await results(scenario)).optimal;
    expect(metrics.violation.value).toBe(0);
    expect(metrics.leakage).toBeUndefined();
  });

  it('leave each eavesdropper its own noise', async () => {
    const [{ eavesdroppers, sourcePower, detail }] = await blocksOf({
      blocks: 1,
      eavesdroppers: [{ noise: 0.5 }, { noise: '1 mW' }],
    });
    [0.5, 0.001].forEach((noise, k) =>
      expectRelative(
        eavesdroppers[k].sinrDirect,
        (sourcePower * Math.hypot(...detail.channels.g1[k]) ** 2) / noise,
        1e-12,
      ),
    );
  });

  it.skipIf(!dataFolder)(
    'on measured channels cause no fallback and no violation inside the region',
    async () => {
      const channel = { model: 'file', path: join(dataFolder, 'wifi/channels.csv') };
      const [point] = (await simulate({ channel, relay: BINDING }, { workers: 1 })).points;
      expect(point.blocks).toBe(400);
      expect(point.schemes.optimal.checks).toMatchObject({
        fallbacks: 0,
        violationsInsideRegion: 0,
      });
    },
  );
});

describe('the samples', () => {
  const inWatts = {
    channel: { gains: { h1: 1e-11, h2: 1e-11, g1: 1e-12, g2: 1e-12 } },
    relay: { noise: 1e-13 },
    destination: { noise: 1e-13 },
    eavesdroppers: { noise: 1e-13 },
  };
  const deaf = { eavesdroppers: { noise: 100 } };

  it.each([
    [-20, { destination: { noise: 600 }, relay: BINDING }],
    [17, { relay: BINDING }],
    [21, inWatts],
    [80, { ...deaf, relay: { noise: 1.5e-8 }, destination: { noise: 2e-8 } }],
  ])('agree with the formula near %i dB', async (decibels, scenario) => {
    const { metrics, checks } = (await results({ ...scenario, blocks: 3000, symbolsPerBlock: 500 }))
      .optimal;
    expect(Math.abs(10 * Math.log10(metrics.sinr.value) - decibels)).toBeLessThan(2.5);
    expect(Math.abs(checks.zMean)).toBeLessThan(4 / Math.sqrt(3000));
    expect(Math.abs(checks.zStd - 1)).toBeLessThan(0.07);
  });

  it.each(['selection', 'mrc', 'colluding'])(
    'give eavesdroppers the SINR of %s',
    async (combining) => {
      const records = await blocksOf(
        { blocks: 100, symbolsPerBlock: 20_000, relay: BINDING, eavesdroppers: { combining } },
        false,
      );
      for (const { eavesdroppers, sinrColluding } of records) {
        for (const { sinrDirect, sinrRelayed, sinr, sinrMeasured } of eavesdroppers) {
          expect(sinr).toBe(
            {
              selection: Math.max(sinrDirect, sinrRelayed),
              mrc: sinrDirect + sinrRelayed,
              colluding: sinrColluding,
            }[combining],
          );
          expect(Math.abs(sinrMeasured - sinr)).toBeLessThan(
            5 * Math.sqrt((sinr * sinr + 2 * sinr) / 20_000),
          );
          expect(sinrColluding).toBeGreaterThanOrEqual((sinrDirect + sinrRelayed) * (1 - 1e-12));
        }
      }
    },
  );

  it('show that only optimal-mrc holds against added slots', async () => {
    const scenario = {
      blocks: 300,
      relay: BINDING,
      ecsi: { model: 'worst-case' },
      eavesdroppers: { combining: 'mrc' },
    };
    const schemes = await results({ ...scenario, schemes: ['optimal', 'optimal-mrc'] });
    expect(schemes.optimal.metrics.violation.value).toBeGreaterThan(0.9);
    expect(schemes['optimal-mrc'].metrics.violation.value).toBe(0);
  });
});

describe('bit errors', () => {
  // Craig's form of the Gaussian tail, by the midpoint rule.
  const tail = (x) =>
    mean(
      Array.from({ length: 200 }, (_, i) =>
        Math.exp((-x * x) / 2 / Math.sin((Math.PI * (i + 0.5)) / 400) ** 2),
      ),
    ) / 2;
  const weighted = (weights, x) =>
    weights.reduce((sum, weight, i) => sum + weight * tail((2 * i + 1) * x), 0);
  const textbook = {
    bpsk: (sinr) => tail(Math.sqrt(2 * sinr)),
    qpsk: (sinr) => tail(Math.sqrt(sinr)),
    '16qam': (sinr) => weighted([3, 2, -1], Math.sqrt(sinr / 5)) / 4,
    '64qam': (sinr) => weighted([7, 6, -1, 0, 1, 0, -1], Math.sqrt(sinr / 21)) / 12,
  };

  it.each(Object.keys(textbook))(
    "with %s follow the textbook curve at each block's SINR",
    async (modulation) => {
      const scenario = {
        blocks: 200,
        symbolsPerBlock: 5001,
        source: { modulation },
        eavesdroppers: { combining: 'mrc' },
      };
      const records = await blocksOf(scenario, false);
      for (const receivers of [records, records.map((record) => record.eavesdroppers[0])]) {
        const pairs = receivers.map(({ sinr, bitErrors }) => [
          bitErrors,
          records[0].bits * textbook[modulation](sinr),
        ]);
        for (const [seen, expected] of pairs)
          expect(Math.abs(seen - expected)).toBeLessThan(5 * Math.sqrt(expected) + 3);
        const [seen, expected] = [0, 1].map((i) => 200 * mean(pairs.map((pair) => pair[i])));
        expect(Math.abs(seen - expected)).toBeLessThan(4 * Math.sqrt(expected));
      }
    },
  );
});
