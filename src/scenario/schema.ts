/** Every key of a scenario, with what it may hold. Defaults are in defaults.ts. */
import type * as z from 'zod';
import type { CustomChannelSettings } from '../channel/settings.js';
import { CHANNEL_NAMES, type ChannelName } from '../channel/table.js';
import { MAX_ANTENNAS, MAX_EAVESDROPPERS } from '../kernels/limits.js';
import { SCHEME_NAMES, type SchemeName } from '../design/schemes/list.js';
import { isRecord, looseKey } from '../formats/wording.js';
import { BITS_PER_SYMBOL, type Modulation } from '../kernels/modulation.js';
import { COMBININGS, type CustomScheme } from '../link/settings.js';
import { METRICS } from '../measure/metric-names.js';
import {
  choice,
  field,
  flag,
  list,
  matchName,
  quantity,
  Refusal,
  section,
  text,
  whole,
} from './fields.js';
import type { CustomMetric } from './study.js';

type Field = z.ZodType<number>;

const within = (least: number, most: number) => (value: number) => value >= least && value <= most;
const power = (description: string): Field =>
  quantity(
    description,
    'power',
    'a power from 1e-30 to 1e30 W, such as 0.2, 200 mW or 23 dBm',
    within(1e-30, 1e30),
  );
const gain = (description: string, least = 1e-30): Field =>
  quantity(
    description,
    'gain',
    `a ratio from ${least} to 1e30, such as 0.5 or -3 dB`,
    within(least, 1e30),
  );
const time = (description: string, least: number): Field =>
  quantity(description, 'time', `a time from ${least} to 1e9 s, such as 2 ms`, within(least, 1e9));
const doppler = (description: string): Field =>
  quantity(
    description,
    'frequency',
    'a frequency from 0 to 1e12 Hz, such as 30 Hz',
    within(0, 1e12),
  );
const coordinate = (description: string): Field =>
  quantity(description, 'distance', 'a distance such as 25 m', within(-1e12, 1e12));
const positive = (description: string): Field =>
  quantity(description, 'share', 'a number above 0', (value) => value > 0);

const position = section(
  'Where the node stands, as [x, y] or { x, y }.',
  { x: coordinate('Metres.'), y: coordinate('Metres. Default 0.') },
  (value) =>
    Array.isArray(value) && value.length === 2
      ? { x: value[0] as unknown, y: value[1] as unknown }
      : value,
);

const eavesdropperGains = {
  g1: gain('Mean power gain from the source.'),
  g2: gain('Mean power gain from each relay antenna.'),
};

const eavesdropper = {
  noise: power('Noise variance. Default 0.01.'),
  doppler: doppler("Overrides channel.doppler on this eavesdropper's links."),
  position,
  gains: section('Overrides channel.gains and path loss.', eavesdropperGains),
  arrives: time('When it starts to listen, from the start of each episode.', 0),
  leaves: time('When it stops listening.', 0),
};

const scheme = field(
  `one of ${SCHEME_NAMES.join(', ')}, or in a script { name, design }`,
  { enum: SCHEME_NAMES },
  (value): SchemeName | CustomScheme | Refusal => {
    if (typeof value === 'string') return matchName(value, SCHEME_NAMES);
    const { name, design } =
      typeof value === 'function'
        ? { name: value.name, design: value }
        : isRecord(value)
          ? value
          : { name: 0, design: 0 };
    if (typeof design !== 'function') return new Refusal();
    if (typeof name !== 'string' || name === '' || name.length > 200 || name === '__proto__') {
      return new Refusal(' with no name of 1 to 200 characters');
    }
    if (SCHEME_NAMES.some((taken) => taken === name))
      return new Refusal(` named like the built-in ${name}`);
    return { name, design: design.bind(value) as CustomScheme['design'] };
  },
);

const metrics = field(
  'names with a function each, in a script',
  { description: 'Custom metrics, in a script.' },
  (value) => {
    if (!isRecord(value) || !Object.values(value).every((each) => typeof each === 'function'))
      return new Refusal();
    const taken = Object.keys(value).find((name) => name in METRICS || name === '');
    return taken === undefined
      ? (value as Record<string, CustomMetric>)
      : new Refusal(`. The name "${taken}" is taken`);
  },
);

const channel = section(
  'The true channels.',
  {
    model: choice('Default rayleigh.', ['rayleigh', 'rician', 'file', 'custom']),
    kFactor: gain('Rician: line-of-sight power over scattered power.', 0),
    doppler: doppler(
      'Gauss–Markov fading with this Doppler shift. Without it, blocks are independent.',
    ),
    pathLoss: section('Log-distance path loss between positions.', {
      exponent: quantity('Default 3.', 'number', 'a number from 0 to 10', within(0, 10)),
      referenceDistance: quantity(
        'Default 1 m.',
        'distance',
        'a distance above 0',
        (value) => value > 0,
      ),
      referenceGain: gain('The gain at the reference distance. Default -30 dB.'),
    }),
    gains: section('Mean power gain per antenna. Overrides path loss.', {
      h1: gain('Source to relay.'),
      h2: gain('Relay to destination.'),
      ...eavesdropperGains,
    }),
    path: text(
      'File: a CSV, MAT or NPZ file or a folder of NPY files, relative to the scenario.',
      4096,
    ),
    variables: section(
      "File: the file's own name for each channel.",
      Object.fromEntries(
        CHANNEL_NAMES.map((name) => [name, text(`Its name for ${name}.`, 200)]),
      ) as Record<ChannelName, z.ZodType<string>>,
    ),
    blockAxis: choice('File: the axis along which the blocks lie.', ['first', 'last']),
    conjugate: flag('File: the data follows y = hᵀx.'),
    draw: field(
      'a function, in a script',
      { description: 'Custom: draws one block, in a script.' },
      (value) =>
        typeof value === 'function' ? (value as CustomChannelSettings['draw']) : new Refusal(),
    ),
  },
  (value) =>
    typeof value === 'function'
      ? { draw: value }
      : typeof value === 'string'
        ? { model: value }
        : value,
);

