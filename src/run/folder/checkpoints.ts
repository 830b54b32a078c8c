/** The state of each point on disk, with the records and traces that it vouches for. */
import { createHash } from 'node:crypto';
import {
  appendFileSync,
  closeSync,
  existsSync,
  fsyncSync,
  openSync,
  renameSync,
  statSync,
  truncateSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { removeStaleParts, writeTextFile } from '../../formats/output-file.js';
import type { Study } from '../../scenario/study.js';
import { checkpointFile, makeFolder, readStored, recordsFile, traceFile } from './files.js';
import type { Plan } from './plan.js';
import { blocksDone, emptyState, type PointState } from '../point-state.js';
import { recordLayout } from '../record-layout.js';
import { FORMAT_VERSION } from '../summary.js';

/** Waiting for the disk on more files than this at once would slow a wide sweep. */
const MOST_SYNCED = 16;

function sizeOf(path: string): number {
  return statSync(path, { throwIfNoEntry: false })?.size ?? 0;
}

function sync(path: string): void {
  const descriptor = openSync(path, 'r+');
  try {
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

export class Checkpoints {
  /** Time spent saving. */
  seconds = 0;
  private readonly unsaved = new Set<number>();

  constructor(
    private readonly folder: string,
    private readonly plan: Plan,
    private readonly study: Study,
  ) {}

  /** A point's state, or what is wrong with it. */
  read(point: number): PointState | { fault: string } {
    const path = checkpointFile(this.folder, point);
    if (!existsSync(path)) return emptyState();
    const stored = readStored(path);
    const state = stored?.state as PointState;
    if (!state || stored!.checksum !== this.checksum(point, state))
      return { fault: `${path} is damaged, or belongs to another run` };
    const short = this.streams(point, state).find(({ path, bytes }) => sizeOf(path) < bytes);
    return short
      ? {
          fault: `${short.path} is damaged: expected ${short.bytes} bytes, got ${sizeOf(short.path)}`,
        }
      : state;
  }

  /** For the process that holds the lock. A damaged point starts again, and ends with the same result. */
  recover(warn: (message: string) => void): PointState[] {
    const folders = [
      dirname(checkpointFile(this.folder, 0)),
      ...(this.plan.record ? [dirname(recordsFile(this.folder, 0))] : []),
    ];
    folders.forEach(makeFolder);
    [this.folder, folders[0]].forEach(removeStaleParts);
    return this.study.points.map((_, point) => {
      const state = this.read(point);
      if (!('fault' in state)) return state;
      const path = checkpointFile(this.folder, point);
      renameSync(path, `${path}.damaged`);
      warn(
        `${state.fault}. Point ${point} starts again; its checkpoint is kept as ${path}.damaged.`,
      );
      return emptyState();
    });
  }

  /** The files that grow with a point, and the length that its state accounts for. */
  streams(point: number, state: PointState): { path: string; bytes: number }[] {
    const { folder, plan, study } = this;
    const { relay, eavesdroppers, schemes } = study.points[point].settings;
    const width = plan.record
      ? recordLayout(plan.record, relay.antennas, eavesdroppers.count).width
      : 0;
    const records = {
      path: recordsFile(folder, point),
      bytes: 8 * width * schemes.length * blocksDone(state),
    };
    const trace = {
      path: traceFile(folder, point, study.points.length),
      bytes: state.traceBytes + (state.tail?.traceBytes ?? 0),
    };
    return [...(plan.record ? [records] : []), ...(plan.trace ? [trace] : [])];
  }

  /** Cuts off rows and events that no state accounts for. No worker may be running. */
  trim(states: PointState[]): void {
    for (const { path, bytes } of states.flatMap((state, point) => this.streams(point, state))) {
      if (sizeOf(path) > bytes) truncateSync(path, bytes);
    }
  }

  noteProgress(point: number, trace: string): void {
    if (trace) appendFileSync(traceFile(this.folder, point, this.study.points.length), trace);
    this.unsaved.add(point);
  }

  save(states: PointState[]): void {
    const started = performance.now();
    const durable = this.unsaved.size <= MOST_SYNCED;
    for (const point of this.unsaved) {
      const state = states[point];
      if (durable)
        for (const { path, bytes } of this.streams(point, state)) if (bytes > 0) sync(path);
      const stored = {
        formatVersion: FORMAT_VERSION,
        checksum: this.checksum(point, state),
        state,
      };
      writeTextFile(checkpointFile(this.folder, point), JSON.stringify(stored), durable);
      this.unsaved.delete(point);
    }
    this.seconds += (performance.now() - started) / 1000;
  }

  private checksum(point: number, state: PointState): string {
    const { id, shard } = this.plan;
    return createHash('sha256')
      .update(JSON.stringify([id, shard, point, state]))
      .digest('hex');
  }
}
