// The codes of PKWARE's ZIP application note.

export const Signature = {
  localHeader: 0x04034b50,
  directoryEntry: 0x02014b50,
  directoryEnd: 0x06054b50,
  directoryEnd64: 0x06064b50,
  directoryEnd64Locator: 0x07064b50,
} as const;

/** The id of the extra field that holds 64-bit sizes. */
export const ZIP64_FIELD = 1;
/** Stands in a 32-bit field whose value is in the 64-bit one. */
export const SEE_ZIP64 = 0xffffffff;
