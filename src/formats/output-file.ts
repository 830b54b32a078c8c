import { closeSync, openSync, renameSync, rmSync, writeSync } from 'node:fs';

export type WriteAt = (data: ArrayBufferView, position: number) => void;

/** Writes a file under another name first, so that a failure leaves no half of it behind. */
export function writeWholeFile(path: string, fill: (writeAt: WriteAt) => void): void {
  const unfinished = `${path}.${process.pid}.part`;
  const descriptor = openSync(unfinished, 'w');
  try {
    try {
      fill((data, position) => {
        const bytes = new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
        for (let done = 0; done < bytes.length;) {
          done += writeSync(descriptor, bytes, done, bytes.length - done, position + done);
        }
      });
    } finally {
      closeSync(descriptor);
    }
    renameSync(unfinished, path);
  } finally {
    rmSync(unfinished, { force: true });
  }
}
