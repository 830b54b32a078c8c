/** `design` and `verify`: problems in, one line of JSON out for each, as soon as it is solved. */
import { openSync, readSync, writeSync } from 'node:fs';
import { readJson } from '../../formats/document.js';
import { InputError } from '../../formats/input-error.js';
import { type JsonPiece, splitJsonObjects } from '../../formats/json-values.js';
import { explainingFileErrors } from '../../formats/read-file.js';
import { decodeTextPieces } from '../../formats/text.js';
import { isRecord, looseKey } from '../../formats/wording.js';
import type { Design } from '../../design/design.js';
import type { Problem } from '../../design/problem.js';
import { checkScheme, design, verify } from '../../scenario/problems/design.js';
import { describeFault, ValueError } from '../../scenario/problems/problem-input.js';
import { amount } from '../flags.js';
import { warn } from '../terminal.js';

const CHUNK_BYTES = 1 << 16;
const nap = new Int32Array(new SharedArrayBuffer(4));

/** A terminal or a pipe may be in non-blocking mode. */
function waiting(operation: () => number): number {
  for (;;) {
    try {
      return operation();
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === 'EOF') return 0;
      if (code === 'EPIPE') process.exit();
      if (code !== 'EAGAIN') throw error;
      Atomics.wait(nap, 0, 0, 1);
    }
  }
}

function* chunksOf(descriptor: number, name: string): Generator<Uint8Array> {
  for (;;) {
    const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
    const count = explainingFileErrors(name, () => waiting(() => readSync(descriptor, buffer)));
    if (count === 0) return;
    yield buffer.subarray(0, count);
  }
}

function writeLine(value: object): void {
  const bytes = Buffer.from(`${JSON.stringify(value)}\n`);
  for (let done = 0; done < bytes.length;) done += waiting(() => writeSync(1, bytes, done));
}

function distinctKeys(value: unknown): number {
  if (typeof value !== 'object' || value === null) return 0;
  const own = Array.isArray(value) ? 0 : new Set(Object.keys(value).map(looseKey)).size;
  return (Object.values(value) as unknown[]).reduce<number>(
    (sum, child) => sum + distinctKeys(child),
    own,
  );
}

/** Plain JSON with as many keys as colons has no duplicates, and needs no slower reading. */
function parse({ text, line }: JsonPiece, name: string): { value: unknown; duplicate?: string } {
  try {
    const value: unknown = JSON.parse(text);
    if (distinctKeys(value) === text.split(':').length - 1) return { value };
  } catch {
    // It may have comments, and if it is wrong, readJson says where.
  }
  const { value, faults } = readJson(text, name, line);
  return {
    value,
    duplicate: faults
      .map((fault) => `${name}:${fault.line}:${fault.column}: ${fault.message}`)
      .join('; '),
  };
}

function explain(error: InputError, piece: JsonPiece, name: string): string {
  if (!(error instanceof ValueError))
    return error.message.startsWith(`${name}:`)
      ? error.message
      : `${name}:${piece.line}: ${error.message}`;
  const document = readJson(piece.text, name, piece.line);
  const placed = error.faults.map((fault) => ({
    ...document.locate(fault.path),
    text: describeFault(fault),
  }));
  return placed.map(({ line, column, text }) => `${name}:${line}:${column}: ${text}`).join('; ');
}

function answerEach(
  file: string | undefined,
  always: object,
  answer: (value: unknown) => object,
): void {
  const piped = file === undefined || file === '-';
  const name = piped ? 'standard input' : file;
  const descriptor = piped ? 0 : explainingFileErrors(file, () => openSync(file, 'r'));
  let count = 0;
  for (const piece of splitJsonObjects(
    decodeTextPieces(chunksOf(descriptor, name), name),
    name,
    /"(h1|id)"/i,
  )) {
    let id: unknown = null;
    count++;
    try {
      const { value, duplicate } = parse(piece, name);
      if (isRecord(value))
        id = Object.entries(value).find(([key]) => looseKey(key) === 'id')?.[1] ?? null;
      if (duplicate) throw new InputError(duplicate);
      writeLine({ id, ...answer(value) });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const message = explain(error, piece, name);
      writeLine({ id, ...always, status: 'invalid', error: message });
      warn(`error: ${message}`);
      process.exitCode = 2;
    }
  }
  if (count === 0) throw new InputError(`${name}: expected a problem as a JSON object, got none`);
}

export function designCommand(file: string | undefined, flags: { scheme: string }): void {
  const scheme = checkScheme(flags.scheme);
  answerEach(file, { scheme }, (value) => design(value as Problem, scheme));
}

export function verifyCommand(file: string | undefined, flags: { tolerance: string }): void {
  const tolerance = amount(
    '--tolerance',
    flags.tolerance,
    'share',
    'a share from 0 to 1',
    (value) => value >= 0 && value <= 1,
  );
  answerEach(file, {}, (value) => verify(value as Problem, value as Design, { tolerance }));
}
