import { defineProtocol } from './protocol.js';

/** R = Ψ, and the destination has the SINR of the weaker hop. */
export const decode = defineProtocol({
  name: 'decode',
  summary: 'The relay decodes the source and sends the symbol along a beam',
  slots: 2,
  amplifies: false,
});
