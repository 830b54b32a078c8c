import type { Arena } from '../kernels/conic.js';
import type { Saddle } from './saddle.js';

/**
 * The columns of G that meet one block, with rows counted from the block's start. One more column,
 * a dense one, follows them: it holds the block's residual, which is scaled in the same way.
 */
export class BlockColumns {
  readonly count: number;
  readonly unknowns: Int32Array;
  readonly starts: Int32Array;
  readonly indices: Int32Array;
  readonly values: Float64Array;
  /** The same columns, dense, under the cone's current scaling. */
  readonly scaled: Float64Array;
  /** The kernels' addresses of `scaled` and `unknowns`. */
  readonly scaledAt: number;
  readonly unknownsAt: number;

  /** `entries` lists the block's entries of G in the order of their columns. */
  constructor(
    arena: Arena,
    { G }: Saddle,
    entries: number[],
    readonly start: number,
    readonly size: number,
  ) {
    const opens = (i: number): boolean =>
      i === 0 || G.columns[entries[i]] !== G.columns[entries[i - 1]];
    this.count = 0;
    for (let i = 0; i < entries.length; i++) if (opens(i)) this.count++;
    this.unknowns = arena.integers(this.count);
    this.starts = arena.integers(this.count + 2);
    this.indices = arena.integers(entries.length + size);
    this.values = arena.floats(entries.length + size);
    this.scaled = arena.floats((this.count + 1) * size);
    this.scaledAt = this.scaled.byteOffset;
    this.unknownsAt = this.unknowns.byteOffset;
    for (let i = 0, column = 0; i < entries.length; i++) {
      if (opens(i)) this.unknowns[column++] = G.columns[entries[i]];
      this.starts[column] = i + 1;
      this.indices[i] = G.rows[entries[i]] - start;
      this.values[i] = G.values[entries[i]];
    }
    this.starts[this.count + 1] = entries.length + size;
    for (let i = 0; i < size; i++) this.indices[entries.length + i] = i;
  }

  /** Adds G y to `rows` and Gᵀz to `columns`, and keeps the block's part of `rows` as its residual. */
  addResiduals(y: Float64Array, z: Float64Array, rows: Float64Array, columns: Float64Array): void {
    const { count, unknowns, starts, indices, values, start, size } = this;
    for (let j = 0, k = 0; j < count; j++) {
      const weight = y[unknowns[j]];
      let sum = 0;
      for (const end = starts[j + 1]; k < end; k++) {
        const row = start + indices[k];
        rows[row] += weight * values[k];
        sum += values[k] * z[row];
      }
      columns[unknowns[j]] += sum;
    }
    for (let i = 0, k = starts[count]; i < size; i++) values[k + i] = rows[start + i];
  }
}

export function splitIntoColumns(arena: Arena, saddle: Saddle): BlockColumns[] {
  const { G, blocks, blockOf, c } = saddle;
  // A counting sort by column.
  const next = new Int32Array(c.length + 1);
  for (const column of G.columns) next[column + 1]++;
  for (let i = 0; i < c.length; i++) next[i + 1] += next[i];
  const sorted = new Int32Array(G.columns.length);
  for (let k = 0; k < sorted.length; k++) sorted[next[G.columns[k]]++] = k;

  const entries = blocks.map((): number[] => []);
  for (let i = 0; i < sorted.length; i++) entries[blockOf[G.rows[sorted[i]]]].push(sorted[i]);
  return blocks.map(
    ({ start, end }, i) => new BlockColumns(arena, saddle, entries[i], start, end - start),
  );
}
