import { solveNonRobust } from './non-robust.js';
import { defineScheme } from './scheme.js';

export const perfectCsi = defineScheme({
  name: 'perfect-csi',
  summary: 'The optimum, given the true channels of all eavesdroppers that are present',
  parameters: {},
  guarantee: 'selection',
  certified: true,
  sees: 'truth',
  create: () => solveNonRobust,
});
