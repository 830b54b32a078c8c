import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { product } from '../writers/array-source.js';
import { InputFile } from '../input-file.js';
import { explainingFileErrors } from '../read-file.js';
import { quoted, shapeText } from '../wording.js';
import { mostBytesIn, readStart, readThrough, type Stretch } from './byte-stream.js';
import { bytesOf, isNumberType } from './number-types.js';
import { damaged, type StoredArray, type Variable } from './variable.js';

export const NPY_MAGIC = '\x93NUMPY';
export const NPY_EXTENSION = /\.npy$/i;
const MAX_HEADER_BYTES = 1 << 16;

/** The NPY files of a folder, each named without its extension. `place` is the file's path. */
export function listNpyFolder(folder: string): Variable[] {
  const names = explainingFileErrors(folder, () => readdirSync(folder)).sort();
  return names
    .filter((name) => NPY_EXTENSION.test(name))
    .map((name) => {
      const place = join(folder, name);
      const content = (): Promise<StoredArray | string> => {
        const file = new InputFile(place);
        return openNpy({ file, place, start: 0, length: file.size, packing: 'none' });
      };
      return { scope: '', name: name.replace(NPY_EXTENSION, ''), place, content };
    });
}

/** Reads the header of an array in NumPy's format, versions 1 to 3. */
export async function openNpy(stretch: Stretch): Promise<StoredArray | string> {
  const { place } = stretch;
  const { header, dataStart } = await readHeader(stretch);
  if (/['"]descr['"]:\s*\[/.test(header)) return 'a structured array. Save each field on its own';
  const descr = /['"]descr['"]:\s*['"]([^'"]*)['"]/.exec(header)?.[1];
  const order = /['"]fortran_order['"]:\s*(True|False)/.exec(header)?.[1];
  const sizes = /['"]shape['"]:\s*\(((?:\s*\d+L?\s*,)*(?:\s*\d+L?)?\s*)\)/.exec(header)?.[1];
  if (!descr || !order || sizes === undefined) {
    throw damaged(place, 'a header with descr, fortran_order and shape', quoted(header.trim()));
  }
  if (/^.?O/.test(descr)) {
    return 'Python objects, which are never loaded because they can run code. Save a plain array of numbers';
  }
  const [, byteOrder, kind, size] = /^([<>|=])([iufc])(\d+)$/.exec(descr) ?? [];
  const complex = kind === 'c';
  const type = complex ? `f${Number(size) / 2}` : `${kind}${size}`;
  if (!isNumberType(type)) return `the type ${quoted(descr)}. Save it with astype(complex)`;

  const shape = (sizes.match(/\d+/g) ?? []).map(Number);
  const count = product(shape) * (complex ? 2 : 1);
  return {
    shape,
    columnMajor: order === 'True',
    checkSize() {
      const bytes = count * bytesOf(type);
      if (dataStart + bytes > mostBytesIn(stretch)) {
        throw damaged(place, `${bytes} bytes for the shape ${shapeText(shape)}`, 'fewer');
      }
    },
    batches: () =>
      readThrough(stretch, async function* (stream) {
        await stream.skipTo(dataStart);
        for await (const values of stream.numbers(count, type, byteOrder !== '>')) {
          yield { part: complex ? 'both' : 're', values } as const;
        }
        await stream.finish();
      }),
  };
}

function readHeader(stretch: Stretch): Promise<{ header: string; dataStart: number }> {
  return readStart(stretch, async (stream) => {
    const start = await stream.read(NPY_MAGIC.length + 2);
    const version = start[NPY_MAGIC.length];
    if (!start.toString('latin1').startsWith(NPY_MAGIC) || version < 1 || version > 3) {
      throw damaged(stretch.place, "an array in NumPy's format, version 1 to 3", 'other bytes');
    }
    const lengthBytes = version === 1 ? 2 : 4;
    const length = (await stream.read(lengthBytes)).readUIntLE(0, lengthBytes);
    if (length > MAX_HEADER_BYTES) {
      throw damaged(stretch.place, `a header of at most ${MAX_HEADER_BYTES} bytes`, `${length}`);
    }
    return { header: (await stream.read(length)).toString(), dataStart: stream.position };
  });
}
