/** Faults that lie between keys, each of which is right by itself. */
import { describePaths } from '../channel/geometry.js';
import { eachEavesdropper } from '../channel/settings.js';
import type { ChannelTable } from '../channel/table.js';
import { sizeLimitPassed } from '../design/sizes.js';
import { schemeNamed } from '../design/schemes/list.js';
import { nearest, quoted } from '../formats/wording.js';
import { schemeName } from '../link/settings.js';
import { LONGEST_EPISODE, planTiming } from '../link/timing.js';
import { rounded } from '../math/rounding.js';
import { METRICS, type MetricName, metricsOf } from '../measure/metric-names.js';
import { hasPositions, MODEL_KEYS, modelOf } from './defaults.js';
import type { Fault } from './keys.js';
import type { Given } from './schema.js';
import type { PointSettings } from './study.js';

const MAX_LATENCY_BLOCKS = 1000;

function at(key: string, message: string): Fault {
  return {
    path: key.split('.').map((part) => (/^\d+$/.test(part) ? Number(part) : part)),
    message,
  };
}

/** Keys that no model reads. One that `--set` or a sweep has switched away from may keep its keys. */
export function* idleKeys(points: Given[], asTyped: Given): Generator<Fault, void> {
  for (const section of ['channel', 'ecsi'] as const) {
    const models = [...new Set(points.map((point) => modelOf(point, section)))];
    const read = ['model', ...models.flatMap((model) => MODEL_KEYS[section][model])];
    const leftOver = MODEL_KEYS[section][modelOf(asTyped, section)].filter(
      (key) => key in (asTyped[section] ?? {}),
    );
    for (const key of new Set(points.flatMap((point) => Object.keys(point[section] ?? {})))) {
      if (read.includes(key) || leftOver.includes(key)) continue;
      const owners = Object.keys(MODEL_KEYS[section]).filter((model) =>
        MODEL_KEYS[section][model].includes(key),
      );
      const message = `expected ${section}.model to be ${owners.join(' or ')} for this key, got ${models.join(', ')}`;
      yield { path: [section, key], message, inKey: true };
    }
  }
}

function* sizes(
  given: Given,
  settings: PointSettings,
  table?: ChannelTable,
): Generator<Fault, void> {
  const { antennas } = settings.relay;
  const { count } = settings.eavesdroppers;
  const listed = given.eavesdroppers?.list?.length ?? 0;
  if (listed > count)
    yield at('eavesdroppers', `expected at most ${count} entries, as count says, got ${listed}`);
  const passed = sizeLimitPassed(antennas, new Array<number>(count).fill(1));
  if (passed) yield at('relay.antennas', passed);
  if (table && table.antennas !== antennas) {
    yield at(
      'relay.antennas',
      `expected ${table.antennas}, as the channel file has, got ${antennas}`,
    );
  }
  if (table && table.eavesdroppers !== count) {
    yield at(
      'eavesdroppers.count',
      `expected ${table.eavesdroppers}, as the channel file has, got ${count}`,
    );
  }
}

function* schemes({ schemes, relay, ecsi }: PointSettings): Generator<Fault, void> {
  const names = schemes.map(schemeName);
  for (const [i, scheme] of schemes.entries()) {
    if (names.indexOf(names[i]) < i)
      yield at(`schemes.${i}`, `expected each scheme once, got ${quoted(names[i])} again`);
    const refusal =
      typeof scheme === 'string' &&
      schemeNamed(scheme).refuses?.({
        protocol: 'amplify',
        antennas: relay.antennas,
        arrays: [],
        roughOwnChannels: false,
      });
    if (refusal) yield at(`schemes.${i}`, refusal);
    if (scheme === 'perfect-csi' && ecsi.model === 'worst-case') {
      yield at(
        `schemes.${i}`,
        'expected no perfect-csi under worst-case errors, whose true channels depend on the design',
      );
    }
  }
}

function* channelModel(given: Given, settings: PointSettings): Generator<Fault, void> {
  const { channel, ecsi, relay } = settings;
  const needed = { rician: 'kFactor', file: 'path', custom: 'draw', rayleigh: 'model' }[
    channel.model
  ];
  if (!(needed in channel))
    yield at('channel', `expected the key ${needed} for the model ${channel.model}, got none`);
  if (channel.model !== 'file' && channel.model !== 'custom')
    return yield* geometry(given, settings);
  const fadingOnly = {
    'ecsi.model': ecsi.model === 'beacon' && 'beacons',
    'relay.correlation': relay.correlation > 0 && 'correlated antennas',
    'channel.model': hasPositions(given) && 'positions',
    eavesdroppers:
      eachEavesdropper(settings).some((own) => own.gains || own.doppler !== undefined) &&
      'gains and Doppler shifts',
  };
  for (const [key, what] of Object.entries(fadingOnly)) {
    if (what)
      yield at(
        key,
        `expected channel.model to be rayleigh or rician for ${what}, got ${channel.model}`,
      );
  }
}

