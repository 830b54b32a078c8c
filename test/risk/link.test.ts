import { expect, test } from 'vitest';
import { simulate } from '../../src/index.js';
import { BINDING, blocksOf, mean, results } from '../simulation.js';
import { expectRelative } from '../support.js';
import { expectRiskAsCounted } from './counted.js';

const limited = (risk) => [{ use: 'risk-limited', risk }];
const moving = { model: 'rayleigh', doppler: 30 };

test.each([
  [0.95, 9.48e-3],
  [1 - 1e-8, 9.4e-10],
])(
  "2,000 blocks give the quick start's risk at a coverage of %d to two percent",
  async (coverage, expected) => {
    const { optimal } = await results({
      blocks: 2000,
      exactRisk: true,
      relay: BINDING,
      ecsi: { coverage },
      schemes: ['optimal'],
    });
    const { value, low, high } = optimal.metrics.risk;
    expectRelative(value, expected, 0.02);
    expect((high - low) / 2).toBeLessThan(0.02 * value);
  },
);

test('a stop rule on the risk ends a run in which nothing could be counted', async () => {
  const stop = { metric: 'risk', relative: 0.02 };
  const scenario = {
    blocks: 1e6,
    symbolsPerBlock: 0,
    relay: BINDING,
    ecsi: { coverage: 1 - 1e-8 },
    schemes: ['optimal'],
    stop,
  };
  const [point] = (await simulate(scenario, { workers: 1 })).points;
  const { risk, violation } = point.schemes.optimal.metrics;
  expect(point.blocks).toBeLessThan(3000);
  expect(violation.value).toBe(0);
  expect((risk.high - risk.low) / 2).toBeLessThanOrEqual(0.02 * risk.value);
  expectRelative(risk.value, 9.4e-10, 0.04);
});

test('a design that rests on the true channels has its outcome as its risk', async () => {
  const records = await blocksOf(
    {
      blocks: 100,
      exactRisk: true,
      relay: BINDING,
      eavesdroppers: { combining: 'mrc' },
      schemes: ['perfect-csi'],
    },
    false,
  );
  expect(records.map(({ risk }) => risk)).toEqual(records.map(({ violation }) => +violation));
  expect(records.some(({ risk }) => risk === 1)).toBe(true);
});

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

test('risk-limited keeps one in a trillion in watts, and beats regions with that guarantee', async () => {
  const { optimal, 'risk-limited': best } = await results({
    blocks: 100,
    source: { power: '30 dBm' },
    relay: { power: '33 dBm', noise: '0 dBm' },
    ecsi: { risk: 1e-12 },
    schemes: ['optimal', ...limited(1e-12)],
  });
  expect(best.metrics.risk.value).toBeLessThanOrEqual(1e-12);
  expect(best.metrics.risk.value).toBeGreaterThan(0.9e-12);
  expect(optimal.metrics.risk.value).toBeLessThan(0.1e-12);
  expect(best.metrics.sinr.value).toBeGreaterThan(1.2 * optimal.metrics.sinr.value);
});
