import { once } from 'node:events';
import { describe, expect, it } from 'vitest';
import { design } from '../../src/index.js';
import { denseChecker } from '../design/dense-checker.js';
import { expectRelative, referenceProblems, workspace } from '../support.js';

const space = workspace();
const [first, second] = referenceProblems()
  .filter(({ id }) => id.startsWith('binding'))
  .slice(0, 2);

function answers(words, input) {
  const { status, stdout } = space.run(words, { input });
  return {
    status,
    lines: stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
  };
}

describe('design', () => {
  const expected = [first, second].map((problem) =>
    JSON.parse(JSON.stringify({ id: problem.id, ...design(problem) })),
  );
  const pretty = (value) => JSON.stringify(value, null, 2);

  it.each([
    ['JSON Lines', `${JSON.stringify(first)}\r\n\r\n${JSON.stringify(second)}`],
    ['a pretty array in UTF-16', Buffer.from(`\ufeff${pretty([first, second])}`, 'utf16le')],
    [
      'comments, trailing commas and quoted numbers',
      `/* two { */ ${pretty(first).replace(/\n}$/, ',\n} // one }')}\n${pretty(second).replace('"rate": 2', '"Rate": "2"')}`,
    ],
  ])('reads %s', (_, input) => {
    expect(answers(['design'], input)).toEqual({ status: 0, lines: expected });
  });

  it('marks bad lines, and still solves the others', () => {
    const text = JSON.stringify(first);
    const input = [
      text.slice(0, 150),
      'nonsense',
      JSON.stringify({ ...first, h2: [[1, 0]], relayNoise: -1 }),
      text.replace('{', '{"rate":3,'),
      JSON.stringify(second),
    ];
    const { status, lines } = answers(['design'], input.join('\n'));
    expect(status).toBe(2);
    expect(lines.map((line) => line.status)).toEqual([
      'invalid',
      'invalid',
      'invalid',
      'invalid',
      'optimal',
    ]);
    expect(lines[2].id).toBe(first.id);
    expect(lines[2].error).toMatch(
      /:3:\d+: h2: expected a list of 3 .*:3:\d+: relayNoise: .*got -1/,
    );
    expect(lines[3].error).toMatch(/duplicate/);
  });

  it('answers a line before the next has come', async () => {
    const { child, ended } = space.start('design');
    child.stdin.write(`${JSON.stringify(first)}\n`);
    expect(JSON.parse((await once(child.stdout, 'data'))[0])).toEqual(expected[0]);
    child.stdin.end();
    expect((await ended).status).toBe(0);
  });
});

describe('verify', () => {
  it('passes our optimum, and shows the channel that breaks a trusting design', () => {
    const designs = ['optimal', 'non-robust'].map((scheme) => design(first, scheme));
    const {
      status,
      lines: [good, bad],
    } = answers(
      ['verify'],
      designs.map((each) => JSON.stringify({ ...first, ...each })).join('\n'),
    );
    expect(status).toBe(0);
    expect(good).toMatchObject({ id: first.id, status: 'feasible' });
    expect(Math.abs(good.gap)).toBeLessThan(1e-12);
    expect(bad).toMatchObject({ status: 'infeasible', withinPower: true, withinCap: false });
    expect(bad.gap).toBeLessThan(0);
    bad.worstCaseChannels.forEach(({ g1, g2 }, k) => {
      const { noise } = first.eavesdroppers[k];
      const sinr = Math.max(
        denseChecker(first, designs[1]).sinr(g2, noise),
        (bad.sourcePower * Math.hypot(...g1) ** 2) / noise,
      );
      expectRelative(Math.log2(1 + sinr) / 2, bad.worstCaseLeakage[k], 1e-9);
    });
  });
});
