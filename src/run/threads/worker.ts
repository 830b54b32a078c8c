/** A thread's entry point. It keeps the link of the point that it served last. */
import type { ChannelTable } from '../../channel/table.js';
import type { Link } from '../../link/link.js';
import { type Functions, withFunctions } from '../../scenario/functions.js';
import type { Json, PointSettings, StudyPoint } from '../../scenario/study.js';
import { type Batch, type BatchResult, createLink, runBatch } from '../batch.js';
import { sendConsoleToStandardError } from './console.js';

export interface WorkOrder {
  batch: Batch;
  /** Without functions. */
  settings: Record<string, Json>;
  table?: ChannelTable;
  /** Set if the functions must be loaded from it. */
  script?: string;
}

sendConsoleToStandardError();

let functions: Functions | undefined;
let current: { index: number; point: StudyPoint; link: Link } | undefined;

export default async function work({
  batch,
  settings,
  table,
  script,
}: WorkOrder): Promise<BatchResult> {
  if (script)
    functions ??= await (await import('../../scenario/files/script.js')).loadFunctions(script);
  if (current?.index !== batch.point) {
    const point = {
      parameters: {},
      settings: withFunctions(settings, functions ?? {}) as PointSettings,
      table,
    };
    current = { index: batch.point, point, link: createLink(point, batch.point) };
  }
  return runBatch(batch, current.point, current.link);
}
