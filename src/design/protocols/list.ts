import { amplify } from './amplify.js';
import { decode } from './decode.js';
import { direct } from './direct.js';
import type { Protocol } from './protocol.js';

export const PROTOCOLS = [amplify, decode, direct];
export type ProtocolName = (typeof PROTOCOLS)[number]['name'];
export const PROTOCOL_NAMES = PROTOCOLS.map(({ name }) => name);

/** Scenarios, summaries and problems that name no protocol amplify. */
export function protocolNamed(name: ProtocolName = 'amplify'): Protocol<ProtocolName> {
  return PROTOCOLS.find((protocol) => protocol.name === name)!;
}
