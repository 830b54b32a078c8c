const CONSTRUCTORS = {
  i1: Int8Array,
  u1: Uint8Array,
  i2: Int16Array,
  u2: Uint16Array,
  i4: Int32Array,
  u4: Uint32Array,
  i8: BigInt64Array,
  u8: BigUint64Array,
  f4: Float32Array,
  f8: Float64Array,
};

/** As NumPy writes it: signed, unsigned or floating, and the size in bytes. */
export type NumberType = keyof typeof CONSTRUCTORS;

export function isNumberType(code: string): code is NumberType {
  return Object.hasOwn(CONSTRUCTORS, code);
}

export function bytesOf(type: NumberType): number {
  return CONSTRUCTORS[type].BYTES_PER_ELEMENT;
}

export function decodeNumbers(
  bytes: Uint8Array,
  type: NumberType,
  littleEndian: boolean,
): Float64Array {
  // The copy is aligned, and ours to swap.
  const { buffer } = new Uint8Array(bytes);
  const size = bytesOf(type);
  if (!littleEndian && size > 1) {
    Buffer.from(buffer)[size === 2 ? 'swap16' : size === 4 ? 'swap32' : 'swap64']();
  }
  const stored = new CONSTRUCTORS[type](buffer);
  if (stored instanceof BigInt64Array || stored instanceof BigUint64Array) {
    return Float64Array.from(stored, Number);
  }
  return stored instanceof Float64Array ? stored : new Float64Array(stored);
}
