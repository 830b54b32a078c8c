export { reduce } from './basis';
export { objective } from './interior/iterate';
export { budgetPrice, follow, start } from './interior/path';
export { writeInteriorAnswer, writeInteriorWitnesses } from './interior/results';
export {
  addEavesdropper,
  answer,
  begin,
  channels,
  columnsOf,
  estimateOf,
  witnesses,
} from './program';
export { lowRankBudgetPrice } from './low-rank/prices';
export {
  lowRankObjective,
  refine,
  startLowRank,
  steps,
  writeLowRankAnswer,
  writeLowRankWitnesses,
} from './low-rank/search';
