import { ArrayClass, COMPLEX_FLAG, Element, padded, TAG_BYTES } from '../mat-codes.js';
import type { ByteStream } from './byte-stream.js';
import { bytesOf, decodeNumbers, type NumberType } from './number-types.js';
import { damaged } from './variable.js';

/** Shapes, names and a struct's list of fields are read whole, up to this size. */
const MAX_HEAD_ELEMENT_BYTES = 1 << 22;
const MAX_AXES = 64;
const SMALL_ELEMENT_BYTES = 4;

const NUMBER_TYPES: Partial<Record<number, NumberType>> = {
  1: 'i1',
  2: 'u1',
  3: 'i2',
  4: 'u2',
  5: 'i4',
  6: 'u4',
  7: 'f4',
  9: 'f8',
  12: 'i8',
  13: 'u8',
};

interface Tag {
  type: number;
  bytes: number;
  /** Where the next element starts. */
  end: number;
}

/** What precedes an array's values or a struct's fields. */
export interface MatrixHead {
  arrayClass: number;
  complex: boolean;
  shape: number[];
  name: string;
  /** Where the whole matrix ends. */
  end: number;
}

/** Reads the tagged elements of a level 5 MAT-file from a stream. */
export class ElementReader {
  constructor(
    readonly stream: ByteStream,
    private readonly place: string,
    private readonly littleEndian: boolean,
  ) {}

  async matrixHead(): Promise<MatrixHead> {
    const { type, bytes, end } = await this.tag();
    if (type !== Element.matrix) throw damaged(this.place, 'an array', `element type ${type}`);
    // An empty field is a tag alone.
    if (bytes === 0) {
      return { arrayClass: ArrayClass.double, complex: false, shape: [0, 0], name: '', end };
    }
    const [flags] = await this.wholeNumbers();
    const arrayClass = flags & 0xff;
    // Strings, tables and other objects of newer classes have no shape here.
    const shape = arrayClass === ArrayClass.opaque ? [1, 1] : await this.wholeNumbers();
    const name = (await this.contents()).toString();
    return { arrayClass, complex: (flags & COMPLEX_FLAG) !== 0, shape, name, end };
  }

  async fieldNames(): Promise<string[]> {
    const [width] = await this.wholeNumbers();
    const names = await this.contents();
    if (names.length === 0) return [];
    if (names.length % width !== 0) {
      throw damaged(this.place, `field names of ${width} bytes each`, `${names.length} bytes`);
    }
    return Array.from(
      { length: names.length / width },
      (_, i) => names.toString('utf8', i * width, (i + 1) * width).split('\0')[0],
    );
  }

  /** One part of an array. MATLAB stores it in the smallest type that holds it, whatever its class. */
  async *values(count: number): AsyncGenerator<Float64Array> {
    const { type: code, bytes } = await this.tag();
    const type = NUMBER_TYPES[code];
    if (!type) throw damaged(this.place, 'numbers', `element type ${code}`);
    if (bytes !== count * bytesOf(type)) {
      throw damaged(this.place, `${count} values, as its shape says`, `${bytes / bytesOf(type)}`);
    }
    yield* this.stream.numbers(count, type, this.littleEndian);
  }

  /** The characters of a row of text. */
  async text(): Promise<string> {
    const { type, bytes } = await this.tag();
    if (bytes > MAX_HEAD_ELEMENT_BYTES) throw damaged(this.place, 'a short text', `${bytes} bytes`);
    const stored = await this.stream.read(bytes);
    const unit = type === Element.utf16 ? 'u2' : type === Element.utf32 ? 'u4' : NUMBER_TYPES[type];
    if (!unit || bytes % bytesOf(unit) !== 0) return stored.toString();
    const codes = decodeNumbers(stored, unit, this.littleEndian);
    return Array.from(codes, (code) => String.fromCodePoint((code >>> 0) % 0x110000)).join('');
  }

  private async tag(): Promise<Tag> {
    await this.stream.skipTo(padded(this.stream.position));
    const start = this.stream.position;
    const first = await this.word();
    // Up to four bytes may be packed into the tag, with their count in its upper half.
    const smallBytes = first >>> 16;
    if (smallBytes > SMALL_ELEMENT_BYTES) throw damaged(this.place, 'a tag', 'other bytes');
    if (smallBytes > 0) return { type: first & 0xffff, bytes: smallBytes, end: start + TAG_BYTES };
    const bytes = await this.word();
    return { type: first, bytes, end: start + TAG_BYTES + bytes };
  }

  private async word(): Promise<number> {
    const bytes = await this.stream.read(4);
    return this.littleEndian ? bytes.readUInt32LE() : bytes.readUInt32BE();
  }

  private async contents(): Promise<Buffer> {
    const { bytes } = await this.tag();
    if (bytes > MAX_HEAD_ELEMENT_BYTES)
      throw damaged(this.place, 'a name or a shape', `${bytes} bytes`);
    return this.stream.read(bytes);
  }

  private async wholeNumbers(): Promise<number[]> {
    const bytes = await this.contents();
    if (bytes.length === 0 || bytes.length % 4 !== 0 || bytes.length > 4 * MAX_AXES) {
      throw damaged(this.place, "an array's class or shape", `${bytes.length} bytes`);
    }
    return [...decodeNumbers(bytes, 'u4', this.littleEndian)];
  }
}