function* geometry(given: Given, settings: PointSettings): Generator<Fault, void> {
  if (!hasPositions(given)) {
    if (given.channel?.pathLoss)
      yield at('channel.pathLoss', 'expected nodes with a position for path loss, got none');
    return;
  }
  const { source, relay, destination } = settings;
  const nodes = [
    ...Object.entries({ source, relay, destination }),
    ...eachEavesdropper(settings).map((node, k) => [`eavesdroppers.list.${k}`, node] as const),
  ];
  const missing = nodes.filter(([, node]) => !node.position);
  for (const [key] of missing)
    yield at(key, 'expected a position, as other nodes have one, got none');
  if (missing.length > 0) return;
  const { h1, h2, eavesdroppers } = describePaths(settings);
  const links = [[h1], [], [h2], ...eavesdroppers.map(({ g1, g2 }) => [g1, g2])];
  for (const [i, [key]] of nodes.entries()) {
    const odd = links[i].find(({ gain }) => !(gain >= 1e-30 && gain <= 1e30));
    if (odd)
      yield at(
        `${key}.position`,
        `expected a path gain from 1e-30 to 1e30, got ${rounded(odd.gain)} at a distance of ${odd.distance} m`,
      );
  }
}

function* timing(settings: PointSettings): Generator<Fault, void> {
  const { blockDuration, ecsi, relay } = settings;
  const { episodeBlocks, lag } = planTiming(settings);
  const episode = episodeBlocks * blockDuration;
  if (lag > MAX_LATENCY_BLOCKS) {
    yield at(
      'relay.designLatency',
      `expected at most ${MAX_LATENCY_BLOCKS} blocks (the limit), got ${relay.designLatency} s, or ${lag} blocks`,
    );
  } else if (lag >= episodeBlocks) {
    yield at(
      'episodeBlocks',
      `expected more blocks than the ${lag} of the design latency, got ${episodeBlocks}`,
    );
  }
  if (
    ecsi.model === 'beacon' &&
    !(ecsi.period >= blockDuration * (1 - 1e-9) && ecsi.period <= LONGEST_EPISODE * blockDuration)
  ) {
    yield at(
      'ecsi.period',
      `expected from 1 to ${LONGEST_EPISODE} blocks of ${blockDuration} s, got ${ecsi.period} s`,
    );
  }
  for (const [k, { arrives = 0, leaves = Infinity }] of eachEavesdropper(settings).entries()) {
    const key = `eavesdroppers.list.${k}`;
    if (leaves <= arrives)
      yield at(
        `${key}.leaves`,
        `expected a time after it arrives at ${arrives} s, got ${leaves} s`,
      );
    if (arrives >= episode)
      yield at(
        `${key}.arrives`,
        `expected a time within the episode of ${rounded(episode)} s, got ${arrives} s`,
      );
  }
}

function* stopRule(settings: PointSettings): Generator<Fault, void> {
  const { stop } = settings;
  if (!stop) return;
  const targets = (['relative', 'absolute', 'events'] as const).filter((key) => key in stop);
  if (targets.length !== 1)
    yield at(
      'stop',
      `expected one of relative, absolute and events, got ${targets.join(' and ') || 'none'}`,
    );
  const measured = [...metricsOf(settings), ...Object.keys(settings.metrics ?? {})];
  if (!measured.includes(stop.metric)) {
    const meant = stop.metric && !(stop.metric in METRICS) && nearest(stop.metric, measured);
    const advice = meant ? `Did you mean ${meant}?` : `They are ${measured.join(', ')}`;
    yield at(
      'stop.metric',
      `expected a metric that this scenario measures, got ${stop.metric ? quoted(stop.metric) : 'none'}. ${advice}`,
    );
  } else if (stop.events && METRICS[stop.metric as MetricName]?.share === false) {
    yield at(
      'stop.events',
      `expected a metric that counts events, such as violation, got ${stop.metric}`,
    );
  }
}

export function* inconsistencies(
  given: Given,
  settings: PointSettings,
  table?: ChannelTable,
): Generator<Fault, void> {
  yield* sizes(given, settings, table);
  yield* schemes(settings);
  yield* channelModel(given, settings);
  yield* timing(settings);
  yield* stopRule(settings);
}
