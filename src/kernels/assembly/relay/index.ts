export { findBasis, writeAnswer } from './basis';
export { factorMultiplier, follow, iterations, lambda, objective, powerScale, start } from './path';
export { answer, BLOCK_BYTES, blocks, channels, COORDINATES, coordinates, layOut } from './state';
