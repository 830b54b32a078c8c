import { describe, expect, it } from 'vitest';
import { simulate } from '../../src/index.js';
import {
  BINDING,
  blocksOf,
  channelsOf,
  eventsOf,
  expectShare,
  mean,
  overlap,
  results,
} from '../simulation.js';
import { expectRelative } from '../support.js';

describe('fading', () => {
  it('has the correlation J₀(2π f T), with a Doppler shift per eavesdropper', async () => {
    const channels = await channelsOf({
      blocks: 8000,
      episodeBlocks: 2,
      channel: { doppler: '100 Hz' },
      eavesdroppers: [{}, { doppler: 500 }],
    });
    const firsts = channels.filter((_, i) => i % 2 === 0);
    // J₀(0.2π) and J₀(π), from tables.
    for (const [entry, expected] of [
      [(c) => c.h1[0], 0.9037],
      [(c) => c.g1[0], 0.9037],
      [(c) => c.g2[1][2], -0.3042],
    ]) {
      const power = mean(firsts.map((c) => overlap(entry(c), entry(c))));
      expect(power).toBeGreaterThan(0.93);
      expect(power).toBeLessThan(1.12);
      const correlation =
        mean(firsts.map((c, i) => overlap(entry(c), entry(channels[2 * i + 1])))) / power;
      expect(Math.abs(correlation - expected)).toBeLessThan(
        4 * Math.sqrt((1 - expected ** 2) / 8000),
      );
    }
  });

  it('has the Rician moments and the antenna correlation', async () => {
    const rician = (
      await channelsOf({
        blocks: 8000,
        channel: { model: 'rician', kFactor: 4, gains: { h2: '-10 dB' } },
      })
    ).map(({ h2 }) => overlap(h2[1], h2[1]));
    expectRelative(mean(rician), 0.1, 0.03);
    expectRelative(
      mean(rician.map((power) => power ** 2)) / mean(rician) ** 2,
      (2 + 16 + 16) / 25,
      0.03,
    );
    const correlated = await channelsOf({ blocks: 8000, relay: { noise: 5, correlation: 0.7 } });
    [1, 0.7, 0.49].forEach((expected, i) =>
      expect(
        Math.abs(mean(correlated.map(({ h1 }) => overlap(h1[0], h1[i]))) - expected),
      ).toBeLessThan(0.045),
    );
  });

  it('follows path loss, with errors that scale along', async () => {
    const scenario = {
      source: { position: [0, 0] },
      relay: { position: ['10 m', 0], noise: '-60 dBm' },
      destination: { position: [10, '0.1 km'], noise: '-94dBm' },
      eavesdroppers: { count: 1, position: { x: 40, y: 40 }, noise: '-90 dBm' },
      channel: { pathLoss: { exponent: 2, referenceGain: '-40 dB' } },
    };
    const [{ linkBudget, schemes }] = (
      await simulate({ ...scenario, blocks: 3000, symbolsPerBlock: 0 }, { workers: 1 })
    ).points;
    [1e-6, 1e-8, 1e-4 / 3200, 1e-4 / 2500].forEach((gain, i) =>
      expectRelative(linkBudget.links[i].gain, gain, 1e-12),
    );
    expectRelative(linkBudget.links[0].snr, 1000, 1e-12);
    expectShare(schemes.optimal.metrics.coverageRelayed, 0.95, 3000);
    const records = await blocksOf({ ...scenario, blocks: 2000 });
    expectRelative(
      mean(records.map(({ detail }) => overlap(detail.channels.h2[0], detail.channels.h2[0]))),
      1e-8,
      0.09,
    );
    expectRelative(
      records[0].detail.estimates[0].eps1,
      -0.05 * Math.log(0.05) * (1e-4 / 3200),
      1e-9,
    );
  });
});

describe('beacons', () => {
  const ecsi = { model: 'beacon', period: '5 ms', snr: '15 dB' };
  // 4,000 beacons from each of two eavesdroppers, whose errors are all but independent.
  const scenario = { blocks: 20_000, relay: { noise: 5 }, channel: { doppler: 60 }, ecsi };

  it.each([
    ['Rayleigh fading', {}],
    [
      "Jakes's fading, whose correlation turns negative",
      { channel: { doppler: 130, spectrum: 'jakes' } },
    ],
    [
      "arrays beside the destination, under Jakes's fading on correlated antennas",
      {
        channel: { doppler: 60, spectrum: 'jakes' },
        relay: { noise: 5, correlation: 0.6 },
        eavesdroppers: [{ antennas: 2, correlation: 0.7 }, { antennas: 3 }],
      },
    ],
    [
      'Rician fading on correlated antennas',
      {
        channel: { model: 'rician', kFactor: 2, doppler: 60 },
        relay: { noise: 5, correlation: 0.8 },
      },
    ],
    [
      'a design latency and an uneven period',
      { relay: { noise: 5, designLatency: '1.5 ms' }, ecsi: { ...ecsi, period: '2.5 ms' } },
    ],
  ])('tracked, keep their coverage at every age under %s', async (_, changes) => {
    const { metrics, byAge } = (await results({ ...scenario, ...changes })).optimal;
    expect(byAge.length).toBeGreaterThan(2);
    for (const each of [metrics, ...byAge])
      for (const name of ['coverageDirect', 'coverageRelayed'])
        expectShare(each[name], 0.95, 8000, name);
  });

  it('ignored, lose coverage as the closed form says', async () => {
    const { byAge } = (await results({ ...scenario, ecsi: { ...ecsi, ageing: 'ignored' } }))
      .optimal;
    const [rho, kept] = [0.964782, 10 ** 1.5 / (1 + 10 ** 1.5)];
    byAge.forEach(({ coverageDirect }, age) => {
      const variance = 1 + kept - 2 * rho ** age * kept;
      expectShare(coverageDirect, 1 - 0.05 ** ((1 - kept) / variance), 8000, `age ${age}`);
    });
  });

  it('make a late eavesdropper known, and until then its leakage counts apart', async () => {
    const late = {
      ...scenario,
      relay: BINDING,
      eavesdroppers: [{}, { arrives: '7 ms', leaves: '13 ms' }],
    };
    const states = (await blocksOf({ ...late, blocks: 16 }, false)).map(
      ({ eavesdroppers: [, { present, known }] }) => (present ? (known ? 'K' : 'u') : '.'),
    );
    expect(states.join('')).toBe('.......uuuKKK...');
    const own = (await eventsOf({ ...late, blocks: 16 })).filter(
      ({ eavesdropper }) => eavesdropper === 1,
    );
    expect(own.map(({ time, type }) => `${time} ${type}`)).toEqual([
      '0.007 eavesdropper-arrives',
      '0.01 beacon',
      '0.013 eavesdropper-leaves',
    ]);
    const { metrics, checks } = (await results({ ...late, blocks: 5000 })).optimal;
    expect(metrics.violationUnknown.low).toBeGreaterThan(5 * metrics.violationKnown.high);
    expect(checks.violationsInsideRegion).toBe(0);
  });
});

