// The exact chances of a run's blocks, held against what happened in them.
import { expect } from 'vitest';
import { blocksOf, mean } from '../simulation.js';

const BATCHES = 30;

/** Blocks near in time are not independent, so the error comes from the means of long batches. */
function expectUnbiased(records, happened, chance, label) {
  const size = Math.floor(records.length / BATCHES);
  const gaps = Array.from({ length: BATCHES }, (_, i) =>
    mean(
      records.slice(i * size, (i + 1) * size).map((record) => happened(record) - chance(record)),
    ),
  );
  const gap = mean(gaps);
  const error = Math.sqrt(mean(gaps.map((each) => (each - gap) ** 2)) / (BATCHES - 1));
  const rate = mean(records.map(chance));
  expect(Math.min(rate, 1 - rate), `${label} is too rare or too common to count`).toBeGreaterThan(
    0.01,
  );
  expect(Math.abs(gap / error), `${label}: ${rate + gap} counted, ${rate} exact`).toBeLessThan(4);
}

/** Returns the blocks that had a design. */
export async function expectRiskAsCounted(scenario) {
  const all = await blocksOf({ exactRisk: true, secrecyTarget: 0.5, ...scenario }, false);
  const records = all.filter(({ status }) => status !== 'silent');
  const slots = scenario.protocol === 'direct' ? 1 : 2;
  const isOutage = ({ sinr, leakage }) =>
    Math.log2(1 + sinr) / slots - leakage < (scenario.secrecyTarget ?? 0.5);
  expectUnbiased(
    records,
    (record) => record.violation,
    (record) => record.risk,
    'violation',
  );
  expectUnbiased(records, isOutage, (record) => record.secrecyOutageRisk, 'secrecy outage');
  return records;
}
