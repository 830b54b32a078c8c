import type { PropagationSettings } from '../channel/settings.js';
import type { Design } from '../design/design.js';
import type { Problem } from '../design/problem.js';
import type { SchemeName } from '../design/schemes/list.js';
import type { Modulation } from '../kernels/modulation.js';
import type { Random } from '../math/random.js';

export const COMBININGS = ['selection', 'mrc', 'colluding'] as const;
export type Combining = (typeof COMBININGS)[number];

/** A user's own scheme. It sees the relay's estimates, never the true channels. */
export interface CustomScheme {
  name: string;
  design: (problem: Problem, context: { random: Random }) => Design;
}

/** All that the simulation of one sweep point reads. Units: watts, seconds, hertz, metres. */
export interface LinkSettings extends PropagationSettings {
  seed: number;
  symbolsPerBlock: number;
  /** Overrides the episode length that the other settings imply. */
  episodeBlocks?: number;
  kappa: number;
  source: PropagationSettings['source'] & { power: number; rate: number; modulation: Modulation };
  relay: PropagationSettings['relay'] & { power: number; noise: number; designLatency: number };
  destination: PropagationSettings['destination'] & { noise: number };
  eavesdroppers: PropagationSettings['eavesdroppers'] & { combining: Combining };
  schemes: (SchemeName | CustomScheme)[];
}

export function schemeName(scheme: SchemeName | CustomScheme): string {
  return typeof scheme === 'string' ? scheme : scheme.name;
}
