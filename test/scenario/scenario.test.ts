import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parse, stringify } from 'yaml';
import { InputError } from '../../src/formats/input-error.js';
import { toStudy } from '../../src/scenario/files/load.js';
import { expectRelative, root } from '../support.js';
import { loader } from './loader.js';

const { load, settingsOf, refusal } = loader();
const shipped = readdirSync(join(root, 'scenarios'), { recursive: true })
  .filter((name) => name.endsWith('.yaml'))
  .map((name) => join(root, 'scenarios', name));

describe('a scenario', () => {
  it("is the paper's experiment when it is empty", async () => {
    expect(await settingsOf('')).toMatchObject({
      name: 'study',
      seed: 1,
      blocks: 10000,
      symbolsPerBlock: 1000,
      kappa: 1,
      source: { power: 1, rate: 2 },
      relay: { antennas: 3, power: 2, noise: 0.05 },
      destination: { noise: 0.05 },
      eavesdroppers: { count: 2, list: [{ noise: 0.01 }, { noise: 0.01 }] },
      channel: { model: 'rayleigh' },
      ecsi: { model: 'gaussian', variance: 0.05, coverage: 0.95, radii: 'exact' },
      schemes: ['optimal'],
    });
  });

  const plain = 'blocks: 1000000\nrelay: { noise: 0.001 }\nschemes: [non-robust]\n';
  it.each([
    [
      'exponents and quotes',
      'blocks: 1e6\nrelay: { noise: "1e-3" }\nschemes: non-robust',
      'study.yaml',
    ],
    [
      'underscores and letter case',
      'Blocks: 1_000_000\nRELAY:\n  Noise: 0dBm\nSchemes: [Non_Robust]',
      'study.yaml',
    ],
    [
      'UTF-16 and CRLF',
      Buffer.from(`\ufeff${plain.replaceAll('\n', '\r\n')}`, 'utf16le'),
      'study.yaml',
    ],
    [
      'JSON with comments',
      '// a study\n{ "blocks": 1e6, /* quiet */ "relay": { "noise": "1 mW", }, "schemes": ["non-robust",], }',
      'study.json',
    ],
    [
      'a script',
      "const blocks: number = 1e6;\nexport default { blocks, relay: { noise: 1e-3 }, schemes: ['non-robust'] };",
      'study.ts',
    ],
    [
      'CommonJS',
      "module.exports = { blocks: 1e6, relay: { noise: 1e-3 }, schemes: ['non-robust'] };",
      'study.cjs',
    ],
  ])('means the same with %s', async (_, text, name) => {
    expect(await settingsOf(text, [], name)).toEqual(await settingsOf(plain));
  });

  it('gets all its errors at once, with line and column', async () => {
    const lines = (
      await refusal(
        'blocks: many\nrelay:\n  antenas: 4\n  power: 3 ms\nseed: 1\nSeed: 2\nsweep:\n  relay.nose: [1]\n',
      )
    ).split('\n');
    expect(lines[0]).toMatch(/^study.yaml:1:9: blocks: expected a whole number.*got "many"/);
    expect(lines[1]).toMatch(/^study.yaml:3:3: .*Did you mean relay.antennas\?/);
    expect(lines[2]).toMatch(/^study.yaml:4:10: relay.power: expected a power.*which is a time/);
    expect(lines[3]).toMatch(/^study.yaml:6:1: .*duplicate/);
    expect(lines.at(-1)).toMatch(/^study.yaml:8:3: .*Did you mean relay.noise\?/);
  });

  const runaway = [
    'a0: &a0 [x, x, x, x, x, x, x, x, x]',
    ...Array.from({ length: 12 }, (_, i) => `a${i + 1}: &a${i + 1} [${Array(9).fill(`*a${i}`)}]`),
  ];
  it.each(
    [
      ['relay: { antennas: 257 }', /256/],
      ['eavesdroppers: { count: 65 }', /64/],
      ['relay: { antennas: 25 }\neavesdroppers: { count: 24 }', /at most 24/],
      ['symbolsPerBlock: 100000001', /1e8/],
      ['blocks: 1.1e12', /1e12/],
      ['sweep: { seed: { from: 0, to: 1e15, step: 1 } }', /10000 sweep points/],
      [
        'sweep: { seed: { from: 0, to: 100, step: 1 }, blocks: { from: 1, to: 100, step: 1 } }',
        /10000 sweep points/,
      ],
      ['#'.repeat(2 ** 20 + 1), /1 MiB/],
      [runaway.join('\n'), /aliases/],
      ['a: &a [*a]', /aliases/],
      ['relay: { antennas: 9 }\nschemes: [bilevel]', /8 antennas/],
      ['ecsi: { model: worst-case }\nschemes: [perfect-csi]', /perfect-csi/],
      ['ecsi: { eps1: 0.3 }', /ball or worst-case/],
      ['relay: { noise: "0,05" }', /decimal point/],
      ['relay: { power: 3 dB }', /which is a gain/],
      ['relay: { power: 1 MW }', /units are W/],
      ['relay: { position: [1, 2] }', /source: expected a position/],
      [
        'symbolsPerBlock: 0\nstop: { metric: sinrMeasured, relative: 0.1 }',
        /metric that this scenario measures/,
      ],
      ['sweep: { relay.power: { from: 0, to: 30 dBm, step: 5 } }', /both from and to/],
    ].map(([text, message]) => [text.slice(0, 50), text, message]),
  )('is refused for %j', async (_, text, message) => {
    expect(await refusal(text)).toMatch(message);
  });

  it('ends in a study or a clear error however it is damaged', async () => {
    const text = readFileSync(join(root, 'scenarios/moved-eavesdropper.yaml'), 'utf8');
    const edit = fc.tuple(
      fc.nat(text.length),
      fc.nat(12),
      fc.constantFrom('', '\n', ':', '[', '{', '}', '- ', '*', '&', '"', ' null', ' 0', '.', '!'),
    );
    const property = fc.asyncProperty(
      fc.array(edit, { minLength: 1, maxLength: 3 }),
      async (edits) => {
        const damaged = edits.reduce(
          (current, [at, length, insert]) =>
            current.slice(0, at) + insert + current.slice(at + length),
          text,
        );
        const outcome = await load(damaged).catch((error) => error);
        expect(outcome instanceof InputError ? outcome.message : 'study.yaml:1:1', damaged).toMatch(
          /study\.yaml:\d+:\d+/,
        );
        expect(outcome instanceof InputError || outcome.points?.length > 0, damaged).toBe(true);
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 400 });
  });
});

