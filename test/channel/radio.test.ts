import besselj0 from '@stdlib/math-base-special-besselj0';
import { describe, expect, it } from 'vitest';
import { simulate } from '../../src/index.js';
import {
  blocksOf,
  channelsOf,
  energy,
  expectShare,
  mean,
  overlap,
  results,
} from '../simulation.js';
import { expectRelative } from '../support.js';

const decibels = (ratio) => 10 * Math.log10(ratio);
const pointOf = async (scenario) =>
  (await simulate({ blocks: 1, symbolsPerBlock: 0, ...scenario }, { workers: 1 })).points[0];
/** The phase of y over x. */
const phase = ([a, b], [c, d]) => Math.atan2(a * d - b * c, a * c + b * d);

describe("Jakes's fading", async () => {
  // 10 coherence times are 141 blocks.
  const [doppler, length, episodes, antennas] = [30, 282, 120, 8];
  const records = await blocksOf({
    blocks: length * episodes,
    episodeBlocks: length,
    relay: { antennas },
    channel: { doppler, spectrum: 'jakes' },
    ecsi: { variance: 1 },
    schemes: [{ use: 'power-split', share: 1 }],
  });
  const own = records.map(({ detail: { channels } }) => [...channels.h1, ...channels.h2]);
  const errors = records.map(({ detail: { channels, estimates } }) =>
    channels.g2.flatMap((row, k) =>
      row.map((entry, i) => entry.map((part, j) => part - estimates[k].g2[i][j])),
    ),
  );

  function correlation(rows, lag) {
    let [sum, power] = [0, 0];
    for (let block = 0; block < rows.length; block += 3) {
      if ((block % length) + lag >= length) continue;
      rows[block].forEach((entry, i) => {
        sum += overlap(entry, rows[block + lag][i]);
        power += overlap(entry, entry);
      });
    }
    return sum / power;
  }

  it('has the correlation J₀ over 10 coherence times, in channels and in errors', () => {
    for (let lag = 1; lag <= 141; lag += 4) {
      for (const rows of [own, errors]) {
        expect(
          Math.abs(correlation(rows, lag) - besselj0(2 * Math.PI * doppler * lag * 1e-3)),
          `lag ${lag}`,
        ).toBeLessThan(0.02);
      }
    }
  });

  it.each([0.5, 1, 1.5])("crosses the level %f as often as Rice's formula says", (level) => {
    let crossings = 0;
    for (let block = 1; block < own.length; block++) {
      if (block % length === 0) continue;
      own[block].forEach(
        (entry, i) =>
          (crossings += +(
            overlap(entry, entry) > level ** 2 &&
            overlap(own[block - 1][i], own[block - 1][i]) <= level ** 2
          )),
      );
    }
    const seconds = 2 * antennas * episodes * (length - 1) * 1e-3;
    expectRelative(
      crossings / seconds,
      Math.sqrt(2 * Math.PI) * doppler * level * Math.exp(-(level ** 2)),
      0.04,
    );
  });

  it('takes its Doppler shift from a speed and the carrier', async () => {
    const fading = (keys) => channelsOf({ blocks: 20, channel: { spectrum: 'jakes', ...keys } });
    const [moving, shifted] = [
      await fading({ speed: '36 km/h', carrier: '2.99792458 GHz' }),
      await fading({ doppler: 100 }),
    ];
    expect(moving[19].h2[1][0]).toBeCloseTo(shifted[19].h2[1][0], 9);
  });
});

