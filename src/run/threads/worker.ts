/** A thread's entry point. It keeps the link of the point that it served last. */
import { parentPort } from 'node:worker_threads';
import type { ChannelTable } from '../../channel/table.js';
import type { Link } from '../../link/link.js';
import { type Functions, withFunctions } from '../../scenario/functions.js';
import type { Json, PointSettings, StudyPoint } from '../../scenario/study.js';
import { type Batch, type BatchResult, createLink, runBatch } from '../batch.js';
import { Commands } from '../commands/commands.js';
import type { Line } from '../commands/line.js';
import type { EpisodeProgress } from '../point-state.js';
import { type BatchFiles, openBatchFiles } from './batch-files.js';
import { sendConsoleToStandardError } from './console.js';

export interface WorkOrder {
  id: number;
  batch: Batch;
  files: BatchFiles;
  /** Without functions. */
  settings: Record<string, Json>;
  table?: ChannelTable;
  /** Set if the functions must be loaded from it. */
  script?: string;
  /** Where commands are started. */
  directory: string;
}

/** What a thread sends while it works: how far an order has come, or a line that needs a program. */
export type WorkerMessage = { id: number; progress: EpisodeProgress } | { line: Line };

sendConsoleToStandardError();

let functions: Functions | undefined;
let commands: Commands | undefined;
let current: { index: number; point: StudyPoint; link: Link } | undefined;

export default async function work(order: WorkOrder): Promise<BatchResult> {
  const { id, batch, files, table, script, directory } = order;
  if (script)
    functions ??= await (await import('../../scenario/files/script.js')).loadFunctions(script);
  commands ??= new Commands(directory, (line) => parentPort!.postMessage({ line }, [line.port]));
  if (current?.index !== batch.point) {
    const settings = commands.bind(withFunctions(order.settings, functions ?? {}) as PointSettings);
    const point = { parameters: {}, settings, table };
    current = { index: batch.point, point, link: createLink(point, batch.point) };
  }
  const steps = runBatch(batch, current.point, current.link, () => openBatchFiles(files));
  for (;;) {
    const { done, value } = steps.next();
    if (done) return value;
    if (value) parentPort!.postMessage({ id, progress: value });
  }
}
