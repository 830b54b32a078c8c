import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Engine } from '../../src/engine/engine.js';

it('runs a small model in order', () => {
  const log = [];
  const engine = new Engine((event) => {
    log.push(`${engine.now} ${event}`);
    if (event === 'tick' && engine.now < 6) engine.schedule(3, 1, 'tick');
  });
  engine.schedule(0, 1, 'tick');
  engine.schedule(3, 2, 'late');
  engine.schedule(3, 0, 'early');
  engine.run();
  expect(log).toEqual(['0 tick', '3 early', '3 tick', '3 late', '6 tick']);
});

it('orders events as a stable sort by time and priority does', () => {
  const property = fc.property(
    fc.array(fc.tuple(fc.nat(8), fc.nat(3)), { maxLength: 200 }),
    (events) => {
      const log = [];
      const engine = new Engine((event) => log.push(event));
      events.forEach(([time, priority], i) => engine.schedule(time, priority, i));
      engine.run();
      expect(log).toEqual(
        [...events.keys()].sort(
          (a, b) => events[a][0] - events[b][0] || events[a][1] - events[b][1],
        ),
      );
    },
  );
  fc.assert(property, { seed: 1 });
});

it('refuses the past and fractions of a tick', () => {
  for (const delay of [-1, 0.5, NaN])
    expect(() => new Engine(() => {}).schedule(delay, 0, 'x')).toThrow(RangeError);
});
