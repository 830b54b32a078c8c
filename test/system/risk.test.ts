import { describe, expect, test } from 'vitest';
import { expectRiskAsCounted } from '../risk/counted.js';
import { BINDING, blocksOf, mean } from '../simulation.js';

const relay = BINDING;
const channel = { model: 'rayleigh', doppler: 40 };
const rician = { ...channel, model: 'rician', kFactor: 2 };
const correlated = { ...relay, correlation: 0.8 };

// Small regions, and for statistics a plain beam under noise, make leaks common enough to count.
const KNOWLEDGE = {
  gaussian: { ecsi: { model: 'gaussian', coverage: 0.5 } },
  'normalised gaussian': {
    ecsi: { model: 'gaussian', coverage: 0.5, variance: 0.1, normalised: true },
  },
  beacon: { ecsi: { model: 'beacon', coverage: 0.5, period: '5 ms', snr: 20 } },
  'beacon whose age is ignored': { ecsi: { model: 'beacon', ageing: 'ignored', period: '5 ms' } },
  statistics: {
    ecsi: { model: 'statistics' },
    source: { power: 0.05 },
    destination: { noise: 0.001 },
    schemes: [{ use: 'power-split', share: 0.6 }],
    secrecyTarget: 1,
  },
};

const SETTINGS = {
  'correlated antennas and a line of sight': { relay: correlated, channel: rician },
  'latency and correlated antennas': { relay: { ...correlated, designLatency: '2 ms' } },
  "latency past the first zero of Jakes' correlation": {
    relay: { ...relay, designLatency: '3 ms' },
    channel: { ...rician, doppler: 150, spectrum: 'jakes' },
  },
  'an eavesdropper that comes and goes': {
    relay: { ...relay, designLatency: '1 ms' },
    eavesdroppers: [{}, { arrives: '12 ms', leaves: '30 ms' }],
  },
  'eavesdroppers correlated with the destination': { eavesdroppers: { correlation: 0.7 } },
  'errors on h1 and h2': { csi: { variance: 0.02 } },
  mrc: { eavesdroppers: { combining: 'mrc' }, blocks: 1500 },
  decode: { protocol: 'decode' },
  direct: {
    protocol: 'direct',
    relay: { correlation: 0.5 },
    source: {},
    destination: {},
    secrecyTarget: 2,
  },
};

describe.each(Object.keys(KNOWLEDGE))('the exact risk agrees with the count under %s', (model) => {
  test.each(Object.keys(SETTINGS))('with %s', async (setting) => {
    const common = { blocks: 4500, relay, channel, schemes: ['optimal'] };
    await expectRiskAsCounted({ ...common, ...KNOWLEDGE[model], ...SETTINGS[setting] });
  });
});

const limited = (risk) => [{ use: 'risk-limited', risk }];
const moving = { ...channel, doppler: 30 };

test.each([
  [
    'statistics',
    {
      ecsi: 'statistics',
      relay: { ...BINDING, correlation: 0.6 },
      destination: { noise: 0.001 },
      secrecyTarget: 0.7,
    },
  ],
  ['beacon', { ecsi: { model: 'beacon', period: '5 ms' }, channel: moving, protocol: 'decode' }],
])('risk-limited leaks as often as it may with %s', async (_, scenario) => {
  const records = await expectRiskAsCounted({
    blocks: 900,
    relay: BINDING,
    schemes: limited(0.1),
    ...scenario,
  });
  const risks = records.map(({ risk }) => risk);
  expect(Math.max(...risks)).toBeLessThanOrEqual(0.1);
  expect(mean(risks)).toBeGreaterThan(0.09);
});

test.each([
  ['csi', { csi: { variance: 0.05 } }],
  ['latency', { relay: { ...BINDING, designLatency: '2 ms' }, channel: moving }],
])("with %s, risk-limited gives a tenth of its risk to h1's region", async (_, scenario) => {
  const all = await blocksOf(
    { blocks: 600, relay: BINDING, schemes: limited(0.2), ...scenario },
    false,
  );
  const records = all.filter(({ status }) => status !== 'silent');
  const inside = records.filter(({ coveredFirstHop }) => coveredFirstHop).map(({ risk }) => risk);
  expect(Math.max(...inside)).toBeLessThanOrEqual(0.18);
  expect(Math.max(...inside)).toBeGreaterThan(0.15);
  expect(inside.length).toBeLessThan(records.length);
  expect(inside.length).toBeGreaterThan(0.95 * records.length);
  expect(mean(records.map(({ risk }) => risk))).toBeLessThan(0.2);
});
