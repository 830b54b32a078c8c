import {
  eachEavesdropper,
  type FadingSettings,
  type Position,
  type PropagationSettings,
} from './settings.js';

/** The large-scale facts of one link. */
export interface Path {
  /** Mean power gain per antenna. */
  gain: number;
  distance?: number;
  /** Sine of the far end's angle from broadside. The relay's array lies along the y axis. */
  bearingSine?: number;
  doppler?: number;
}

export interface Paths {
  h1: Path;
  h2: Path;
  eavesdroppers: { g1: Path; g2: Path }[];
}

/** A file or a user's model brings its own gains, so its paths have gain 1 and no Doppler. */
export function describePaths(settings: PropagationSettings): Paths {
  const { source, relay, destination, channel } = settings;
  const fading: Partial<FadingSettings> =
    channel.model === 'file' || channel.model === 'custom' ? {} : channel;
  const { pathLoss, gains } = fading;

  const path = (from?: Position, to?: Position, gain?: number, doppler = fading.doppler): Path => {
    if (!from || !to) return { gain: gain ?? 1, doppler };
    const distance = Math.hypot(to.x - from.x, to.y - from.y);
    const fromDistance = pathLoss
      ? pathLoss.referenceGain * (distance / pathLoss.referenceDistance) ** -pathLoss.exponent
      : 1;
    const bearingSine = distance > 0 ? (to.y - from.y) / distance : undefined;
    return { gain: gain ?? fromDistance, distance, bearingSine, doppler };
  };
  return {
    h1: path(relay.position, source.position, gains?.h1),
    h2: path(relay.position, destination.position, gains?.h2),
    eavesdroppers: eachEavesdropper(settings).map(({ position, gains: own, doppler }) => ({
      g1: path(source.position, position, own?.g1 ?? gains?.g1, doppler),
      g2: path(relay.position, position, own?.g2 ?? gains?.g2, doppler),
    })),
  };
}
