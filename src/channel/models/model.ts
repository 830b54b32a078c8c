import type { Channels } from '../../design/channels.js';
import type { Filled, Keys, Model, Objection } from '../../keys/key.js';
import type { KeyedStream } from '../../math/random.js';
import type { Paths } from '../geometry.js';
import type { Nodes } from '../nodes.js';
import type { ChannelTable } from '../table.js';
import type { FadingLink } from './fading-link.js';

export interface FadingLinks {
  h1: FadingLink;
  h2: FadingLink;
  eavesdroppers: { g1: FadingLink; g2: FadingLink }[];
}

/** Where each block's channels come from. */
export interface ChannelSource {
  /** If the channels have known statistics. */
  readonly links?: FadingLinks;
  startEpisode(stream: KeyedStream): void;
  draw(block: number, out: Channels): void;
}

export interface Surroundings {
  nodes: Nodes;
  /** Blocks follow each other in time, so that what changes slowly lasts a whole episode. */
  timed: boolean;
  episodeBlocks: number;
  table?: ChannelTable;
}

export interface ChannelModel<Name extends string = string, Own extends Keys = Keys> extends Model<
  Name,
  Own
> {
  /** For a model with known statistics. One without brings its own gains. */
  paths?(this: void, own: Filled<Own>, nodes: Nodes): Paths;
  objections?(own: Filled<Own>, nodes: Nodes): Iterable<Objection>;
  /** Settings that are allowed, but are most likely slips. */
  warnings?(own: Filled<Own>, nodes: Nodes): Iterable<string>;
  create(own: Filled<Own>, surroundings: Surroundings): ChannelSource;
}

export function defineChannelModel<const Name extends string, Own extends Keys>(
  model: ChannelModel<Name, Own>,
): ChannelModel<Name, Own> {
  return model;
}
