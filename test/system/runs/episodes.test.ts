import { existsSync, readFileSync, statSync, truncateSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { workspace } from '../../support.js';
import { words } from '../folders.js';

const space = workspace();
const FILES = ['summary.json', 'records/point-0.f64', 'trace.jsonl', 'checkpoints/point-0.json'];
const contents = (folder) => FILES.map((file) => readFileSync(space.path(folder, file), 'latin1'));
const point = (folder) => space.json(folder, 'summary.json').points[0];
const slowly = { env: { ...process.env, PAUSE: '30' } };

beforeAll(() => {
  // Everything that carries a state from block to block. PAUSE makes an episode last for seconds.
  space.write(
    'study.mjs',
    `import { design } from 'hushlink';
    const pause = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, Number(process.env.PAUSE ?? 0));
    const mine = (problem, { random }) => (pause(), design({ ...problem, relayPowerMax: 1 + random.uniform() }));
    export default {
      blocks: 230, episodeBlocks: 100, symbolsPerBlock: 50,
      relay: { noise: 0.001, designLatency: '1.5 ms' },
      channel: { doppler: '20 Hz' },
      ecsi: { model: 'beacon', period: '7 ms' },
      eavesdroppers: [{}, { arrives: '12 ms', leaves: '60 ms' }],
      schemes: [mine],
      metrics: { coin: (_, { random }) => random.uniform() },
    };`,
  );
  space.ok(...words('study.mjs', 'whole'));
});

describe('an episode that outlasts the time', () => {
  it('gains blocks on every resume, and ends with the bytes of an unbroken run', () => {
    const brief = ['--max-time', '1ms', '--workers', '2'];
    let before = 0;
    for (const command of [words('study.mjs', 'cut'), ['resume', 'cut'], ['resume', 'cut']]) {
      expect(space.run([...command, ...brief], slowly).status).toBe(0);
      expect(point('cut').blocks).toBeGreaterThan(before);
      before = point('cut').blocks;
    }
    expect(before).toBeLessThan(100);

    space.ok(...words('study.mjs', 'short', '--set', `blocks=${before}`));
    expect(point('cut').schemes).toEqual(point('short').schemes);
    space.ok('resume', 'cut');
    expect(contents('cut')).toEqual(contents('whole'));
    expect(existsSync(space.path('cut/trace-parts'))).toBe(false);
  });

  it('is kept for every worker, and is done again if its rows were lost', () => {
    const brief = ['--workers', '3', '--max-time', '1ms'];
    space.run(words('study.mjs', 'wide', ...brief), slowly);
    const underway = () => space.json('wide/checkpoints/point-0.json').state.underway ?? {};
    for (let i = 0; i < 5 && Object.keys(underway()).length < 2; i++)
      space.run(['resume', 'wide', ...brief], slowly);
    expect(Object.keys(underway()).length).toBeGreaterThan(1);
    const rows = space.path('wide/records/point-0.f64');
    truncateSync(rows, statSync(rows).size - 8);
    space.ok('resume', 'wide');
    expect(contents('wide')).toEqual(contents('whole'));
  });
});
