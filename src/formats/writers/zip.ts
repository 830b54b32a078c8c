import zlib from 'node:zlib';
import { writeWholeFile } from '../output-file.js';
import { SEE_ZIP64, Signature, ZIP64_FIELD } from '../zip-codes.js';

const VERSION_WITH_ZIP64 = 45;
const UTF8_NAMES_FLAG = 0x0800;
/** 1 January 1980: with a fixed date, the same content gives the same bytes. */
const DOS_DATE = 0x21;

type Field = [bytes: 2 | 4 | 8, value: number];

interface Member {
  name: Buffer;
  offset: number;
  size: number;
  crc: number;
}

/** Writes an uncompressed archive. It is always ZIP64, so that one layout serves every size. */
export function writeZip(
  path: string,
  files: { name: string; content: Iterable<Uint8Array> }[],
): void {
  writeWholeFile(path, (writeAt) => {
    let position = 0;
    const members = files.map(({ name, content }) => {
      const member = { name: Buffer.from(name), offset: position, size: 0, crc: 0 };
      position += localHeader(member).length;
      for (const chunk of content) {
        writeAt(chunk, position);
        position += chunk.length;
        member.size += chunk.length;
        member.crc = zlib.crc32(chunk, member.crc);
      }
      writeAt(localHeader(member), member.offset);
      return member;
    });
    const directory = Buffer.concat(members.map(directoryEntry));
    writeAt(directory, position);
    writeAt(directoryEnd(members.length, position, directory.length), position + directory.length);
  });
}

function pack(...fields: Field[]): Buffer {
  return Buffer.concat(
    fields.map(([bytes, value]) => {
      const field = Buffer.alloc(8);
      field.writeBigUInt64LE(BigInt(value));
      return field.subarray(0, bytes);
    }),
  );
}

function zip64Field(...values: number[]): Buffer {
  return pack([2, ZIP64_FIELD], [2, 8 * values.length], ...values.map((size): Field => [8, size]));
}

/** The fields that a member's local header and its directory entry share. */
function description({ name, crc }: Member, extra: Buffer): Field[] {
  return [
    [2, VERSION_WITH_ZIP64],
    [2, UTF8_NAMES_FLAG],
    [4, 0], // stored, at midnight
    [2, DOS_DATE],
    [4, crc],
    [4, SEE_ZIP64],
    [4, SEE_ZIP64],
    [2, name.length],
    [2, extra.length],
  ];
}

function localHeader(member: Member): Buffer {
  const extra = zip64Field(member.size, member.size);
  const fixed = pack([4, Signature.localHeader], ...description(member, extra));
  return Buffer.concat([fixed, member.name, extra]);
}

function directoryEntry(member: Member): Buffer {
  const extra = zip64Field(member.size, member.size, member.offset);
  const fixed = pack(
    [4, Signature.directoryEntry],
    [2, VERSION_WITH_ZIP64],
    ...description(member, extra),
    [2, 0], // no comment
    [8, 0], // first disk, no attributes
    [4, SEE_ZIP64],
  );
  return Buffer.concat([fixed, member.name, extra]);
}

function directoryEnd(members: number, offset: number, size: number): Buffer {
  const end64 = pack(
    [4, Signature.directoryEnd64],
    [8, 44], // bytes that follow in this record
    [2, VERSION_WITH_ZIP64],
    [2, VERSION_WITH_ZIP64],
    [8, 0], // first disk
    [8, members],
    [8, members],
    [8, size],
    [8, offset],
  );
  const locator = pack([4, Signature.directoryEnd64Locator], [4, 0], [8, offset + size], [4, 1]);
  const end = pack(
    [4, Signature.directoryEnd],
    [4, 0], // first disk
    [2, Math.min(members, 0xffff)],
    [2, Math.min(members, 0xffff)],
    [4, size],
    [4, Math.min(offset, SEE_ZIP64)],
    [2, 0], // no comment
  );
  return Buffer.concat([end64, locator, end]);
}
