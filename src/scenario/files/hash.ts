import { createHash } from 'node:crypto';
import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { explainingFileErrors } from '../../formats/read-file.js';

export function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** SHA-256, piece by piece: a network's weights may not fit in memory. */
export function hashFile(path: string): string {
  const [hash, buffer] = [createHash('sha256'), new Uint8Array(1 << 16)];
  const descriptor = explainingFileErrors(path, () => openSync(path, 'r'));
  try {
    for (let count; (count = readSync(descriptor, buffer)) > 0;)
      hash.update(buffer.subarray(0, count));
  } finally {
    closeSync(descriptor);
  }
  return hash.digest('hex');
}
