import { InputError } from '../input-error.js';

/** Some of an array's numbers, in stored order. `both` has the parts interleaved. */
export interface Batch {
  part: 're' | 'im' | 'both';
  values: Float64Array;
}

/** A numeric array of which only the header has been read. */
export interface StoredArray {
  shape: number[];
  columnMajor: boolean;
  /** Throws, without reading any values, if the file cannot hold as many as the shape says. */
  checkSize(): void;
  batches(): AsyncIterable<Batch> | Iterable<Batch>;
}

/** Something with a name in a MAT-file, an NPZ file or a folder of NPY files. */
export interface Variable {
  /** The structs around it, such as "data.", or "" at the top level. */
  scope: string;
  /** Starts with the scope. */
  name: string;
  /** The file and the name, for messages. */
  place: string;
  /** The array, or what it is instead, such as "a cell array". */
  content(): Promise<StoredArray | string> | StoredArray | string;
  /** For a struct at the top level: its fields, and those of the structs inside it. */
  fields?(): AsyncIterable<Variable> | Iterable<Variable>;
}

export const MAX_STRUCT_DEPTH = 8;

export function damaged(place: string, expected: string, got: string): InputError {
  return new InputError(
    `${place}: expected ${expected}, got ${got}. The file is damaged or cut short`,
  );
}
