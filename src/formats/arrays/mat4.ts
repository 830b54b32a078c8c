import type { InputFile } from '../input-file.js';
import { readThrough } from './byte-stream.js';
import { bytesOf, type NumberType } from './number-types.js';
import { columnMajor, damaged, placeOf, type StoredArray, type Variable } from './variable.js';

const HEADER_BYTES = 20;
const MAX_NAME_BYTES = 4096;
const PRECISIONS: NumberType[] = ['f8', 'f4', 'i4', 'i2', 'u2', 'u1'];
const KINDS = [undefined, 'text', 'a sparse matrix. Save it with full()'];

interface Header {
  littleEndian: boolean;
  type: NumberType;
  /** What it is, unless it is a full matrix of numbers. */
  other: string | undefined;
  shape: number[];
  complex: boolean;
  nameBytes: number;
}

/** A level 4 file has no mark of its own: it starts with the header of its first matrix. */
export function parseMat4Header(bytes: Buffer): Header | undefined {
  if (bytes.length < HEADER_BYTES) return undefined;
  // The first number has the decimal digits: byte order, 0, precision, kind.
  const littleEndian = bytes.readUInt32LE(0) < 1000;
  const [code, rows, columns, complex, nameBytes] = [0, 4, 8, 12, 16].map((at) =>
    littleEndian ? bytes.readUInt32LE(at) : bytes.readUInt32BE(at),
  );
  const digits = littleEndian ? code : code - 1000;
  const type = PRECISIONS[Math.floor(digits / 10)];
  const kind = digits % 10;
  if (!type || kind >= KINDS.length || complex > 1) return undefined;
  if (nameBytes < 1 || nameBytes > MAX_NAME_BYTES) return undefined;
  const shape = [rows, columns];
  return { littleEndian, type, other: KINDS[kind], shape, complex: complex === 1, nameBytes };
}

export function* listMat4(file: InputFile): Generator<Variable> {
  for (let position = 0; position < file.size;) {
    const header = parseMat4Header(file.read(position, HEADER_BYTES));
    if (!header) throw damaged(file.path, `a matrix at byte ${position}`, 'other bytes');
    const { littleEndian, type, other, shape, complex, nameBytes } = header;
    const [name] = file
      .read(position + HEADER_BYTES, nameBytes)
      .toString('latin1')
      .split('\0');
    const place = placeOf(file.path, name);
    const parts = complex ? (['re', 'im'] as const) : (['re'] as const);
    const count = shape[0] * shape[1];
    const start = position + HEADER_BYTES + nameBytes;
    const length = parts.length * count * bytesOf(type);
    const checkSize = (): void => {
      if (start + length > file.size) throw damaged(place, `${length} bytes of values`, 'fewer');
    };
    const array: StoredArray = {
      shape,
      order: columnMajor(shape),
      complex,
      checkSize,
      batches: () =>
        readThrough({ file, place, start, length, packing: 'none' }, async function* (stream) {
          for (const part of parts) {
            for await (const values of stream.numbers(count, type, littleEndian)) {
              yield { part, values };
            }
          }
        }),
    };
    yield { scope: '', name, place, content: () => other ?? array };
    checkSize();
    position = start + length;
  }
}
