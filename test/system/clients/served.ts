import { expectRelative } from '../../support.js';

/** The example schemes do what `power-split` does, so on the same channels they must measure the same. */
export function expectLikePowerSplit(space, command) {
  space.write('served.json', {
    blocks: 8,
    symbolsPerBlock: 0,
    relay: { noise: 1e-16 },
    schemes: ['power-split', { name: 'served', command }],
    sweep: { 'relay.antennas': [2, 3] },
  });
  space.ok(
    'run',
    'served.json',
    '--out',
    'served',
    '--allow-commands',
    '--workers',
    '1',
    '--no-report',
  );
  for (const { schemes } of space.json('served/summary.json').points) {
    for (const metric of ['sinr', 'leakage']) {
      expectRelative(
        schemes.served.metrics[metric].value,
        schemes['power-split'].metrics[metric].value,
        1e-9,
      );
    }
  }
}
