import { type Channels, unpackChannels } from '../design/channels.js';
import { unpackDesign } from '../design/design.js';
import { unpackProblem } from '../design/problem.js';
import type { Protocol } from '../design/protocols/protocol.js';
import type { AnyDetail } from './record.js';
import type { Relay } from './relay.js';

/** The block that a relay has just served, as users read it. */
export function describeBlock(relay: Relay, channels: Channels, protocol: Protocol): AnyDetail {
  const { design, snapshot } = relay.inForce;
  const known = snapshot ? unpackProblem(snapshot.problem).eavesdroppers : [];
  return {
    channels: unpackChannels(channels),
    estimates: Array.from(
      { length: channels.eavesdroppers },
      (_, k) => known[snapshot?.slot[k] ?? -1] ?? null,
    ),
    problem: relay.view ? unpackProblem(relay.view.problem) : null,
    design: unpackDesign(design, protocol),
  };
}
