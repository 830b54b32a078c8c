/** run.json: what differs between two runs of one scenario. */
import { cpus } from 'node:os';
import { writeTextFile } from '../../formats/output-file.js';
import { readStored, timingsFile, VERSION } from './files.js';
import { FORMAT_VERSION, formatJson } from '../summary.js';

export interface Invocation {
  started: string;
  seconds: number;
  workers: number;
  blocks: number;
  checkpointSeconds: number;
}

const MOST_KEPT = 100;

export function noteInvocation(folder: string, invocation: Invocation): void {
  const stored = readStored(timingsFile(folder))?.invocations;
  const earlier = Array.isArray(stored) ? (stored as Invocation[]) : [];
  const latest = {
    ...invocation,
    peakMemoryBytes: 1024 * process.resourceUsage().maxRSS,
    version: VERSION,
    node: process.version,
    platform: `${process.platform} ${process.arch}`,
    processor: cpus()[0]?.model,
  };
  const invocations = [...earlier, latest].slice(-MOST_KEPT);
  writeTextFile(
    timingsFile(folder),
    formatJson({ formatVersion: FORMAT_VERSION, version: VERSION, invocations }),
  );
}
