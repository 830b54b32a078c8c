// The codes of MathWorks' "MAT-File Format", level 5.

export const MAT_HEADER_BYTES = 128;
export const TAG_BYTES = 8;
export const MAT_VERSION_5 = 0x0100;
export const MAT_VERSION_7_3 = 0x0200;
export const COMPLEX_FLAG = 0x0800;

/** How an element's bytes are stored. */
export const Element = {
  int8: 1,
  int32: 5,
  uint32: 6,
  double: 9,
  matrix: 14,
  compressed: 15,
  utf16: 17,
  utf32: 18,
} as const;

/** What an array is to MATLAB. The classes from `double` to `uint64` are numeric. */
export const ArrayClass = {
  cell: 1,
  struct: 2,
  char: 4,
  sparse: 5,
  double: 6,
  uint64: 15,
  opaque: 17,
} as const;

/** Elements start on 8-byte boundaries. */
export function padded(bytes: number): number {
  return Math.ceil(bytes / 8) * 8;
}