describe('units, overrides and sweeps', () => {
  it('convert as people type them', async () => {
    const settings = await settingsOf(
      'source: { power: 30 dBm }\nrelay: { power: 200 mW, designLatency: 500 us }\nchannel: { doppler: 1.5 kHz }',
      ['relay.noise=−94dbm', 'ecsi.variance=-10 dB'],
    );
    expect(settings).toMatchObject({
      source: { power: 1 },
      relay: { power: 0.2, designLatency: 0.0005 },
      channel: { doppler: 1500 },
      ecsi: { variance: 0.1 },
    });
    expectRelative(settings.relay.noise, 3.981071705535e-13, 1e-12);
  });

  it('step in the typed unit, with the last key fastest', async () => {
    const { axes, points } = await load(
      'sweep:\n  relay.power: { from: 20 dBm, to: 40 dBm, step: 10 dB }\n  ecsi.variance: { from: 0.1, to: 0.3, step: 0.1 }',
    );
    expect(axes).toEqual([
      {
        key: 'relay.power',
        label: 'Relay power',
        baseUnit: 'W',
        unit: 'dBm',
        values: [20, 30, 40],
      },
      {
        key: 'ecsi.variance',
        label: 'Error variance',
        baseUnit: '',
        unit: '',
        values: [0.1, 0.2, 0.3],
      },
    ]);
    expect(points.slice(2, 4).map(({ parameters }) => Object.values(parameters))).toEqual([
      [0.1, 0.3],
      [1, 0.1],
    ]);
  });

  it('reach one eavesdropper, fix a swept key and switch a model', async () => {
    const text =
      'eavesdroppers: [{ noise: 1 }, { noise: 2 }]\necsi: { variance: 0.2 }\nsweep: { seed: [1, 2] }';
    const { points } = await load(text, [
      'eavesdroppers.1.noise=5',
      'eavesdroppers.combining=MRC',
      'seed=7',
      'ecsi.model=ball',
    ]);
    expect(points).toHaveLength(1);
    expect(points[0].settings).toMatchObject({
      seed: 7,
      eavesdroppers: { combining: 'mrc', list: [{ noise: 1 }, { noise: 5 }] },
    });
    expect(points[0].settings.ecsi).toEqual({
      model: 'ball',
      eps1: 0.1,
      eps2: 0.1,
      normalised: false,
    });
    expect(await refusal(text, ['relay.nois=1'])).toMatch(
      /^--set relay.nois: .*Did you mean relay.noise/,
    );
  });

  const tricky = [
    { ecsi: { model: 'beacon' }, sweep: { blockDuration: ['1 ms', '2 ms'] } },
    { ecsi: { variance: 0.3, eps1: 0.2 }, sweep: { 'ecsi.model': ['gaussian', 'ball'] } },
    { channel: { kFactor: 3 }, sweep: { 'channel.model': ['rayleigh', 'rician'] } },
    {
      eavesdroppers: { doppler: 5 },
      sweep: { 'eavesdroppers.count': [1, 3], 'eavesdroppers.noise': [1, 2] },
    },
    { eavesdroppers: { count: 3 }, sweep: { 'eavesdroppers.1.noise': [1, 2] } },
    { sweep: { 'eavesdroppers.0.noise': [1, 2] } },
    {
      sweep: {
        eavesdroppers: [[{}], [{}, { noise: 1 }, {}]],
        ecsi: [{ model: 'ball' }, { variance: 1 }],
      },
    },
    { channel: { model: 'rician' }, sweep: { 'channel.kFactor': ['0 dB', '10 dB'] } },
    { stop: { metric: 'SINR' }, sweep: { 'stop.relative': [0.1, 0.2] } },
  ];
  it.each([...shipped, ...tricky].map((each) => [each]))(
    'the resolved form of %j loads to the same points',
    async (scenario) => {
      const study = await toStudy(scenario);
      const again = await load(stringify(study.scenario));
      expect(again.points).toEqual(study.points);
      expect(again.axes).toEqual(study.axes);
    },
  );

  it('leave the other eavesdroppers in place when one is set by its number', async () => {
    expect((await settingsOf('', ['eavesdroppers.0.noise=3'])).eavesdroppers.list).toMatchObject([
      { noise: 3 },
      { noise: 0.01 },
    ]);
  });
});

describe('the JSON Schema', () => {
  const stored = JSON.parse(readFileSync(join(root, 'docs/scenario.schema.json'), 'utf8'));

  it('accepts the shipped scenarios, and no unknown key', () => {
    const validate = new Ajv({ strict: false }).compile(stored);
    for (const file of shipped)
      expect(validate(parse(readFileSync(file, 'utf8'))), file).toBe(true);
    expect(validate({ relay: { antenas: 3 } })).toBe(false);
    expect(validate({ eavesdroppers: [{ nose: 3 }] })).toBe(false);
  });
});
