/** A task's thread. It loads the task at once, and runs it when its arguments come. */
import { once } from 'node:events';
import { parentPort, workerData } from 'node:worker_threads';
import { type TaskName, TASKS } from './tasks.js';

const task = (await TASKS[workerData as TaskName]()) as (...given: unknown[]) => unknown;
const [given] = (await once(parentPort!, 'message')) as [unknown[]];
parentPort!.postMessage(await task(...given));
