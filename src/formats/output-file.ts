import {
  closeSync,
  fsyncSync,
  openSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
  writeSync,
} from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';

export type WriteAt = (data: ArrayBufferView, position: number) => void;

/** NAME.PID@HOST.part is a file that is still being written. The last release left out the host. */
export const PART_SUFFIX = /\.(\d+)(?:@([^@]*))?\.part$/;
/** A process on another machine shows that it lives only by writing. */
const PART_SILENCE_MILLISECONDS = 600_000;
const RETRY_MILLISECONDS = [10, 20, 50, 100, 200, 400, 800, 1600];

export const thisHost = (): string => encodeURIComponent(hostname());

export function processExists(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/** On Windows, a virus scanner or an indexer holds a fresh file for a moment. */
export function patiently(operation: () => void): void {
  for (const pause of RETRY_MILLISECONDS) {
    try {
      return operation();
    } catch (error) {
      const { code = '' } = error as NodeJS.ErrnoException;
      if (!['EPERM', 'EACCES', 'EBUSY'].includes(code)) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
    }
  }
  operation();
}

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
  const unfinished = `${path}.${process.pid}@${thisHost()}.part`;
  const descriptor = openSync(unfinished, 'w');
  try {
    try {
      fill((data, position) => writeFully(descriptor, data, position));
      if (durable) fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    patiently(() => renameSync(unfinished, path));
  } catch (error) {
    rmSync(unfinished, { force: true });
    throw error;
  }
}

export function writeTextFile(path: string, text: string | Uint8Array, durable = false): void {
  writeWholeFile(
    path,
    (writeAt) => writeAt(typeof text === 'string' ? Buffer.from(text) : text, 0),
    durable,
  );
}

/** Removes what dead processes left half written in a folder, and this one too: it must be idle. */
export function removeStaleParts(folder: string): void {
  try {
    for (const name of readdirSync(folder)) {
      const [, pid, host = thisHost()] = PART_SUFFIX.exec(name) ?? [];
      if (!pid) continue;
      const path = join(folder, name);
      const stale =
        host === thisHost()
          ? Number(pid) === process.pid || !processExists(Number(pid))
          : Date.now() - statSync(path).mtimeMs > PART_SILENCE_MILLISECONDS;
      if (stale) rmSync(path, { force: true });
    }
  } catch {
    // Tidying is never a reason to fail: the folder may be missing, or someone else's.
  }
}
