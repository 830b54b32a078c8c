import { expect, it } from 'vitest';
import { summaryArrays, summaryCsv } from '../../src/report/export/summary.js';
import { schemeNames } from '../../src/report/lookup.js';
import { point, POWER, result, skipped, summary, sweep } from './summaries.js';

const made = sweep([POWER], (dBm) =>
  dBm === 20
    ? skipped('why')
    : point({ optimal: result({ sinr: dBm, end: 1, xEnd: 2, '2 b': 3 }) }),
);
const arrays = (forMatlab) =>
  Object.fromEntries(
    summaryArrays(made, forMatlab).map((each) => [each.name, each.values ?? [...each.read(0, 3)]]),
  );

it('gives each swept key its unit, and its values as they were typed', () => {
  const lines = [...summaryCsv(made)].join('').split('\n');
  expect(lines.slice(0, 2)).toEqual([
    'scenario,point,relay.power,blocks,stopReason,scheme,metric,value,low,high,unit,relay.power.unit,relay.power (dBm)',
    'made,0,0.01,1000,blocks,optimal,sinr,10,9,11,linear,W,10',
  ]);
  expect(lines).toContain('made,1,0.1,0,skipped,,,,,,,W,20');
  expect(arrays(true)).toMatchObject({
    relay_power: [0.01, 0.1, 1],
    relay_power_unit: ['W'],
    relay_power_dBm: [10, 20, 30],
    sinr: [10, NaN, 30],
    zStdEavesdropper: [0.99, NaN, 0.99],
  });
});

it('makes names that MATLAB takes', () => {
  expect(arrays(true)).toMatchObject({ xEnd: [1, NaN, 1], xEnd_2: [2, NaN, 2], x2_b: [3, NaN, 3] });
  expect(arrays(true)).not.toHaveProperty('end');
  expect(arrays(false).end).toEqual([1, NaN, 1]);
});

it('keeps the order of schemes whose names are numbers, which records count by', () => {
  const schemes = ['optimal', { use: 'power-split', name: '10' }, { name: '2' }];
  const numbered = summary(point({ optimal: result(), 10: result(), 2: result() }), {
    scenario: { schemes },
  });
  expect(schemeNames(numbered)).toEqual(['optimal', '10', '2']);
});
