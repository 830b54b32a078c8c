export { drawRows, rowBytes, seed } from './chain';
export {
  add,
  countErrors,
  decide,
  drawNoise,
  measure,
  mixInto,
  reserve,
  rows,
  run,
  start,
  sums,
  symbolGain,
} from './signals';
