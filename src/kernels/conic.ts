import { binary } from './generated/conic.js';
import { instantiate } from './instantiate.js';

/** Arguments are sizes, scalars and byte addresses: see assembly/conic/ for each kernel. */
type Kernel = (...parameters: number[]) => number;

export type ConicKernels = Record<
  | 'heapBase'
  | 'eigen'
  | 'addGram'
  | 'subtractProducts'
  | 'combineColumns'
  | 'factorEnvelope'
  | 'solveEnvelope'
  | 'advance'
  | 'centre'
  | 'limitStep'
  | 'scaleColumns'
  | 'unscale',
  Kernel
> & { memory: WebAssembly.Memory };

const PAGE_BYTES = 65536;
const MAX_BYTES = 2 ** 31;

/** Growing the memory detaches every array in it, so the work that was being set up starts again. */
class MemoryGrew extends Error {}

/** Hands out zeroed arrays that the kernels can reach, at their `byteOffset`. */
export class Arena {
  private top: number;
  private readonly buffer: ArrayBuffer;

  constructor(readonly kernels: ConicKernels) {
    this.top = kernels.heapBase();
    this.buffer = kernels.memory.buffer;
  }

  floats(length: number): Float64Array {
    return new Float64Array(this.buffer, this.reserve(8 * length), length).fill(0);
  }

  integers(length: number): Int32Array {
    return new Int32Array(this.buffer, this.reserve(4 * length), length).fill(0);
  }

  private reserve(bytes: number): number {
    const start = 16 * Math.ceil(this.top / 16);
    this.top = start + bytes;
    if (this.top <= this.buffer.byteLength) return start;
    if (this.top > MAX_BYTES) {
      throw new RangeError(
        'expected a conic program that fits in 2 GiB (the limit), got a larger one',
      );
    }
    const wanted = Math.min(2 * this.top, MAX_BYTES) - this.buffer.byteLength;
    this.kernels.memory.grow(Math.ceil(wanted / PAGE_BYTES));
    throw new MemoryGrew();
  }
}

let kernels: ConicKernels | undefined;

/** Runs `work` on an empty arena, again if the memory had to grow. Its arrays last until the next call. */
export function withArena<Result>(work: (arena: Arena) => Result): Result {
  kernels ??= instantiate<ConicKernels>(binary);
  for (;;) {
    try {
      return work(new Arena(kernels));
    } catch (error) {
      if (!(error instanceof MemoryGrew)) throw error;
    }
  }
}
