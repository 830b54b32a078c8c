import { searchSourcePower } from '../searches/source-power.js';
import { tooManyToPool } from '../verifier/inspection.js';
import { defineScheme } from './scheme.js';

export const optimalColluding = defineScheme({
  name: 'optimal-colluding',
  summary: 'The best design that is provably safe if all eavesdroppers pool all that they hear',
  parameters: {},
  guarantee: 'colluding',
  certified: true,
  refuses: ({ arrays }) => tooManyToPool(arrays.reduce((sum, size) => sum + size, 0)),
  create: () => (problem, design) => searchSourcePower(problem, 'colluding', design),
});
