import { InputError } from '../input-error.js';
import type { InputFile } from '../input-file.js';
import { SEE_ZIP64, Signature, ZIP64_FIELD } from '../zip-codes.js';
import type { Stretch } from './byte-stream.js';
import { NPY_EXTENSION, npyVariable } from './npy.js';
import { damaged, placeOf, type Variable } from './variable.js';

const END_BYTES = 22;
const LOCATOR_BYTES = 20;
const END_64_BYTES = 56;
const ENTRY_BYTES = 46;
const LOCAL_HEADER_BYTES = 30;
const MAX_COMMENT_BYTES = 0xffff;
const MAX_DIRECTORY_BYTES = 1 << 24;
const ENCRYPTED_FLAG = 1;
const PACKINGS = new Map<number, 'none' | 'deflate'>([
  [0, 'none'],
  [8, 'deflate'],
]);

interface Member {
  name: string;
  encrypted: boolean;
  method: number;
  crc: number;
  storedBytes: number;
  offset: number;
}

/** The arrays of an NPZ file, from its ZIP directory. Nothing is unpacked until it is asked for. */
export function listNpz(file: InputFile): Variable[] {
  const members = readMembers(file);
  if (members.some(({ name }) => name === 'xl/workbook.xml' || name === 'content.xml')) {
    throw new InputError(
      `${file.path}: expected a CSV, MAT, NPZ, NPY or HDF5 file, got a spreadsheet. Save the sheet as CSV`,
    );
  }
  return members
    .filter(({ name }) => NPY_EXTENSION.test(name))
    .map((member) => {
      const name = member.name.replace(NPY_EXTENSION, '');
      const place = placeOf(file.path, name);
      return npyVariable(name, place, () => openMember(file, place, member));
    });
}

function openMember(file: InputFile, place: string, member: Member): Stretch | string {
  const packing = PACKINGS.get(member.method);
  if (member.encrypted) return 'an encrypted member of the archive';
  if (!packing) return `ZIP compression method ${member.method}. Save it with numpy.savez`;
  const header = readRecord(file, member.offset, LOCAL_HEADER_BYTES, Signature.localHeader);
  const start = member.offset + header.length + header.readUInt16LE(26) + header.readUInt16LE(28);
  const length = Math.min(member.storedBytes, file.size - start);
  return { file, place, start, length, packing, crc: member.crc };
}

function readRecord(file: InputFile, start: number, length: number, signature: number): Buffer {
  const record = file.read(start, length);
  if (record.length < length || record.readUInt32LE(0) !== signature) {
    throw damaged(file.path, `a ZIP record at byte ${start}`, 'other bytes');
  }
  return record;
}

function readDirectory(file: InputFile): Buffer {
  const tailStart = Math.max(0, file.size - END_BYTES - MAX_COMMENT_BYTES - LOCATOR_BYTES);
  const tail = file.read(tailStart, file.size);
  let end = tail.length - END_BYTES;
  while (end >= 0 && tail.readUInt32LE(end) !== Signature.directoryEnd) end--;
  if (end < 0) throw damaged(file.path, 'a ZIP directory at the end', 'none');
  let [length, start] = [tail.readUInt32LE(end + 12), tail.readUInt32LE(end + 16)];
  const locator = end - LOCATOR_BYTES;
  if (locator >= 0 && tail.readUInt32LE(locator) === Signature.directoryEnd64Locator) {
    const end64 = readRecord(
      file,
      read64(tail, locator + 8),
      END_64_BYTES,
      Signature.directoryEnd64,
    );
    [length, start] = [read64(end64, 40), read64(end64, 48)];
  }
  if (length > MAX_DIRECTORY_BYTES || start + length > file.size) {
    throw damaged(
      file.path,
      'a ZIP directory within the file',
      `one of ${length} bytes at ${start}`,
    );
  }
  return file.read(start, length);
}

function readMembers(file: InputFile): Member[] {
  const members: Member[] = [];
  for (let rest = readDirectory(file); rest.length > 0;) {
    if (rest.length < ENTRY_BYTES || rest.readUInt32LE(0) !== Signature.directoryEntry) {
      throw damaged(file.path, 'an entry of the ZIP directory', 'other bytes');
    }
    const nameEnd = ENTRY_BYTES + rest.readUInt16LE(28);
    const extraEnd = nameEnd + rest.readUInt16LE(30);
    const wide = zip64Values(rest.subarray(nameEnd, extraEnd));
    // The 64-bit field holds only the values that did not fit, in this order.
    const [, storedBytes, offset] = [24, 20, 42]
      .map((at) => rest.readUInt32LE(at))
      .map((value) => (value === SEE_ZIP64 ? (wide.shift() ?? value) : value));
    members.push({
      name: rest.toString('utf8', ENTRY_BYTES, nameEnd),
      encrypted: (rest.readUInt16LE(8) & ENCRYPTED_FLAG) !== 0,
      method: rest.readUInt16LE(10),
      crc: rest.readUInt32LE(16),
      storedBytes,
      offset,
    });
    const end = extraEnd + rest.readUInt16LE(32);
    if (end > rest.length) throw damaged(file.path, 'whole entries in the ZIP directory', 'a part');
    rest = rest.subarray(end);
  }
  return members;
}

function zip64Values(extra: Buffer): number[] {
  for (let at = 0; at + 4 <= extra.length; at += 4 + extra.readUInt16LE(at + 2)) {
    if (extra.readUInt16LE(at) !== ZIP64_FIELD) continue;
    const field = extra.subarray(at + 4, at + 4 + extra.readUInt16LE(at + 2));
    return Array.from({ length: Math.floor(field.length / 8) }, (_, i) => read64(field, 8 * i));
  }
  return [];
}

function read64(bytes: Buffer, at: number): number {
  return Number(bytes.readBigUInt64LE(at));
}
