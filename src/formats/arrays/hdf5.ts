import type { Metadata, Module } from 'h5wasm/node';
import { product } from '../writers/array-source.js';
import { InputError } from '../input-error.js';
import { MAX_TABLE_BYTES, tooMuchData } from '../table-size.js';
import { describeBytes } from '../read-file.js';
import { quoted } from '../wording.js';
import { bytesOf, decodeNumbers, isNumberType, type NumberType } from './number-types.js';
import { columnMajor, damaged, rowMajor, type Batch, type StoredArray } from './variable.js';

type Hdf5 = typeof Module;
type FileStream = Parameters<Hdf5['FS']['close']>[0] & { path: string };

const BATCH_BYTES = 1 << 18;
const MAX_CLASS_NAME_BYTES = 256;
const REFERENCE_BYTES = 8;
const TypeClass = { integer: 0, float: 1, string: 3, compound: 6, reference: 7 };

/**
 * An HDF5 file, such as a MAT-file of version 7.3. Each file gets its own instance of the library, below
 * h5wasm's shared one: a damaged file then leaves no state behind, its complaints stay off the
 * terminal, its memory is given back, and complex values come as bytes and not one object each.
 */
export class Hdf5File {
  private readonly id: bigint;
  private referenced?: Map<number, string>;

  static async open(path: string): Promise<Hdf5File> {
    const url = new URL('hdf5_util.js', import.meta.resolve('h5wasm/node'));
    const library = (await import(url.href)) as { default: (options: object) => Promise<Hdf5> };
    const complaints: string[] = [];
    const printErr = (line: string): number => complaints.push(line);
    return new Hdf5File(path, await library.default({ noInitialRun: true, printErr }), complaints);
  }

  private constructor(
    readonly path: string,
    private readonly hdf5: Hdf5,
    private readonly complaints: string[],
  ) {
    this.id = this.call(path, () => hdf5.open(path, hdf5.H5F_ACC_RDONLY, false, -1, -1));
  }

  close(): void {
    if (this.complaints.length === 0) this.hdf5.close_file(this.id);
    // A failed call may leave objects open, and with them the file.
    const { streams } = this.hdf5.FS as unknown as { streams: (FileStream | null)[] };
    for (const stream of streams) if (stream?.path === this.path) this.hdf5.FS.close(stream);
  }

  /** The names in a group, such as `/` or `/data`. */
  names(group: string): string[] {
    return this.call(this.path, () => this.hdf5.get_names(this.id, group, false));
  }

  kind(place: string, object: string): 'group' | 'dataset' | 'link' {
    const { hdf5, id } = this;
    const type = this.call(place, () => hdf5.get_type(id, object));
    return type === hdf5.H5G_GROUP ? 'group' : type === hdf5.H5G_DATASET ? 'dataset' : 'link';
  }

  /** Undefined if it has none that we can read. */
  matlabClass(place: string, object: string): string | undefined {
    return this.call(place, () => {
      const attributes = this.hdf5.get_attribute_names(this.id, object);
      if (attributes.includes('MATLAB_empty')) return 'empty';
      if (attributes.includes('MATLAB_sparse')) return 'sparse';
      return attributes.includes('MATLAB_class') ? this.className(object) : undefined;
    });
  }

  /** The objects that a dataset of references points to, which is how MATLAB stores cells. */
  references(place: string, object: string): { shape: number[]; targets(): string[] } | undefined {
    const { hdf5, id } = this;
    const { type, size, shape } = this.call(place, () => hdf5.get_dataset_metadata(id, object));
    if (type !== TypeClass.reference || size !== REFERENCE_BYTES || !shape) return undefined;
    const targets = (): string[] => {
      const addresses = this.addresses();
      const batches = this.batches(place, object, product(shape) * size, 'u8', false);
      return [...batches].flatMap(({ values }) =>
        Array.from(values, (address) => {
          const target = addresses.get(address);
          if (!target) throw damaged(place, 'cells that lie in #refs#', 'another reference');
          return target;
        }),
      );
    };
    return { shape: shape.toReversed(), targets };
  }

  /** HDF5 finds a reference's name by searching the whole file, so we list them all once. */
  private addresses(): Map<number, string> {
    const names = (): string[] => (this.names('/').includes('#refs#') ? this.names('/#refs#') : []);
    return (this.referenced ??= new Map(
      names().map((name) => {
        const target = `/#refs#/${name}`;
        const bytes = this.call(this.path, () =>
          this.hdf5.create_object_reference(this.id, target),
        );
        return [decodeNumbers(bytes, 'u8', true)[0], target];
      }),
    ));
  }

