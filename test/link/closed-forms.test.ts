// The whole simulator against formulas from the literature. docs/validation.md cites them.
import { describe, expect, it } from 'vitest';
import { blocksOf, energy, expectShare, results } from '../simulation.js';

const blocks = 20_000;
/** At the rate 1, two slots need the SINR 3. */
const alone = {
  blocks,
  source: { rate: 1 },
  destination: { snr: 10 },
  eavesdroppers: { count: 0 },
};
const outageOf = async (scenario) =>
  (await results({ ...alone, ...scenario })).optimal.metrics.connectionOutage;

/** K₁(z) = ∫ e^(−z cosh t) cosh t dt over t > 0, by the trapezoid rule. */
function besselK1(z) {
  let sum = Math.exp(-z) / 2;
  for (let t = 0.05; t < 12; t += 0.05) sum += Math.exp(-z * Math.cosh(t)) * Math.cosh(t);
  return 0.05 * sum;
}

describe('connection outage', () => {
  it('of an amplifying relay with one antenna', async () => {
    const z = 2 * Math.sqrt((3 * 4) / (40 * 10));
    const expected = 1 - z * besselK1(z) * Math.exp(-3 * (1 / 40 + 1 / 10));
    expectShare(await outageOf({ relay: { antennas: 1, snr: 40 } }), expected, blocks);
  });

  it.each([0.5946916, 0.1255905, 0.01347712, 0.0009698083].map((value, i) => [i + 1, value]))(
    'of one with %i antennas',
    async (antennas, expected) =>
      expectShare(
        await outageOf({ blocks: 2 * blocks, relay: { antennas, snr: 10 } }),
        expected,
        2 * blocks,
      ),
  );

  it('of a decoding relay', async () => {
    const outage = await outageOf({ protocol: 'decode', relay: { antennas: 1, snr: 40 } });
    expectShare(outage, 1 - Math.exp(-3 * (1 / 40 + 1 / 10)), blocks);
  });
});

describe('a direct link', () => {
  const direct = { blocks, protocol: 'direct', ecsi: { model: 'statistics' } };

  it.each([
    { model: 'statistics' },
    { variance: 0.4, normalised: true },
    { model: 'ball', eps2: 0.8, normalised: true },
  ])('has the secrecy outage and the intercept of a wiretap channel, with %j', async (ecsi) => {
    const [m, w, target] = [30, 2, 1.5];
    const { metrics } = (
      await results({
        ...direct,
        ecsi,
        secrecyTarget: target,
        transmitter: { antennas: 1 },
        destination: { snr: m },
        eavesdroppers: { count: 1, snr: w },
        schemes: [{ use: 'power-split', share: 1 }],
      })
    )['power-split'];
    expectShare(
      metrics.secrecyOutage,
      1 - (m / (m + 2 ** target * w)) * Math.exp(-(2 ** target - 1) / m),
      blocks,
    );
    expectShare(metrics.intercept, w / (m + w), blocks);
  });

  it("under power-split gives an eavesdropper's SINR as an exponential over a gamma", async () => {
    const [y, share, antennas, snr] = [2 ** 2 - 1, 0.7, 4, 20];
    const scenario = {
      ...direct,
      exactRisk: true,
      relay: { antennas },
      eavesdroppers: { count: 1, snr },
    };
    const { metrics } = (await results({ ...scenario, schemes: [{ use: 'power-split', share }] }))[
      'power-split'
    ];
    const expected =
      Math.exp(-y / (share * snr)) *
      (1 + (y * (1 - share)) / (share * (antennas - 1))) ** (1 - antennas);
    expectShare(metrics.violation, expected, blocks);
    expect(metrics.risk.value).toBeCloseTo(expected, 7);
    expect(metrics.noiseShare.value).toBeCloseTo(1 - share, 12);
  });

  it('under secrecy-rate reaches the secrecy capacity against a known array', async () => {
    const records = await blocksOf({
      blocks: 60,
      protocol: 'direct',
      relay: { antennas: 2, power: 2 },
      destination: { noise: 0.1 },
      eavesdroppers: { count: 1, antennas: 3, noise: 0.5 },
      ecsi: { variance: 0 },
      schemes: ['secrecy-rate'],
    });
    /** I + weight · Σ v vᴴ, as its diagonal and the entry above it. */
    const pencil = (rows, weight) => {
      const sum = (term) => weight * rows.reduce((total, row) => total + term(...row), 0);
      return [
        1 + sum((x) => energy(x)),
        1 + sum((_, y) => energy(y)),
        sum(([a, b], [c, d]) => a * c + b * d),
        sum(([a, b], [c, d]) => b * c - a * d),
      ];
    };
    for (const { detail, sinr, leakage } of records) {
      const [a, b] = [pencil([detail.channels.h2], 20), pencil(detail.channels.g2[0], 4)];
      // det(A − λB) = 0
      const determinant = ([first, second, re, im]) => first * second - re * re - im * im;
      const middle = (a[0] * b[1] + a[1] * b[0]) / 2 - a[2] * b[2] - a[3] * b[3];
      const largest =
        (middle + Math.sqrt(middle ** 2 - determinant(a) * determinant(b))) / determinant(b);
      const shortfall =
        Math.max(0, Math.log2(largest)) - Math.max(0, Math.log2(1 + sinr) - leakage);
      expect(shortfall).toBeGreaterThan(-1e-9);
      expect(shortfall).toBeLessThan(1e-3);
    }
  });
});
