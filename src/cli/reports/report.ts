import { openRun } from '../../run/folder/stored-run.js';
import { figureFormats, oneOf } from '../flags.js';
import { print } from '../terminal.js';

export async function reportCommand(folder: string, flags: { figures?: string }): Promise<void> {
  const formats = figureFormats(flags.figures);
  const run = openRun(folder);
  const { writeReport } = await import('../../report/page/report.js');
  print((await writeReport(run, formats)).join('\n'));
}

export async function exportCommand(folder: string, flags: { format: string }): Promise<void> {
  const format = oneOf('--format', flags.format, ['csv', 'mat', 'npz'] as const);
  const { exportRun } = await import('../../report/export/export.js');
  print(exportRun(openRun(folder), format).join('\n'));
}