describe('path loss', () => {
  const placed = (pathLoss, distance, height, carrier = '5 GHz') => ({
    protocol: 'direct',
    transmitter: { position: [0, 0, height].slice(0, height ? 3 : 2) },
    destination: { position: [distance, 0, 1.5].slice(0, height ? 3 : 2) },
    eavesdroppers: { count: 0 },
    channel: { carrier, pathLoss },
  });
  const lossOf = async (...words) =>
    -decibels((await pointOf(placed(...words))).linkBudget.links[0].gain);

  it.each([
    ['uma', true, 100, 25, 86.2362],
    ['uma', false, 1000, 25, 144.7641],
    ['umi', true, 1000, 10, 119.3114],
    ['umi', false, 100, 10, 107.9432],
    ['inh', true, 10, 3, 63.763],
    ['inh', false, 100, 3, 111.3062],
  ])(
    "is ns-3's for %s, los %s, at %i m, with or without the heights",
    async (model, los, distance, height, expected) => {
      expect(await lossOf({ model, los }, distance, height)).toBeCloseTo(expected, 3);
      expect(await lossOf({ model, los }, distance)).toBeCloseTo(expected, 3);
    },
  );

  it('of uma beyond its breakpoint and of free space follows their formulas', async () => {
    // d_BP = 800 m: 28 + 40 log 2000.138 + 20 log 5 − 9 log(800² + 23.5²).
    expect(await lossOf({ model: 'uma', los: true }, 2000, 25)).toBeCloseTo(121.763, 2);
    expect(await lossOf('free-space', 1000, 0, '1 GHz')).toBeCloseTo(92.4478, 3);
  });

  it.each([
    // Without a line of sight, at 100 m on the ground and 5 GHz, 6 m above the usual user.
    ['uma', 25, 13.54 + 39.08 * Math.log10(Math.hypot(100, 17.5)) + 20 * Math.log10(5) - 3.6],
    ['umi', 10, 22.4 + 35.3 * Math.log10(Math.hypot(100, 2.5)) + 21.3 * Math.log10(5) - 1.8],
  ])('of %s falls as the user stands higher', async (model, height, expected) => {
    const scenario = {
      ...placed({ model }, 100, height),
      destination: { position: [100, 0, 7.5] },
    };
    expect(-decibels((await pointOf(scenario)).linkBudget.links[0].gain)).toBeCloseTo(expected, 9);
  });

  it("gives way to channel.gains, and those to an eavesdropper's own", async () => {
    const { linkBudget } = await pointOf({
      ...placed({ model: 'umi' }, 100),
      channel: { gains: { h2: 2, g2: 3 } },
      eavesdroppers: { position: [0, 9], list: [{}, { gains: { g2: 5 } }] },
    });
    expect(linkBudget.links.map(({ gain }) => gain)).toEqual([2, 3, 5]);
  });

  it('has log-normal shadowing, which the errors and their regions follow', async () => {
    const scenario = {
      ...placed({ model: 'umi' }, 100),
      blocks: 4000,
      transmitter: { antennas: 1, position: [0, 0] },
      eavesdroppers: { count: 1, position: [0, 100] },
      schemes: ['power-split'],
    };
    // eps2 is the link's gain times a constant.
    const levels = (await blocksOf(scenario)).map(({ detail }) =>
      decibels(detail.estimates[0].eps2 / (-0.05 * Math.log(0.05))),
    );
    expect(Math.abs(mean(levels) + 107.9432)).toBeLessThan((4 * 7.82) / Math.sqrt(4000));
    expectRelative(
      Math.sqrt(mean(levels.map((level) => (level - mean(levels)) ** 2))),
      7.82,
      0.045,
    );
    expectShare((await results(scenario))['power-split'].metrics.coverageRelayed, 0.95, 4000);
  });

  it('puts an eavesdropper uniformly in its ring', async () => {
    const records = await blocksOf({
      blocks: 4000,
      source: { position: [-1000, 0] },
      relay: { position: [0, 0] },
      destination: { position: [0, 9] },
      eavesdroppers: { count: 1, position: { from: 10, to: 30 } },
      channel: { pathLoss: { exponent: 2, referenceGain: 1 } },
      ecsi: { model: 'ball', eps1: 1, eps2: 1 },
      schemes: ['power-split'],
    });
    // Each squared radius is one over the squared distance.
    const [squares, fromSource] = ['eps2', 'eps1'].map((key) =>
      records.map(({ detail }) => 1 / detail.estimates[0][key]),
    );
    expect(Math.min(...squares)).toBeGreaterThan(100);
    expect(Math.max(...squares)).toBeLessThan(900);
    expectShare({ value: mean(squares.map((square) => +(square < 300))) }, 0.25, 4000);
    const cosines = squares.map(
      (square, i) => (fromSource[i] - 1e6 - square) / (2000 * Math.sqrt(square)),
    );
    expectShare({ value: mean(cosines.map((cosine) => +(cosine < -0.5))) }, 1 / 3, 4000);
  });
});

