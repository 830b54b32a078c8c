/** Work that writes files without a pause. It runs in a thread, so that it can be interrupted. */
import type { FigureFormat } from '../../report/charts/figure-files.js';
import type { ExportFormat } from '../../report/export/export.js';
import { openRun } from '../../run/folder/stored-run.js';

/** Each entry loads a task's code and returns the task, which takes and gives plain data. */
export const TASKS = {
  async report() {
    const { writeReport } = await import('../../report/page/report.js');
    return (folder: string, formats: FigureFormat[]) => writeReport(openRun(folder), formats);
  },
  async export() {
    const { exportRun } = await import('../../report/export/export.js');
    return (folder: string, format: ExportFormat) => exportRun(openRun(folder), format);
  },
};

export type TaskName = keyof typeof TASKS;
export type Task<Name extends TaskName> = Awaited<ReturnType<(typeof TASKS)[Name]>>;
