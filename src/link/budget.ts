import { describePaths, type Path } from '../channel/geometry.js';
import { eachEavesdropper, type Position } from '../channel/settings.js';
import type { LinkSettings } from './settings.js';

export interface BudgetLine {
  /** Such as "source → relay". */
  link: string;
  /** Metres. */
  distance?: number;
  /** Mean power gain per antenna. */
  gain: number;
  /** The sender's budget and the receiver's noise, in watts. */
  power: number;
  noise: number;
  /** power · gain / noise: before any array gain or back-off for secrecy. */
  snr: number;
}

export interface LinkBudget {
  links: BudgetLine[];
  /** The nodes that have positions, in metres. */
  nodes: (Position & { name: string })[];
}

/** Undefined when every gain is 1 and nothing has a position, so there is nothing to tell. */
export function linkBudget(settings: LinkSettings): LinkBudget | undefined {
  const { source, relay, destination } = settings;
  const paths = describePaths(settings);
  const eavesdroppers = eachEavesdropper(settings);
  const line = (link: string, path: Path, power: number, noise: number): BudgetLine => {
    const { gain, distance } = path;
    const where = distance === undefined ? {} : { distance };
    return { link, ...where, gain, power, noise, snr: (power * gain) / noise };
  };
  const links = [
    line('source → relay', paths.h1, source.power, relay.noise),
    line('relay → destination', paths.h2, relay.power, destination.noise),
    ...eavesdroppers.flatMap(({ noise }, k) => [
      line(`source → eavesdropper ${k}`, paths.eavesdroppers[k].g1, source.power, noise),
      line(`relay → eavesdropper ${k}`, paths.eavesdroppers[k].g2, relay.power, noise),
    ]),
  ];
  const nodes = [
    ...Object.entries({ source, relay, destination }),
    ...eavesdroppers.map((node, k) => [`eavesdropper ${k}`, node] as const),
  ].flatMap(([name, { position }]) => (position ? [{ name, x: position.x, y: position.y }] : []));
  return nodes.length > 0 || links.some(({ gain }) => gain !== 1) ? { links, nodes } : undefined;
}
