import { product } from '../writers/array-source.js';
import type { InputFile } from '../input-file.js';
import { ArrayClass, Element, MAT_HEADER_BYTES, padded, TAG_BYTES } from '../mat-codes.js';
import { shapeText, shown } from '../wording.js';
import { mostBytesIn, readStart, readThrough, type Stretch } from './byte-stream.js';
import { ElementReader, type MatrixHead } from './mat5-elements.js';
import { damaged, MAX_STRUCT_DEPTH, type StoredArray, type Variable } from './variable.js';

const OTHER_CLASSES: Partial<Record<number, string>> = {
  [ArrayClass.cell]: 'a cell array. Join its cells into one array with cat',
  [ArrayClass.char]: 'text',
  [ArrayClass.sparse]: 'a sparse matrix. Save it with full()',
};

/** One variable of the top level, with all that is inside it. */
interface Container extends Stretch {
  littleEndian: boolean;
}

/** The variables of a level 5 MAT-file (`save -v6` or `-v7`). Only their heads are read. */
export async function* listMat5(file: InputFile, littleEndian: boolean): AsyncGenerator<Variable> {
  for (let position = MAT_HEADER_BYTES; position < file.size;) {
    const tag = file.read(position, TAG_BYTES);
    if (tag.length < TAG_BYTES)
      throw damaged(file.path, `a variable at byte ${position}`, 'the end');
    const [type, bytes] = [0, 4].map((at) =>
      littleEndian ? tag.readUInt32LE(at) : tag.readUInt32BE(at),
    );
    const compressed = type === Element.compressed;
    const start = compressed ? position + TAG_BYTES : position;
    const end = position + TAG_BYTES + bytes;
    const unnamed: Container = {
      file,
      place: `${file.path}: the variable at byte ${position}`,
      start,
      length: Math.min(end, file.size) - start,
      packing: compressed ? 'zlib' : 'none',
      littleEndian,
    };
    const { head, valuesStart } = await readStart(unnamed, async (stream) => ({
      head: await new ElementReader(stream, unnamed.place, littleEndian).matrixHead(),
      valuesStart: stream.position,
    }));
    const variable = toVariable(unnamed, '', head.name, head, valuesStart);
    const container = { ...unnamed, place: variable.place };
    const fields = (): AsyncIterable<Variable> => listFields(container, head, valuesStart);
    // MATLAB keeps the insides of its objects in a variable without a name.
    if (head.name !== '') yield isOneStruct(head) ? { ...variable, fields } : variable;
    if (end > file.size) {
      throw damaged(variable.place, `${bytes} bytes`, `${file.size - position - TAG_BYTES}`);
    }
    position = compressed ? end : end + padded(bytes) - bytes;
  }
}

function isOneStruct({ arrayClass, shape }: MatrixHead): boolean {
  return arrayClass === ArrayClass.struct && product(shape) === 1;
}

/** A compressed struct can only be read from its start, so one pass lists every depth. */
function listFields(container: Container, top: MatrixHead, start: number): AsyncIterable<Variable> {
  async function* walk(
    reader: ElementReader,
    scope: string,
    depth: number,
  ): AsyncGenerator<Variable> {
    for (const field of await reader.fieldNames()) {
      const head = await reader.matrixHead();
      yield toVariable(container, scope, field, head, reader.stream.position);
      if (isOneStruct(head) && depth < MAX_STRUCT_DEPTH) {
        yield* walk(reader, `${scope}${field}.`, depth + 1);
      }
      await reader.stream.skipTo(head.end);
    }
  }
  return readThrough(container, async function* (stream) {
    await stream.skipTo(start);
    yield* walk(
      new ElementReader(stream, container.place, container.littleEndian),
      `${top.name}.`,
      1,
    );
    await stream.finish(TAG_BYTES - 1);
  });
}

function toVariable(
  container: Container,
  scope: string,
  ownName: string,
  { arrayClass, complex, shape }: MatrixHead,
  valuesStart: number,
): Variable {
  const name = scope + ownName;
  const place = `${container.file.path}: variable ${shown(name)}`;
  const count = product(shape);
  const array: StoredArray = {
    shape,
    columnMajor: true,
    checkSize() {
      // A value takes at least one byte.
      if (count > mostBytesIn(container)) {
        throw damaged(place, `${count} values for the shape ${shapeText(shape)}`, 'fewer');
      }
    },
    batches: () =>
      readThrough({ ...container, place }, async function* (stream) {
        await stream.skipTo(valuesStart);
        const reader = new ElementReader(stream, place, container.littleEndian);
        for (const part of complex ? (['re', 'im'] as const) : (['re'] as const)) {
          for await (const values of reader.values(count)) yield { part, values };
        }
        // A struct's end and checksum were checked when its fields were listed.
        if (scope === '') await stream.finish(TAG_BYTES - 1);
      }),
  };
  const numeric = arrayClass >= ArrayClass.double && arrayClass <= ArrayClass.uint64;
  const other =
    arrayClass === ArrayClass.struct
      ? `a struct of shape ${shapeText(shape)}`
      : (OTHER_CLASSES[arrayClass] ?? 'a MATLAB object');
  return { scope, name, place, content: () => (numeric ? array : other) };
}