describe('design latency', () => {
  it('keeps the relay silent at first, then uses older designs within the budget', async () => {
    const scenario = { blocks: 300, channel: { doppler: 80 }, relay: BINDING };
    const prompt = await blocksOf({ ...scenario, episodeBlocks: 300 });
    const late = await blocksOf({ ...scenario, relay: { ...BINDING, designLatency: '2.5 ms' } });
    expect(late.slice(0, 4).map(({ status }) => status)).toEqual([
      'silent',
      'silent',
      'silent',
      'optimal',
    ]);
    expect(late[2]).toMatchObject({ sinr: 0, relayPower: 0, outage: false });
    expect(late.some(({ powerLimited }) => powerLimited)).toBe(true);
    late.slice(3).forEach(({ detail: { design, channels }, powerLimited }, i) => {
      expect(design.Psi).toEqual(prompt[i].detail.design.Psi);
      if (!powerLimited) expect(design.W).toEqual(prompt[i].detail.design.W);
      const rows = design.W.map((row, r) => {
        const [re, im] = row.reduce(
          ([a, b], [c, d], j) => [
            a + c * channels.h1[j][0] - d * channels.h1[j][1],
            b + c * channels.h1[j][1] + d * channels.h1[j][0],
          ],
          [0, 0],
        );
        return (
          design.sourcePower * (re * re + im * im) +
          0.001 * Math.hypot(...row.flat()) ** 2 +
          design.Psi[r][r][0]
        );
      });
      expect(3 * mean(rows)).toBeLessThanOrEqual(2 * (1 + 1e-9));
    });
  });
});

describe('warm-up', () => {
  it('is counted, but not measured', async () => {
    const { metrics, checks, histograms } = (
      await results({
        blocks: 1000,
        channel: { doppler: 0 },
        relay: { antennas: 8, noise: 1e-5, designLatency: '1 us' },
        destination: { noise: 1e-4 },
        eavesdroppers: { count: 0 },
        metrics: { waiting: (record) => record.status === 'silent' },
      })
    ).optimal;
    expect([metrics.connectionOutage.value, metrics.waiting.value, histograms.sinr.zeros]).toEqual([
      0, 0, 0,
    ]);
    expect(checks.silent).toBe(10);
  });
});

describe('time', () => {
  it('takes a Doppler shift too slow for doubles as rest', async () => {
    const [slow, rest] = await Promise.all(
      [1e-6, 0].map((doppler) => results({ blocks: 100, channel: { doppler } })),
    );
    expect(slow.optimal.metrics.sinr.value).toBeGreaterThan(1);
    expect(slow).toEqual(rest);
  });

  it('gives a sweep over arrivals one length of episode, for each value of the other keys', async () => {
    const sweep = {
      blockDuration: ['1 ms', '2 ms'],
      'eavesdroppers.1.arrives': [0, '40 ms', '100 ms'],
    };
    const { points } = await simulate({ blocks: 1, symbolsPerBlock: 0, sweep }, { workers: 1 });
    expect(points.map(({ episodeBlocks }) => episodeBlocks)).toEqual([
      200, 200, 200, 100, 100, 100,
    ]);
  });
});

it("an estimate's law ages over a latency as the channel does", async () => {
  // J₀(0.4π), from tables.
  const c = 0.642512;
  const scenario = { blocks: 2, channel: { doppler: 200 }, schemes: ['risk-limited'] };
  const [, { detail }] = await blocksOf({
    ...scenario,
    relay: { correlation: 0.5, designLatency: '1 ms' },
  });
  const [law] = detail.problem.eavesdroppers;
  expect(law.g2[1][0]).toBeCloseTo(c * detail.estimates[0].g2[1][0], 5);
  for (const variance of [law.variance1, law.variance2])
    expect(variance).toBeCloseTo(0.05 + 1 - c * c, 5);
  expect(law.covariance2[0][2]).toBeCloseTo(0.25 * (1 - c * c), 5);
});
