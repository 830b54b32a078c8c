// A hash of all that the build reads, to tell a fresh dist/ from a stale one.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

export const stampFile = 'dist/.stamp';

function filesUnder(folder) {
  return readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.name !== 'generated')
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      return entry.isDirectory() ? filesUnder(path) : [path];
    });
}

export function fingerprint() {
  const hash = createHash('sha256');
  for (const file of ['package.json', ...filesUnder('src'), ...filesUnder('tools')].sort()) {
    hash.update(file).update(readFileSync(file));
  }
  return hash.digest('hex');
}

export function isBuilt() {
  const present = existsSync(stampFile) && existsSync('src/kernels/generated');
  return present && readFileSync(stampFile, 'utf8') === fingerprint();
}
