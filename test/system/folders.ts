import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';

const FILES = [
  'summary.json',
  'records/point-0.f64',
  'records/point-1.f64',
  'trace.0.jsonl',
  'trace.1.jsonl',
];

/** The words for a run of two points that keeps its rows and events. */
export const words = (file, out, ...more) => [
  'run',
  file,
  '--out',
  out,
  '--record',
  'blocks',
  '--trace',
  '--no-report',
  '--quiet',
  ...more,
];

/** Of all that such a run must reproduce. */
export const hasher = (space) => (folder) =>
  FILES.map((file) =>
    createHash('sha256')
      .update(readFileSync(space.path(folder, file)))
      .digest('hex'),
  );
