import { defineProtocol } from './protocol.js';

/** R = σ_R² W Wᴴ + Ψ. */
export const amplify = defineProtocol({
  name: 'amplify',
  summary: 'The relay resends what it heard through a matrix W, its own noise included',
  slots: 2,
  amplifies: true,
});
