/** The defaults are the paper's secrecy experiment. */
import type { ChannelSettings, EcsiSettings, Position } from '../channel/settings.js';
import type { ChannelTable } from '../channel/table.js';
import { rounded } from '../math/rounding.js';
import type { Given } from './schema.js';
import type { PointSettings, StopRule } from './study.js';

const FADING_KEYS = ['doppler', 'pathLoss', 'gains'];

/** The keys that each model reads. */
export const MODEL_KEYS: Record<'channel' | 'ecsi', Record<string, string[]>> = {
  channel: {
    rayleigh: FADING_KEYS,
    rician: ['kFactor', ...FADING_KEYS],
    file: ['path', 'variables', 'blockAxis', 'conjugate'],
    custom: ['draw'],
  },
  ecsi: {
    gaussian: ['variance', 'coverage', 'radii'],
    ball: ['eps1', 'eps2'],
    'worst-case': ['eps1', 'eps2'],
    beacon: ['period', 'snr', 'ageing', 'coverage'],
  },
};

export function modelOf(given: Given, section: 'channel' | 'ecsi'): string {
  if (section === 'ecsi') return given.ecsi?.model ?? 'gaussian';
  return given.channel?.model ?? (given.channel?.draw ? 'custom' : 'rayleigh');
}

function modelSettings(given: Given, section: 'channel' | 'ecsi', defaults: object): object {
  const model = modelOf(given, section);
  const all: Record<string, unknown> = { ...defaults, ...given[section] };
  const own = MODEL_KEYS[section][model].filter((key) => all[key] !== undefined);
  return { model, ...Object.fromEntries(own.map((key) => [key, all[key]])) };
}

function placed<Node extends { position?: Partial<Position> }>(
  node: Node,
): Node & { position?: Position } {
  return (
    node.position ? { ...node, position: { x: 0, y: 0, ...node.position } } : node
  ) as Node & { position?: Position };
}

export function hasPositions({ source, relay, destination, eavesdroppers }: Given): boolean {
  return [source, relay, destination, eavesdroppers, ...(eavesdroppers?.list ?? [])].some(
    (node) => node?.position,
  );
}

/** One sweep point with every default filled in. A channel file sets the sizes and the length. */
export function fillDefaults(given: Given, name: string, table?: ChannelTable): PointSettings {
  const { blockDuration = 1e-3, episodeBlocks, stop, metrics } = given;
  const {
    count,
    combining = 'selection',
    list,
    noise = 0.01,
    ...shared
  } = given.eavesdroppers ?? {};
  const total = count ?? list?.length ?? table?.eavesdroppers ?? 2;
  const entries =
    (list ?? Object.keys(shared).length > 0) &&
    Array.from({ length: total }, (_, k) => {
      const own = list?.[k] ?? {};
      const nested = (['position', 'gains'] as const).filter((key) => shared[key] && own[key]);
      const merged = Object.fromEntries(
        nested.map((key) => [key, { ...shared[key], ...own[key] }]),
      );
      return placed({ noise, ...shared, ...own, ...merged });
    });
  const pathLoss = hasPositions(given)
    ? { exponent: 3, referenceDistance: 1, referenceGain: 1e-3, ...given.channel?.pathLoss }
    : undefined;
  const ecsiDefaults = {
    variance: 0.05,
    coverage: 0.95,
    radii: 'exact',
    eps1: 0.1,
    eps2: 0.1,
    snr: 100,
    ageing: 'tracked',
  };
  return {
    name: given.name ?? name,
    seed: given.seed ?? 1,
    blocks: given.blocks ?? table?.rows ?? 10_000,
    symbolsPerBlock: given.symbolsPerBlock ?? 1000,
    blockDuration,
    ...(episodeBlocks !== undefined && { episodeBlocks }),
    kappa: given.kappa ?? 1,
    source: placed({ power: 1, rate: 2, modulation: 'gaussian' as const, ...given.source }),
    relay: placed({
      antennas: table?.antennas ?? 3,
      power: 2,
      noise: 0.05,
      correlation: 0,
      designLatency: 0,
      ...given.relay,
    }),
    destination: placed({ noise: 0.05, ...given.destination }),
    eavesdroppers: { count: total, noise, combining, ...(entries && { list: entries }) },
    channel: modelSettings(
      { ...given, channel: { ...given.channel, pathLoss } },
      'channel',
      {},
    ) as ChannelSettings,
    ecsi: modelSettings(given, 'ecsi', {
      ...ecsiDefaults,
      period: rounded(10 * blockDuration, 15),
    }) as EcsiSettings,
    schemes: given.schemes ?? ['optimal'],
    ...(stop && { stop: stop as StopRule }),
    ...(metrics && { metrics }),
  };
}
