import { product, rowBatches, type ArraySource, type TextColumn } from './array-source.js';
import { InputError } from '../input-error.js';
import {
  ArrayClass,
  COMPLEX_FLAG,
  Element,
  MAT_HEADER_BYTES,
  MAT_VERSION_5,
  padded,
  TAG_BYTES,
} from '../mat-codes.js';
import { writeWholeFile, type WriteAt } from '../output-file.js';
import { describeBytes } from '../read-file.js';

const MAX_VARIABLE_BYTES = 2 ** 31 - 1;
const CELLS_PER_WRITE = 1 << 14;

/** A variable whose size is known before any of it is written. */
interface PlannedVariable {
  name: string;
  head: Buffer;
  bodyBytes: number;
  writeBody: (writeAt: WriteAt, position: number) => void;
}

/**
 * Writes a level 5 MAT-file. `A(i, j, k)` in MATLAB is `A[i-1, j-1, k-1]` of the source; an array
 * of one axis becomes a column, and text a column of cells. Each source is read once, in order.
 */
export function writeMat(path: string, variables: (ArraySource | TextColumn)[]): void {
  const names = new Set<string>();
  for (const { name } of variables) {
    if (!/^[A-Za-z]\w{0,62}$/.test(name) || names.has(name)) {
      throw new InputError(
        `${path}: expected distinct MATLAB names (a letter, then at most 62 letters, digits or underscores), got ${JSON.stringify(name)}`,
      );
    }
    names.add(name);
  }
  const plans = variables.map((each) => ('values' in each ? planText(each) : planArray(each)));
  for (const { name, head, bodyBytes } of plans) {
    if (head.length + bodyBytes > MAX_VARIABLE_BYTES) {
      throw new InputError(
        `${path}: variable ${name}: expected at most 2 GiB (the limit of a MAT-file variable), got ${describeBytes(head.length + bodyBytes)}. Export as npz or csv`,
      );
    }
  }
  writeWholeFile(path, (writeAt) => {
    writeAt(fileHeader(), 0);
    let position = MAT_HEADER_BYTES;
    for (const { head, bodyBytes, writeBody } of plans) {
      writeAt(Buffer.concat([tag(Element.matrix, head.length + bodyBytes), head]), position);
      position += TAG_BYTES + head.length;
      writeBody(writeAt, position);
      position += bodyBytes;
    }
  });
}

function fileHeader(): Buffer {
  const header = Buffer.alloc(MAT_HEADER_BYTES);
  header.write('MATLAB 5.0 MAT-file, written by Hushlink'.padEnd(116));
  header.writeUInt16LE(MAT_VERSION_5, 124);
  header.write('IM', 126);
  return header;
}

function words(values: number[]): Buffer {
  return Buffer.from(Uint32Array.from(values).buffer);
}

function tag(type: number, bytes: number): Buffer {
  return words([type, bytes]);
}

function element(type: number, data: Buffer): Buffer {
  return Buffer.concat([tag(type, data.length), data], TAG_BYTES + padded(data.length));
}

function arrayHead(flags: number, shape: number[], name: string): Buffer {
  return Buffer.concat([
    element(Element.uint32, words([flags, 0])),
    element(Element.int32, words(shape)),
    element(Element.int8, Buffer.from(name)),
  ]);
}

function planArray(source: ArraySource): PlannedVariable {
  const shape = [source.shape[0] ?? 1, source.shape[1] ?? 1, ...source.shape.slice(2)];
  const [rowCount, ...rowShape] = shape;
  const parts = source.complex ? 2 : 1;
  const partBytes = TAG_BYTES + 8 * product(shape);

  // The file is column-major with the parts apart, so a batch of rows is one stretch per column.
  function writeBody(writeAt: WriteAt, position: number): void {
    for (let part = 0; part < parts; part++) {
      writeAt(tag(Element.double, partBytes - TAG_BYTES), position + part * partBytes);
    }
    const rowValues = parts * product(rowShape);
    for (const { firstRow, rows, values } of rowBatches(source)) {
      const stretch = new Float64Array(rows);
      for (let at = 0; at < rowValues; at++) {
        for (let row = 0; row < rows; row++) stretch[row] = values[row * rowValues + at];
        const column = columnMajorIndex(Math.floor(at / parts), rowShape);
        const partStart = position + (at % parts) * partBytes + TAG_BYTES;
        writeAt(stretch, partStart + 8 * (column * rowCount + firstRow));
      }
    }
  }

  const flags = ArrayClass.double | (source.complex ? COMPLEX_FLAG : 0);
  const head = arrayHead(flags, shape, source.name);
  return { name: source.name, head, bodyBytes: parts * partBytes, writeBody };
}

function columnMajorIndex(rowMajorIndex: number, shape: number[]): number {
  let index = 0;
  for (let axis = shape.length - 1, rest = rowMajorIndex; axis >= 0; axis--) {
    index = index * shape[axis] + (rest % shape[axis]);
    rest = Math.floor(rest / shape[axis]);
  }
  return index;
}

function planText({ name, values }: TextColumn): PlannedVariable {
  // Long columns repeat a few labels, so each is encoded once.
  const cells = new Map<string, Buffer>();
  let bodyBytes = 0;
  for (const text of values) {
    if (!cells.has(text)) cells.set(text, textCell(text));
    bodyBytes += cells.get(text)!.length;
  }
  function writeBody(writeAt: WriteAt, position: number): void {
    for (let first = 0; first < values.length; first += CELLS_PER_WRITE) {
      const texts = values.slice(first, first + CELLS_PER_WRITE);
      const batch = Buffer.concat(texts.map((text) => cells.get(text)!));
      writeAt(batch, position);
      position += batch.length;
    }
  }
  return { name, head: arrayHead(ArrayClass.cell, [values.length, 1], name), bodyBytes, writeBody };
}

function textCell(text: string): Buffer {
  // SciPy counts characters, not UTF-16 units, and fails on a surrogate pair: those go as UTF-32.
  const codePoints = Array.from(text, (character) => character.codePointAt(0)!);
  const data =
    codePoints.length === text.length
      ? element(Element.utf16, Buffer.from(text, 'utf16le'))
      : element(Element.utf32, words(codePoints));
  const shape = text === '' ? [0, 0] : [1, codePoints.length];
  return element(Element.matrix, Buffer.concat([arrayHead(ArrayClass.char, shape, ''), data]));
}
