import { closeSync, fsyncSync, openSync, renameSync, rmSync, writeSync } from 'node:fs';

export type WriteAt = (data: ArrayBufferView, position: number) => void;

/** One system call may take only a part. */
export function writeFully(descriptor: number, data: ArrayBufferView, position: number): void {
  const bytes = new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
  for (let done = 0; done < bytes.length;) {
    done += writeSync(descriptor, bytes, done, bytes.length - done, position + done);
  }
}

/**
 * Writes a file under another name first, so that a failure leaves no half of it behind.
 * @param durable Waits until the bytes are on the disk.
 */
export function writeWholeFile(
  path: string,
  fill: (writeAt: WriteAt) => void,
  durable = false,
): void {
  const unfinished = `${path}.${process.pid}.part`;
  const descriptor = openSync(unfinished, 'w');
  try {
    try {
      fill((data, position) => writeFully(descriptor, data, position));
      if (durable) fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    renameSync(unfinished, path);
  } finally {
    rmSync(unfinished, { force: true });
  }
}

export function writeTextFile(path: string, text: string | Uint8Array, durable = false): void {
  writeWholeFile(
    path,
    (writeAt) => writeAt(typeof text === 'string' ? Buffer.from(text) : text, 0),
    durable,
  );
}
