/** The part of a scenario that describes channels. Units are linear: watts, seconds, hertz, metres. */
import type { Complex } from '../math/complex.js';
import type { Random } from '../math/random.js';
import type { TableOptions } from './table.js';

export interface Position {
  x: number;
  y: number;
}

/** gain = referenceGain · (distance / referenceDistance)^(−exponent). */
export interface PathLoss {
  exponent: number;
  referenceDistance: number;
  referenceGain: number;
}

export interface FadingSettings {
  model: 'rayleigh' | 'rician';
  /** Line-of-sight power over scattered power. Set exactly when the model is `rician`. */
  kFactor?: number;
  /** Without it, blocks are independent. */
  doppler?: number;
  /** Set exactly when the nodes have positions. */
  pathLoss?: PathLoss;
  /** Mean power gain per antenna. It overrides path loss. With neither, the gain is 1. */
  gains?: { h1?: number; h2?: number; g1?: number; g2?: number };
}

export interface FileChannelSettings extends TableOptions {
  model: 'file';
  /** As typed: relative to the scenario file. */
  path: string;
}

export interface ChannelContext {
  antennas: number;
  eavesdroppers: number;
  block: number;
  random: Random;
}

/** The true channels of one block: g1 has an entry and g2 a row for each eavesdropper. */
export interface BlockChannels {
  h1: Complex[];
  h2: Complex[];
  g1: Complex[];
  g2: Complex[][];
}

export interface CustomChannelSettings {
  model: 'custom';
  draw: (context: ChannelContext) => BlockChannels;
}

export type ChannelSettings = FadingSettings | FileChannelSettings | CustomChannelSettings;

/** `variance`, `eps1` and `eps2` are multiplied by each link's mean gain. */
export type EcsiSettings =
  | { model: 'gaussian'; variance: number; coverage: number; radii: 'exact' | 'paper' }
  | { model: 'ball' | 'worst-case'; eps1: number; eps2: number }
  | {
      model: 'beacon';
      period: number;
      /** Mean SNR of a received pilot, per antenna. */
      snr: number;
      ageing: 'tracked' | 'ignored';
      coverage: number;
    };

export interface EavesdropperSettings {
  noise: number;
  /** Overrides `channel.doppler` on this eavesdropper's links. */
  doppler?: number;
  position?: Position;
  /** Overrides `channel.gains` and path loss. */
  gains?: { g1?: number; g2?: number };
  /** Times from the start of each episode. */
  arrives?: number;
  leaves?: number;
}

/** All that the channel models read of a scenario. */
export interface PropagationSettings {
  blockDuration: number;
  source: { position?: Position };
  /** Antennas i and j have correlation `correlation`^|i − j|. */
  relay: { antennas: number; correlation: number; position?: Position };
  destination: { position?: Position };
  /** `list`, if given, has `count` entries. Without it every eavesdropper has `noise`. */
  eavesdroppers: { count: number; noise: number; list?: EavesdropperSettings[] };
  channel: ChannelSettings;
  ecsi: EcsiSettings;
}

export function eachEavesdropper(settings: PropagationSettings): EavesdropperSettings[] {
  const { count, noise, list } = settings.eavesdroppers;
  return list ?? Array.from({ length: count }, () => ({ noise }));
}
