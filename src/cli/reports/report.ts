import { figureFormats, oneOf } from '../flags.js';
import { interruptibly } from '../tasks/task-thread.js';
import { print } from '../terminal.js';

export async function reportCommand(folder: string, flags: { figures?: string }): Promise<void> {
  const paths = await interruptibly('report', folder, folder, figureFormats(flags.figures));
  if (paths) print(paths.join('\n'));
}

export async function exportCommand(folder: string, flags: { format: string }): Promise<void> {
  const format = oneOf('--format', flags.format, ['csv', 'mat', 'npz'] as const);
  const paths = await interruptibly('export', folder, folder, format);
  if (paths) print(paths.join('\n'));
}
