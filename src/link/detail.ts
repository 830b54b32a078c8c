import { expandDesign } from '../design/design.js';
import type { Channels } from '../design/channels.js';
import { type Problem, unpackProblem } from '../design/problem.js';
import { unpack, unpackRows } from '../math/complex.js';
import type { BlockChannels } from '../channel/settings.js';
import type { BlockDetail } from './record.js';
import type { Relay } from './relay.js';

export function unpackChannels(channels: Channels): BlockChannels {
  const { antennas, eavesdroppers } = channels;
  return {
    h1: unpack(channels.h1, 0, antennas),
    h2: unpack(channels.h2, 0, antennas),
    g1: unpack(channels.g1, 0, eavesdroppers),
    g2: unpackRows(channels.g2, eavesdroppers, antennas),
  };
}

/** The block that a relay has just served, as users read it. */
export function describeBlock(relay: Relay, channels: Channels): BlockDetail {
  const { design, snapshot } = relay.inForce;
  const known = snapshot ? (unpackProblem(snapshot.problem) as Problem).eavesdroppers : [];
  return {
    channels: unpackChannels(channels),
    estimates: Array.from(
      { length: channels.eavesdroppers },
      (_, k) => known[snapshot?.slot[k] ?? -1] ?? null,
    ),
    problem: snapshot ? (unpackProblem(relay.problemIn(snapshot)) as Problem) : null,
    design: expandDesign(design),
  };
}
