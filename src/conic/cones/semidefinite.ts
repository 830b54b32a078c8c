import type { Arena, ConicKernels } from '../../kernels/conic.js';
import type { BlockColumns } from '../columns.js';
import type { Cone } from '../problem.js';
import type { ConeVectors, ScaledCone } from './cone.js';

/** Symmetric or Hermitian positive semidefinite matrices. The kernels do the arithmetic. */
export class SemidefiniteCone implements ScaledCone {
  readonly degree: number;
  private readonly kernels: ConicKernels;
  private readonly complex: number;
  private readonly lambda: Float64Array;
  private readonly diagonal: Float64Array;
  /** The kernels' addresses. */
  private readonly at: Record<
    | Exclude<keyof ConeVectors, 'lambda'>
    | 'state'
    | 'places'
    | 'work'
    | 'starts'
    | 'indices'
    | 'values',
    number
  >;

  constructor(
    arena: Arena,
    private readonly columns: BlockColumns,
    vectors: ConeVectors,
    { type, size: n }: Cone,
  ) {
    this.degree = n;
    this.kernels = arena.kernels;
    this.complex = +(type === 'hermitian');
    this.lambda = vectors.lambda;
    const state = arena.floats(4 * n * n + n);
    this.diagonal = state.subarray(4 * n * n).fill(1);
    const places = arena.integers(3 * columns.size);
    for (let i = 0, k = 0; i < n; i++) {
      state[2 * (i * n + i)] = state[2 * (n * n + i * n + i)] = 1;
      for (let j = 0; j <= i; j++) {
        for (let part = 0; part <= (j < i ? this.complex : 0); part++) {
          places[k++] = i;
          places[k++] = j;
          places[k++] = part;
        }
      }
    }
    const address = (x: Float64Array): number => x.byteOffset + 8 * columns.start;
    this.at = {
      s: address(vectors.s),
      z: address(vectors.z),
      ds: address(vectors.ds),
      dz: address(vectors.dz),
      correction: address(vectors.correction),
      state: state.byteOffset,
      places: places.byteOffset,
      work: arena.floats(10 * n * (n + 1)).byteOffset,
      starts: columns.starts.byteOffset,
      indices: columns.indices.byteOffset,
      values: columns.values.byteOffset,
    };
  }

  writePoint(): void {
    const { at, degree, complex } = this;
    this.kernels.unscale(at.state, degree, complex, at.s, at.z, at.work);
    for (let i = 0, row = this.columns.start - 1; i < degree; i++) {
      row += (1 + complex) * i + 1;
      this.lambda[row] = this.diagonal[i];
    }
  }

  scaleColumns(): void {
    const { state, places, starts, indices, values, work } = this.at;
    const { count, scaledAt } = this.columns;
    this.kernels.scaleColumns(
      state,
      this.degree,
      this.complex,
      places,
      starts,
      indices,
      values,
      count + 1,
      scaledAt,
      work,
    );
  }

  limitStep(limit: number): number {
    const { at, degree, complex, kernels } = this;
    const primal = kernels.limitStep(at.state, degree, complex, at.ds, limit, at.work);
    return kernels.limitStep(at.state, degree, complex, at.dz, primal, at.work);
  }

  centre(target: number): void {
    const { at, degree, complex } = this;
    this.kernels.centre(at.state, degree, complex, target, at.ds, at.dz, at.correction, at.work);
  }

  advance(step: number): boolean {
    const { at, degree, complex } = this;
    return this.kernels.advance(at.state, degree, complex, step, at.ds, at.dz, at.work) !== 0;
  }
}
