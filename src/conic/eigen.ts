import { withArena } from '../kernels/conic.js';
import { type Complex, pack, unpack } from '../math/complex.js';

/** The largest eigenvalue of a Hermitian matrix, and a unit eigenvector for it. */
export function principalEigenpair(rows: Complex[][]): { value: number; vector: Complex[] } {
  const n = rows.length;
  return withArena((arena) => {
    const [matrix, values, vectors, work] = [2 * n * n, n, 2 * n * n, 10 * n].map((length) =>
      arena.floats(length),
    );
    matrix.set(pack(rows.flat()));
    if (
      !arena.kernels.eigen(
        matrix.byteOffset,
        n,
        values.byteOffset,
        vectors.byteOffset,
        work.byteOffset,
      )
    ) {
      throw new RangeError('expected a matrix of finite numbers');
    }
    const value = Math.max(...values);
    const row = unpack(vectors, values.indexOf(value) * n, n);
    return { value, vector: row.map(([re, im]): Complex => [re, -im]) };
  });
}