  /** @param reversed HDF5 is row-major, so MATLAB writes its axes in reverse. */
  array(place: string, object: string, reversed: boolean): StoredArray | string {
    const metadata = this.call(place, () => this.hdf5.get_dataset_metadata(this.id, object));
    const complex = metadata.type === TypeClass.compound;
    const type = complex ? partType(metadata) : numberType(metadata);
    if (metadata.type === TypeClass.string) return 'text';
    if (!type || !metadata.shape) return 'data of another type than real or complex numbers';
    if (metadata.virtual_sources) return 'a link to other files';
    const bytes = product(metadata.shape) * metadata.size;
    const chunkBytes = product(metadata.chunks ?? []) * metadata.size;
    const shape = reversed ? metadata.shape.toReversed() : metadata.shape;
    return {
      shape,
      order: reversed ? columnMajor(shape) : rowMajor(shape),
      complex,
      checkSize() {
        if (chunkBytes > MAX_TABLE_BYTES)
          throw tooMuchData(place, `chunks of ${describeBytes(chunkBytes)}`);
        if (bytes > MAX_TABLE_BYTES)
          throw tooMuchData(place, `${describeBytes(bytes)}, and HDF5 data is read whole`);
      },
      batches: () => this.batches(place, object, bytes, type, complex),
    };
  }

  private *batches(
    place: string,
    object: string,
    bytes: number,
    type: NumberType,
    complex: boolean,
  ): Generator<Batch> {
    const { hdf5, id } = this;
    // Read whole, because slices would unpack the chunks that they share again and again.
    const start = this.call(place, () => this.allocate(bytes));
    this.call(place, () => hdf5.get_dataset_data(id, object, null, null, null, BigInt(start)));
    for (let done = 0; done < bytes; done += BATCH_BYTES) {
      const batch = hdf5.HEAPU8.subarray(start + done, start + Math.min(done + BATCH_BYTES, bytes));
      yield { part: complex ? 'both' : 're', values: decodeNumbers(batch, type, true) };
    }
    hdf5._free(start);
  }

  private className(object: string): string | undefined {
    const { hdf5, id } = this;
    const { type, vlen, size, total_size } = hdf5.get_attribute_metadata(
      id,
      object,
      'MATLAB_class',
    );
    // MATLAB writes one string of fixed length. With any other, the stored type decides.
    if (type !== TypeClass.string || vlen || total_size !== 1 || size > MAX_CLASS_NAME_BYTES) {
      return undefined;
    }
    const start = this.allocate(size);
    hdf5.get_attribute_data(id, object, 'MATLAB_class', BigInt(start));
    const text = Buffer.from(hdf5.HEAPU8.subarray(start, start + size)).toString('latin1');
    hdf5._free(start);
    return text.split('\0')[0].trim();
  }

  private allocate(bytes: number): number {
    const start = this.hdf5._malloc(bytes);
    if (start === 0) throw new Error(`no memory for ${describeBytes(bytes)}`);
    return start;
  }

  /** HDF5 reports most failures only by printing them, the root cause last. */
  private call<T>(place: string, operation: () => T): T {
    try {
      const result = operation();
      if (this.complaints.length === 0) return result;
    } catch (error) {
      if (error instanceof InputError) throw error;
      this.complaints.unshift(`(): ${(error as Error).message}`);
    }
    const cause = this.complaints.findLast((line) => line.includes('(): '))?.split('(): ')[1];
    throw damaged(place, 'HDF5 data', `the error ${quoted(cause ?? '')}`);
  }
}

function numberType({ type, signed, size }: Metadata): NumberType | undefined {
  if (type !== TypeClass.integer && type !== TypeClass.float) return undefined;
  const code = `${type === TypeClass.float ? 'f' : signed ? 'i' : 'u'}${size}`;
  return isNumberType(code) ? code : undefined;
}

/** Of a complex number: MATLAB's real and imag, or h5py's r and i, side by side. */
function partType({ compound_type, size }: Metadata): NumberType | undefined {
  const members = compound_type?.members ?? [];
  if (!/^(real,imag|r,i|re,im)$/.test(members.map(({ name }) => name).join())) return undefined;
  const [re, im] = members;
  const type = numberType(re);
  const alike = type && type === numberType(im) && re.littleEndian === im.littleEndian;
  return alike && re.offset === 0 && im.offset === re.size && size === 2 * bytesOf(type)
    ? type
    : undefined;
}
