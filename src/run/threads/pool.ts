/** Where batches run: on worker threads, or in turn on this one. */
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import type { Link } from '../../link/link.js';
import { hasFunctions, withoutFunctions } from '../../scenario/functions.js';
import type { Study } from '../../scenario/study.js';
import { type Batch, type BatchResult, createLink, runBatch } from '../batch.js';
import type { WorkOrder } from './worker.js';

export interface Executor {
  /** How many batches it should be given at a time. */
  capacity: number;
  run(batch: Batch): Promise<BatchResult>;
  /** Resolves once nothing runs any more. */
  close(): Promise<void>;
}

const MAX_ATTEMPTS = 4;

export function inlineExecutor(study: Study): Executor {
  let current: { index: number; link: Link } | undefined;
  let closed = false;
  return {
    capacity: 1,
    async run(batch) {
      await setImmediate();
      if (closed) throw new Error('closed');
      const point = study.points[batch.point];
      if (current?.index !== batch.point)
        current = { index: batch.point, link: createLink(point, batch.point) };
      return runBatch(batch, point, current.link);
    },
    close: () => Promise.resolve(void (closed = true)),
  };
}

export async function threadExecutor(
  study: Study,
  workers: number,
  warn: (message: string) => void,
): Promise<Executor> {
  const { Piscina } = await import('piscina');
  const pool = new Piscina<WorkOrder, BatchResult>({
    filename: pathToFileURL(createRequire(import.meta.url).resolve('#worker')).href,
    minThreads: 0,
    maxThreads: workers,
    idleTimeout: Infinity,
    // Flags such as --input-type would stop a thread from loading its file.
    execArgv: [],
    // A thread that waits on an atomic cannot flush what a script printed.
    atomics: 'disabled',
    recordTiming: false,
  });
  pool.on('error', (error: Error) => warn(`A worker died between batches: ${error.message}`));
  const { directory, script } = study.origin;
  let closed = false;
  return {
    capacity: 2 * workers,
    async run(batch) {
      const { settings, table } = study.points[batch.point];
      const order = {
        batch,
        settings: withoutFunctions(settings),
        table,
        script: hasFunctions(settings) ? resolve(directory, script!) : undefined,
      };
      for (let attempt = 1; ; attempt++) {
        try {
          return await pool.run(order);
        } catch (error) {
          const { message, syscall } = error as NodeJS.ErrnoException;
          if (closed || syscall || /^E[A-Z]+: /.test(message)) throw error;
          const where = `at point ${batch.point}, episode ${batch.firstEpisode}`;
          if (attempt === MAX_ATTEMPTS)
            throw new Error(`a worker died ${attempt} times ${where}: ${message}`, {
              cause: error,
            });
          warn(`A worker died ${where} (${message}). Its episodes are retried.`);
        }
      }
    },
    close() {
      closed = true;
      return pool.destroy();
    },
  };
}
