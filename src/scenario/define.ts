/** The type of a scenario as scripts write it. docs/scenarios.md explains each key. */
import type { CustomChannelSettings } from '../channel/settings.js';
import type { TableOptions } from '../channel/table.js';
import type { SchemeName } from '../design/schemes/list.js';
import type { Modulation } from '../kernels/modulation.js';
import type { Combining, CustomScheme } from '../link/settings.js';
import type { CustomMetric, StopRule } from './study.js';

/** A number in watts, seconds, hertz or metres, or text with a unit such as `30 dBm`. */
export type Amount = number | string;

type Position = [x: Amount, y: Amount] | { x?: Amount; y?: Amount };

interface Eavesdropper {
  noise?: Amount;
  doppler?: Amount;
  position?: Position;
  gains?: { g1?: Amount; g2?: Amount };
  arrives?: Amount;
  leaves?: Amount;
}

interface Fading {
  model?: 'rayleigh' | 'rician';
  kFactor?: Amount;
  doppler?: Amount;
  pathLoss?: { exponent?: number; referenceDistance?: Amount; referenceGain?: Amount };
  gains?: { h1?: Amount; h2?: Amount; g1?: Amount; g2?: Amount };
}

export interface Scenario {
  name?: string;
  seed?: number;
  blocks?: number;
  symbolsPerBlock?: number;
  blockDuration?: Amount;
  episodeBlocks?: number;
  kappa?: number;
  source?: { power?: Amount; rate?: Amount; modulation?: Modulation; position?: Position };
  relay?: {
    antennas?: number;
    power?: Amount;
    noise?: Amount;
    correlation?: number;
    designLatency?: Amount;
    position?: Position;
  };
  destination?: { noise?: Amount; position?: Position };
  eavesdroppers?:
    | Eavesdropper[]
    | (Eavesdropper & { count?: number; combining?: Combining; list?: Eavesdropper[] });
  channel?: Fading | (TableOptions & { model: 'file'; path: string }) | CustomChannelSettings;
  ecsi?:
    | { model?: 'gaussian'; variance?: Amount; coverage?: Amount; radii?: 'exact' | 'paper' }
    | { model: 'ball' | 'worst-case'; eps1?: Amount; eps2?: Amount }
    | {
        model: 'beacon';
        period?: Amount;
        snr?: Amount;
        ageing?: 'tracked' | 'ignored';
        coverage?: Amount;
      };
  schemes?: readonly (SchemeName | CustomScheme | CustomScheme['design'])[];
  stop?: StopRule;
  metrics?: Record<string, CustomMetric>;
  sweep?: Record<string, readonly unknown[] | { from: Amount; to: Amount; step: Amount }>;
}

/** Gives a script's scenario its type. The keys are checked when it is run. */
export function defineScenario(scenario: Scenario): Scenario {
  return scenario;
}
