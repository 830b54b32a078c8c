/**
 * Recorded channels, one row per block, as packed complex arrays in row-major order: h1 and h2
 * [rows, N], g1 [rows, ΣM], g2 [rows, ΣM, N]. They lie in shared memory, so workers need no copy.
 */
export interface ChannelTable {
  rows: number;
  antennas: number;
  eavesdroppers: number;
  /** The number of antennas M of each eavesdropper. */
  arrays: number[];
  h1: Float64Array;
  h2: Float64Array;
  g1: Float64Array;
  g2: Float64Array;
  /** The relay's estimates, if the file has them. Both or neither. */
  g1Hat?: Float64Array;
  g2Hat?: Float64Array;
  /** No eavesdropper hears the source: g1 is 0, and the relay knows that without error. */
  noDirectLink?: true;
}

export const CHANNEL_NAMES = ['h1', 'h2', 'g1', 'g2', 'g1Hat', 'g2Hat'] as const;
export type ChannelName = (typeof CHANNEL_NAMES)[number];

/** How to read a channel file. */
export interface TableOptions {
  /** The file's own name for a channel. */
  variables?: Partial<Record<ChannelName, string>>;
  /** Inferred when the shapes allow one reading. */
  blockAxis?: 'first' | 'last';
  /** The data follows y = hᵀx, so h2, g2 and g2Hat are conjugated on reading. */
  conjugate?: boolean;
  /** If false, h1 and g1 are not read, and are 0. */
  firstSlot?: boolean;
}

/** Copies one row of a table's array. `out` has the length of a row. */
export function readRow(array: Float64Array, row: number, out: Float64Array): void {
  for (let i = 0, at = row * out.length; i < out.length; i++) out[i] = array[at + i];
}