const ecsi = section(
  "What the relay knows of the eavesdroppers' channels.",
  {
    model: choice('Default gaussian.', ['gaussian', 'ball', 'worst-case', 'beacon']),
    variance: gain(
      'Gaussian: of the error on each entry, relative to the mean gain. Default 0.05.',
      0,
    ),
    coverage: quantity(
      'Gaussian, beacon: the share of errors inside the region. Default 0.95.',
      'share',
      'a share above 0 and below 1',
      (value) => value > 0 && value < 1,
    ),
    radii: choice('Gaussian: exact radii, or the ones that the paper prints.', ['exact', 'paper']),
    eps1: gain(
      'Ball, worst-case: squared radius for g1, relative to the mean gain. Default 0.1.',
      0,
    ),
    eps2: gain(
      'Ball, worst-case: squared radius for g2, relative to the mean gain. Default 0.1.',
      0,
    ),
    period: time('Beacon: time between beacons. Default 10 blocks.', 1e-12),
    snr: gain('Beacon: mean SNR of a pilot per antenna. Default 20 dB.'),
    ageing: choice('Beacon: whether the region widens with age. Default tracked.', [
      'tracked',
      'ignored',
    ]),
  },
  (value) => (typeof value === 'string' ? { model: value } : value),
);

export const scenarioSchema = section(
  'A Hushlink scenario. Every key is optional.',
  {
    $schema: text('Where editors find this schema.', 4096),
    name: text("Default: the file's name.", 1000),
    seed: whole('Default 1.', 0, 1e15),
    blocks: whole('Coherence blocks per sweep point. Default 10000.', 1, 1e12),
    symbolsPerBlock: quantity(
      '0 skips the waveforms and the measured metrics. Default 1000.',
      'number',
      '0, or a whole number from 5 to 1e8 (the limit)',
      (value) => Number.isInteger(value) && (value === 0 || within(5, 1e8)(value)),
    ),
    blockDuration: time('Both slots of one block. Default 1 ms.', 1e-12),
    episodeBlocks: whole(
      'Blocks per episode, in place of the length that the timing implies.',
      1,
      1e7,
    ),
    kappa: quantity(
      'Leakage is capped at kappa · source.rate. Default 1.',
      'share',
      'a number from 1e-6 to 10',
      within(1e-6, 10),
    ),
    source: section('The source.', {
      power: power('Its budget. Default 1.'),
      rate: quantity(
        'Its data rate in bit/s/Hz. Default 2.',
        'rate',
        'a rate from 1e-6 to 30 bit/s/Hz',
        within(1e-6, 30),
      ),
      modulation: choice('Default gaussian.', Object.keys(BITS_PER_SYMBOL) as Modulation[]),
      position,
    }),
    relay: section('The relay.', {
      antennas: whole('Default 3.', 1, MAX_ANTENNAS),
      power: power('Its budget, artificial noise included. Default 2.'),
      noise: power('Noise variance per antenna. Default 0.05.'),
      correlation: quantity(
        'Between neighbouring antennas. Default 0.',
        'share',
        'a number from 0 to 0.999',
        within(0, 0.999),
      ),
      designLatency: time('From an estimate to its design. Default 0.', 0),
      position,
    }),
    destination: section('The destination.', {
      noise: power('Noise variance. Default 0.05.'),
      position,
    }),
    eavesdroppers: section(
      'Settings that all eavesdroppers share, or a list with one entry each.',
      {
        count: whole('Default 2.', 0, MAX_EAVESDROPPERS),
        combining: choice('What they do with their samples. Default selection.', COMBININGS),
        ...eavesdropper,
        list: list(
          'One entry each. An entry overrides the shared settings.',
          section('One eavesdropper.', eavesdropper),
          0,
          MAX_EAVESDROPPERS,
        ),
      },
      (value) => (Array.isArray(value) ? { list: value } : value),
    ),
    channel,
    ecsi,
    schemes: list('They run side by side on the same channels. Default [optimal].', scheme, 1, 64),
    stop: section('Ends each point early, with blocks as the cap.', {
      metric: field(
        'the name of a metric',
        { description: 'The metric to watch.', type: 'string', examples: Object.keys(METRICS) },
        (value) => (typeof value === 'string' ? value : new Refusal()),
      ),
      relative: positive("Half the interval's width, over the value."),
      absolute: positive("Half the interval's width."),
      events: whole('The number of events, for a metric that is a share.', 1, 1e12),
    }),
    metrics,
    sweep: field(
      'dotted keys, each with a list of values or { from, to, step }',
      {
        description: 'Dotted key: a list of values, or { from, to, step }.',
        type: 'object',
        additionalProperties: { type: ['array', 'object'] },
      },
      (value) => (isRecord(value) ? value : value === null ? {} : new Refusal()),
    ),
  },
  wrapSingleScheme,
);

function wrapSingleScheme(value: unknown): unknown {
  if (!isRecord(value)) return value;
  const wrapped = Object.entries(value).map(([key, entry]) => [
    key,
    looseKey(key) === 'schemes' && typeof entry === 'string' ? [entry] : entry,
  ]);
  return Object.fromEntries(wrapped);
}

/** A scenario with its keys spelled out and its units converted, before any default. */
export type Given = z.output<typeof scenarioSchema>;
