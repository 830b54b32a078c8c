import { createHash } from 'node:crypto';
import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { InputError } from './input-error.js';
import { explainingFileErrors } from './read-file.js';

const CHUNK_BYTES = 1 << 18;

/** A file that may be too large to hold in memory. It is open only while it is being read. */
export class InputFile {
  readonly size: number;

  constructor(readonly path: string) {
    const stats = explainingFileErrors(path, () => statSync(path));
    if (!stats.isFile()) {
      const kind = stats.isDirectory() ? 'a folder' : 'a pipe or a device';
      throw new InputError(`${path}: expected a file, got ${kind}`);
    }
    this.size = stats.size;
  }

  /** Shorter than `length` where the file ends first. */
  read(start: number, length: number): Buffer {
    return Buffer.concat([...this.chunks(start, length)]);
  }

  /** With `reuse`, each chunk overwrites the one before, which is faster. */
  *chunks(start = 0, length = this.size, reuse = false): Generator<Buffer> {
    const end = Math.min(start + length, this.size);
    const descriptor = explainingFileErrors(this.path, () => openSync(this.path, 'r'));
    try {
      let buffer: Buffer | undefined;
      for (let position = start; position < end;) {
        const wanted = Math.min(CHUNK_BYTES, end - position);
        if (!buffer || !reuse) buffer = Buffer.allocUnsafe(wanted);
        const count = readSync(descriptor, buffer, 0, wanted, position);
        if (count === 0) throw new InputError(`${this.path}: the file shrank while it was read`);
        position += count;
        yield buffer.subarray(0, count);
      }
    } finally {
      closeSync(descriptor);
    }
  }

  sha256(): string {
    const hash = createHash('sha256');
    for (const chunk of this.chunks(0, this.size, true)) hash.update(chunk);
    return hash.digest('hex');
  }
}