describe('arrays', () => {
  it('respond to a line of sight with the phase π sin(bearing) from one antenna to the next', async () => {
    const [{ h1, h2, g1, g2 }] = await channelsOf({
      blocks: 1,
      source: { position: [-4, -3] },
      relay: { position: [0, 0] },
      destination: { position: [12, 5] },
      eavesdroppers: { count: 1, antennas: 2, position: [-4 + 24, -3 + 7] },
      channel: { model: 'rician', kFactor: 1e24, gains: { h2: 4 } },
      ecsi: { variance: 0 },
    });
    const sine = 4 / Math.hypot(20, 4);
    const steps = [
      phase(h1[1], h1[2]),
      phase(h2[0], h2[1]),
      phase(g1[0][0], g1[0][1]),
      phase(g2[0][1][0], g2[0][1][1]),
      phase(g2[0][0][2], g2[0][1][2]),
    ];
    [-3 / 5, 5 / 13, -7 / 25, sine, -sine].forEach((expected, i) =>
      expect(steps[i] / Math.PI).toBeCloseTo(expected, 9),
    );
    expect(energy(h2)).toBeCloseTo(12, 9);
  });

  it('without positions have a bearing that is uniform', async () => {
    const channels = await channelsOf({
      blocks: 3000,
      channel: { model: 'rician', kFactor: 1e24 },
    });
    expectShare(
      { value: mean(channels.map(({ h2 }) => +(phase(h2[0], h2[1]) > Math.PI / 2))) },
      1 / 3,
      3000,
    );
  });

  it('at the eavesdropper fade independently, and keep the first antenna as it was', async () => {
    const draws = (antennas) =>
      channelsOf({ blocks: 3000, ecsi: { variance: 0 }, eavesdroppers: { antennas } });
    const [one, three] = [await draws(1), await draws(3)];
    expect([three[40].h2, three[40].g1[1][0], three[40].g2[1][0]]).toEqual([
      one[40].h2,
      one[40].g1[1],
      one[40].g2[1],
    ]);
    for (const [m, j] of [
      [0, 1],
      [1, 2],
    ]) {
      expect(Math.abs(mean(three.map(({ g2 }) => overlap(g2[0][m][0], g2[0][j][0]))))).toBeLessThan(
        4 / Math.sqrt(6000),
      );
    }
    expectRelative(mean(three.map(({ g2 }) => energy(g2[0][2]))), 3, 0.045);
  });

  it.each([{ model: 'gaussian' }, { model: 'statistics' }])(
    'have regions of the stated coverage under %j',
    async (ecsi) => {
      const scenario = {
        blocks: 4000,
        relay: { correlation: 0.7 },
        eavesdroppers: [{ antennas: 4 }, {}],
        channel: { model: 'rician', kFactor: 2 },
      };
      const { metrics } = (
        await results({ ...scenario, ecsi: { ...ecsi, coverage: 0.8 }, schemes: ['power-split'] })
      )['power-split'];
      expectShare(metrics.coverageDirect, 0.8, 8000);
      expectShare(metrics.coverageRelayed, 0.8, 8000);
    },
  );
});

describe('an eavesdropper', () => {
  it('beside the destination shares its scatter, and keeps its own gain', async () => {
    const channels = await channelsOf({
      blocks: 4000,
      channel: { gains: { h2: 9, g2: 4 } },
      ecsi: { variance: 0 },
      eavesdroppers: [{ correlation: 0.8 }, {}],
    });
    const shared = (k) =>
      mean(channels.flatMap(({ h2, g2 }) => h2.map((entry, i) => overlap(entry, g2[k][i])))) / 6;
    expect(Math.abs(shared(0) - 0.8)).toBeLessThan(0.035);
    expect(Math.abs(shared(1))).toBeLessThan(0.035);
    expectRelative(mean(channels.map(({ g2 }) => energy(g2[0]))), 12, 0.04);
  });

  it('has regions that some error of a block leaves with the chance ecsi.risk', async () => {
    const records = await blocksOf(
      { blocks: 4000, ecsi: { risk: 0.3 }, schemes: ['power-split'] },
      false,
    );
    const left = records.map(
      ({ eavesdroppers }) =>
        +eavesdroppers.some((each) => !each.coveredDirect || !each.coveredRelayed),
    );
    expectShare({ value: mean(left) }, 0.3, 4000);
    const [{ detail }] = await blocksOf({
      blocks: 1,
      ecsi: { variance: 1, coverage: 1 - 2 ** -40 },
    });
    expectRelative(detail.estimates[0].eps1, 40 * Math.LN2, 1e-12);
  });
});
