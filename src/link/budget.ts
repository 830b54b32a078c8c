import { type Path, type Paths, ringCentre } from '../channel/geometry.js';
import { eachNode, isRing } from '../channel/nodes.js';
import type { ChannelTable } from '../channel/table.js';
import { normSquared } from '../math/complex.js';
import { arraysOf, hasSource, type LinkSettings, nodesOf, pathsOf } from './settings.js';

export interface BudgetLine {
  /** Such as "source → relay". */
  link: string;
  /** Metres. For an eavesdropper in a ring, at its median radius. */
  distance?: number;
  /** Mean power gain per antenna. With shadowing, the median. */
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
  nodes: { name: string; x: number; y: number }[];
  /** The eavesdroppers that stand anywhere between two radii of a centre. */
  rings?: { name: string; x: number; y: number; from: number; to: number }[];
}

/** A file is measured once, however many sweep points use it. */
const measured = new WeakMap<ChannelTable, Paths>();

function measurePaths(table: ChannelTable, arrays: number[]): Paths {
  const { rows, antennas } = table;
  const path = (values: Float64Array, first: number, length: number): Path => {
    const width = values.length / 2 / rows;
    let sum = 0;
    for (let row = 0; row < rows; row++) sum += normSquared(values, row * width + first, length);
    return { gain: sum / (rows * length), shadowing: 0 };
  };
  let end = 0;
  const eavesdroppers = arrays.map((size) => {
    const first = (end += size) - size;
    return {
      g1: path(table.g1, first, size),
      g2: path(table.g2, first * antennas, size * antennas),
    };
  });
  return { h1: path(table.h1, 0, antennas), h2: path(table.h2, 0, antennas), eavesdroppers };
}

/** The paths of the channel model, or the mean gains of its file. */
export function meanPaths(settings: LinkSettings, table: ChannelTable | undefined): Paths {
  if (!table) return pathsOf(settings);
  if (!measured.has(table)) measured.set(table, measurePaths(table, arraysOf(settings)));
  return measured.get(table)!;
}

/** Undefined when every gain is 1 and nothing has a position, so there is nothing to tell. */
export function linkBudget(settings: LinkSettings, table?: ChannelTable): LinkBudget | undefined {
  const { source, relay, destination, eavesdroppers } = settings;
  const paths = meanPaths(settings, table);
  const line = (link: string, { gain, reach }: Path, power: number, noise: number): BudgetLine => ({
    link,
    ...(reach && { distance: reach.distance }),
    gain,
    power,
    noise,
    snr: (power * gain) / noise,
  });
  const array = hasSource(settings) ? 'relay' : 'transmitter';
  const links = [
    line('source → relay', paths.h1, source.power, relay.noise),
    line(`${array} → destination`, paths.h2, relay.power, destination.noise),
    ...eavesdroppers.list.flatMap(({ noise }, k) => [
      line(`source → eavesdropper ${k}`, paths.eavesdroppers[k].g1, source.power, noise),
      line(`${array} → eavesdropper ${k}`, paths.eavesdroppers[k].g2, relay.power, noise),
    ]),
  ].filter(({ link }) => hasSource(settings) || !link.startsWith('source'));
  const all = nodesOf(settings);
  const placed = eachNode(all).flatMap(({ name, position }) =>
    position ? { name: name === 'relay' ? array : name, position } : [],
  );
  const nodes = placed.flatMap(({ name, position }) =>
    isRing(position) ? [] : { name, x: position.x!, y: position.y! },
  );
  const rings = placed.flatMap(({ name, position }) => {
    const { x, y } = ringCentre(all, position)!;
    return isRing(position) ? { name, x: x!, y: y!, from: position.from!, to: position.to! } : [];
  });
  if (nodes.length === 0 && links.every(({ gain }) => gain === 1)) return undefined;
  return { links, nodes, ...(rings.length > 0 && { rings }) };
}
