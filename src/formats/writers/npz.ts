import { rowBatches, type ArraySource, type TextColumn } from './array-source.js';
import { InputError } from '../input-error.js';
import { writeZip } from './zip.js';

const CHARACTERS_PER_WRITE = 1 << 20;

/** Writes what `numpy.load` reads without pickle, at any size. Each source is read once, in order. */
export function writeNpz(path: string, variables: (ArraySource | TextColumn)[]): void {
  const names = new Set<string>();
  for (const { name } of variables) {
    if (!/^[^/\\\p{Cc}]{1,200}$/u.test(name) || names.has(name)) {
      throw new InputError(
        `${path}: expected distinct array names of 1 to 200 characters without slashes, got ${JSON.stringify(name)}`,
      );
    }
    names.add(name);
  }
  writeZip(
    path,
    variables.map((each) => ({
      name: `${each.name}.npy`,
      content: 'values' in each ? textNpy(each) : numericNpy(each),
    })),
  );
}

function npyHeader(type: string, shape: number[]): Buffer {
  const tuple = shape.length === 1 ? `(${shape[0]},)` : `(${shape.join(', ')})`;
  const text = `{'descr': '${type}', 'fortran_order': False, 'shape': ${tuple}, }`;
  const start = Buffer.from('\x93NUMPY\x01\x00..', 'latin1');
  // The data starts on a multiple of 64 bytes.
  const length = Math.ceil((start.length + text.length + 1) / 64) * 64 - start.length;
  start.writeUInt16LE(length, 8);
  return Buffer.concat([start, Buffer.from(`${text.padEnd(length - 1)}\n`)]);
}

function* numericNpy(source: ArraySource): Generator<Uint8Array> {
  yield npyHeader(source.complex ? '<c16' : '<f8', source.shape);
  for (const { values } of rowBatches(source)) {
    yield new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
  }
}

/** NumPy's strings are UTF-32, padded with zeros to one width. */
function* textNpy({ values }: TextColumn): Generator<Uint8Array> {
  const codePoints = new Map<string, number[]>();
  let width = 1;
  for (const text of new Set(values)) {
    const points = Array.from(text, (character) => character.codePointAt(0)!);
    codePoints.set(text, points);
    width = Math.max(width, points.length);
  }
  yield npyHeader(`<U${width}`, [values.length]);
  const step = Math.ceil(CHARACTERS_PER_WRITE / width);
  for (let first = 0; first < values.length; first += step) {
    const texts = values.slice(first, first + step);
    const batch = new Uint32Array(texts.length * width);
    texts.forEach((text, row) => batch.set(codePoints.get(text)!, row * width));
    yield new Uint8Array(batch.buffer);
  }
}
