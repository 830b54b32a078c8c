import { defineProtocol } from './protocol.js';

/** R = Ψ. There is no source, so h1 and g1 play no part. */
export const direct = defineProtocol({
  name: 'direct',
  summary: 'The array has the message itself, and sends it along a beam in one slot',
  slots: 1,
  amplifies: false,
});
