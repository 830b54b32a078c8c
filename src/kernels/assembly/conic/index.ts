export { eigen } from './eigen';
export { addGram, subtractProducts, combineColumns, factorEnvelope, solveEnvelope } from './newton';
export { advance, centre, limitStep, scaleColumns, unscale } from './semidefinite';

/** The first byte that callers may use. */
export function heapBase(): usize {
  return __heap_base;
}
