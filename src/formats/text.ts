import { isUtf8 } from 'node:buffer';
import { InputError } from './input-error.js';

/** `bytes` is UTF-8 where that is valid, and a legacy code page where it is not. */
type Encoding = 'bytes' | 'utf-8' | 'utf-16le' | 'utf-16be' | 'utf-32le' | 'utf-32be';

// UTF-32LE comes before UTF-16LE, whose mark is the start of its own.
const BYTE_ORDER_MARKS: [Encoding, number[]][] = [
  ['utf-32le', [0xff, 0xfe, 0, 0]],
  ['utf-32be', [0, 0, 0xfe, 0xff]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
  ['utf-8', [0xef, 0xbb, 0xbf]],
];
const SAMPLE_BYTES = 4096;
// eslint-disable-next-line no-control-regex -- control characters are what marks a binary file
const CONTROL_CHARACTER = /[\x00-\x08\x0e-\x19\x1c-\x1f]/;
/** DOS tools end a text file with it. */
const END_OF_FILE_MARK = '\x1a';

/** The text of a file in any usual encoding, with \n line ends and no byte-order mark. */
export function decodeText(bytes: Uint8Array, fileName: string): string {
  return [...decodeTextPieces([bytes], fileName)].join('');
}

/** `decodeText` for a file too long for one string. The first chunk decides the encoding. */
export function* decodeTextPieces(
  chunks: Iterable<Uint8Array>,
  fileName: string,
): Generator<string> {
  let encoding: Encoding | undefined;
  let rest: Uint8Array = new Uint8Array(0);
  let atStart = true;
  let afterCarriageReturn = false;

  function tidy(text: string): string {
    if (text === '') return text;
    if (CONTROL_CHARACTER.test(text)) {
      throw new InputError(`${fileName}: expected a text file, got binary data`);
    }
    if (atStart) text = text.replace(/^\ufeff+/, '');
    if (afterCarriageReturn && text.startsWith('\n')) text = text.slice(1);
    if (text.endsWith(END_OF_FILE_MARK)) text = text.slice(0, -1);
    atStart = false;
    afterCarriageReturn = text.endsWith('\r');
    return text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
  }

  for (const chunk of chunks) {
    encoding ??= detectEncoding(chunk);
    const bytes = rest.length > 0 ? Buffer.concat([rest, chunk]) : chunk;
    const end = endOfWholeCharacters(bytes, encoding);
    rest = Uint8Array.from(bytes.subarray(end));
    yield tidy(decode(bytes.subarray(0, end), encoding, fileName));
  }
  if (encoding && rest.length > 0) yield tidy(decode(rest, encoding, fileName));
}

function detectEncoding(bytes: Uint8Array): Encoding {
  for (const [encoding, mark] of BYTE_ORDER_MARKS) {
    if (mark.every((byte, i) => bytes[i] === byte)) return encoding;
  }
  // Without a mark, the zero high bytes of digits, punctuation and line ends give the width away.
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const zeros = [0, 0, 0, 0];
  sample.forEach((byte, i) => (zeros[i % 4] += byte === 0 ? 1 : 0));
  const groups = Math.floor(sample.length / 4);
  if (zeros[3] >= groups && zeros[2] > groups / 2) return 'utf-32le';
  if (zeros[0] >= groups && zeros[1] > groups / 2 && groups > 0) return 'utf-32be';
  const [even, odd] = [zeros[0] + zeros[2], zeros[1] + zeros[3]];
  if (Math.max(even, odd) <= sample.length / 16) return 'bytes';
  return odd > even ? 'utf-16le' : 'utf-16be';
}

/** Where to cut a chunk so that no character is split. */
function endOfWholeCharacters(bytes: Uint8Array, encoding: Encoding): number {
  const { length } = bytes;
  if (encoding.startsWith('utf-32')) return length - (length % 4);
  if (encoding.startsWith('utf-16')) {
    const end = length - (length % 2);
    const isHighSurrogate = (bytes[encoding === 'utf-16le' ? end - 1 : end - 2] & 0xfc) === 0xd8;
    return isHighSurrogate ? end - 2 : end;
  }
  for (let present = 1; present <= Math.min(3, length); present++) {
    const leadingOnes = Math.clz32(~(bytes[length - present] << 24));
    if (leadingOnes !== 1) return leadingOnes > present ? length - present : length;
  }
  return length;
}

function decode(bytes: Uint8Array, encoding: Encoding, fileName: string): string {
  if (encoding === 'bytes') {
    if (isUtf8(bytes)) return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString();
    // Without `stream`, some releases of Node decode this as Latin-1 and lose € and the dashes.
    return new TextDecoder('windows-1252').decode(bytes, { stream: true });
  }
  try {
    if (encoding.startsWith('utf-32')) return decodeUtf32(bytes, encoding === 'utf-32le');
    return new TextDecoder(encoding, { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    throw new InputError(
      `${fileName}: expected a text file, got binary data or damaged ${encoding.toUpperCase()} text`,
    );
  }
}

function decodeUtf32(bytes: Uint8Array, littleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const characters: string[] = [];
  for (let at = 0; at < bytes.length; at += 4) {
    characters.push(String.fromCodePoint(view.getUint32(at, littleEndian)));
  }
  return characters.join('');
}

/** Whether `decodeText` has to guess a code page, and takes Windows-1252. */
export function isLegacyText(bytes: Uint8Array): boolean {
  return detectEncoding(bytes) === 'bytes' && !isUtf8(bytes);
}
