import { MAX_EAVESDROPPERS } from '../../kernels/limits.js';
import { optimal } from './optimal.js';
import type { Scheme } from './scheme.js';

const noError = new Float64Array(MAX_EAVESDROPPERS);

/** The optimum if the estimates were exact. Its status and bound refer to that problem. */
export const nonRobust: Scheme = (problem, design) =>
  optimal({ ...problem, eps1: noError, eps2: noError }, design);
