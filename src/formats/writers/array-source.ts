/** A numeric array that a writer pulls in batches, so that it never has to lie in memory whole. */
export interface ArraySource {
  name: string;
  /** Rows lie along the first axis. An empty shape is one number. */
  shape: number[];
  complex: boolean;
  /** Row-major, with real and imaginary parts interleaved. The result may be a reused buffer. */
  read(firstRow: number, rows: number): Float64Array;
}

export interface TextColumn {
  name: string;
  values: string[];
}

const BATCH_VALUES = 1 << 20;

export function product(sizes: readonly number[]): number {
  return sizes.reduce((total, size) => total * size, 1);
}

/** Reads every row once, in order, a few megabytes at a time. */
export function* rowBatches(
  source: ArraySource,
): Generator<{ firstRow: number; rows: number; values: Float64Array }> {
  const [rowCount = 1, ...rowShape] = source.shape;
  const rowValues = product(rowShape) * (source.complex ? 2 : 1);
  if (rowValues === 0) return;
  const step = Math.ceil(BATCH_VALUES / rowValues);
  for (let firstRow = 0; firstRow < rowCount; firstRow += step) {
    const rows = Math.min(step, rowCount - firstRow);
    const values = source.read(firstRow, rows);
    if (values.length !== rows * rowValues) {
      throw new Error(`${source.name}: expected ${rows * rowValues} values, got ${values.length}`);
    }
    yield { firstRow, rows, values };
  }
}
