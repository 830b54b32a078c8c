/** From positions, gains and speeds to the large-scale facts of each link. */
import { between, GAIN, quantity, section } from '../keys/declare.js';
import type { Filled, Values } from '../keys/key.js';
import {
  EAVESDROPPER_GAINS,
  type Eavesdropper,
  isRing,
  MOTION_KEYS,
  type Nodes,
  type Position,
} from './nodes.js';
import { givenNodes, PATH_LOSS, pathLossOf } from './path-loss/list.js';
import { type Reach, SPEED_OF_LIGHT } from './path-loss/path-loss.js';
import { isAtRest } from './time/gauss-markov.js';

function needsCarrier({ speed, pathLoss }: Values, scenario: Values): boolean {
  const { model = 'log-distance' } = (pathLoss ?? {}) as Values;
  return (
    model !== 'log-distance' ||
    [{ speed }, ...givenNodes(scenario)].some((node) => node.speed !== undefined)
  );
}

export const GEOMETRY_KEYS = {
  ...MOTION_KEYS,
  carrier: quantity(
    'For speeds, and for every path-loss model but log-distance.',
    between('frequency', 1e3, 1e15, 'a frequency from 1 kHz to 1e15 Hz, such as 3.5 GHz'),
    {
      label: 'Carrier frequency',
      follows: {
        text: '2.4 GHz',
        from: (beside, scenario) => (needsCarrier(beside, scenario) ? 2.4e9 : undefined),
      },
    },
  ),
  pathLoss: PATH_LOSS,
  gains: section(
    'Mean power gains per antenna, which override path loss. With neither, they are 1.',
    {
      h1: quantity('From the source to the relay.', GAIN, {
        label: 'Gain from source to relay',
        firstSlot: true,
      }),
      h2: quantity('From the relay to the destination.', GAIN, {
        label: 'Gain from relay to destination',
      }),
      ...EAVESDROPPER_GAINS,
    },
  ),
};

export interface Path {
  /** Power gain per antenna: the mean over fading, and the median over shadowing. */
  gain: number;
  /** Its deviation in dB. */
  shadowing: number;
  /** If both ends have positions. */
  reach?: Reach;
  /** The gain comes from the path-loss model, and not from `gains`. */
  modelled?: boolean;
  /** Sine of the far end's angle from broadside. Arrays lie along the y axis. */
  bearingSine?: number;
  doppler?: number;
}

export interface Paths {
  h1: Path;
  h2: Path;
  eavesdroppers: { g1: Path; g2: Path }[];
}

/** For channels that bring their own gains. */
export function unitPaths({ eavesdroppers }: Nodes): Paths {
  const path = { gain: 1, shadowing: 0 };
  return { h1: path, h2: path, eavesdroppers: eavesdroppers.map(() => ({ g1: path, g2: path })) };
}

export function ringCentre(nodes: Nodes, { around }: Position): Position | undefined {
  return (around === 'source' || around === 'destination' ? nodes[around] : nodes.relay)?.position;
}

export class Geometry {
  constructor(
    private readonly channel: Filled<typeof GEOMETRY_KEYS>,
    private readonly nodes: Nodes,
  ) {}

  /** An eavesdropper in a ring stands at its median radius, along the y axis from its centre. */
  paths(): Paths {
    const { source, relay, destination, eavesdroppers } = this.nodes;
    const { gains } = this.channel;
    const doppler = this.dopplerOf(this.channel);
    return {
      h1: this.path(relay, source?.position, gains?.h1, doppler),
      h2: this.path(relay, destination.position, gains?.h2, doppler),
      eavesdroppers: eavesdroppers.map((each) => this.pathsTo(each, 0.5, 0.25)),
    };
  }

  /** In a ring, `area` is the share of it that lies further in, and `turn` the share of a circle. */
  pathsTo(eavesdropper: Eavesdropper, area: number, turn: number): Paths['eavesdroppers'][0] {
    const { source, relay } = this.nodes;
    const gains = { ...this.channel.gains, ...eavesdropper.gains };
    const doppler = this.dopplerOf(eavesdropper) ?? this.dopplerOf(this.channel);
    let { position } = eavesdropper;
    if (position && isRing(position)) {
      const { from = 0, to = 0, z } = position;
      const { x = 0, y = 0 } = ringCentre(this.nodes, position) ?? {};
      const radius = Math.sqrt(from * from + area * (to * to - from * from));
      const angle = 2 * Math.PI * turn;
      position = { x: x + radius * Math.cos(angle), y: y + radius * Math.sin(angle), z };
    }
    return {
      g1: this.path(source, position, gains.g1, doppler),
      g2: this.path(relay, position, gains.g2, doppler),
    };
  }

  private dopplerOf({ doppler, speed }: Filled<typeof MOTION_KEYS>): number | undefined {
    const shift = speed === undefined ? doppler : (speed * this.channel.carrier!) / SPEED_OF_LIGHT;
    return shift !== undefined && isAtRest(shift, this.nodes.blockDuration) ? 0 : shift;
  }

  private path(
    node: { position?: Position } | undefined,
    to: Position | undefined,
    gain: number | undefined,
    doppler: number | undefined,
  ): Path {
    const { pathLoss, carrier = NaN } = this.channel;
    const from = node?.position;
    if (!from || !to || !pathLoss) return { gain: gain ?? 1, shadowing: 0, doppler };
    const model = pathLossOf(pathLoss);
    const { relay = 0, others = 0 } = model.heights ?? {};
    const heights = [from.z ?? (node === this.nodes.relay ? relay : others), to.z ?? others];
    const [high, low] = [Math.max(...heights), Math.min(...heights)];
    const ground = Math.hypot(to.x! - from.x!, to.y! - from.y!);
    const distance = high === low ? ground : Math.hypot(ground, high - low);
    const reach = { distance, ground, high, low, carrier };
    const bearingSine = distance > 0 ? (to.y! - from.y!) / distance : undefined;
    if (gain !== undefined) return { gain, shadowing: 0, reach, bearingSine, doppler };
    const shadowing = pathLoss.shadowing ?? model.shadowing?.(pathLoss) ?? 0;
    return {
      gain: model.gain(pathLoss, reach),
      shadowing,
      reach,
      modelled: true,
      bearingSine,
      doppler,
    };
  }
}
