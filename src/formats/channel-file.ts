import type { ChannelTable, TableOptions } from '../channel/table.js';
import { InputFile } from './input-file.js';

export interface ChannelFile {
  table: ChannelTable;
  /** Of the file's bytes. */
  sha256: string;
  format: string;
  /** Sentences for the user: what was passed over, inferred or looks odd. */
  notes: string[];
}

/** Reads recorded channels. The format is told from the content, whatever the file is called. */
export async function readChannelFile(path: string, options: TableOptions): Promise<ChannelFile> {
  const file = new InputFile(path);
  const notes: string[] = [];
  const { readCsv } = await import('./csv/reader.js');
  const table = readCsv(file, options, notes);
  if (options.conjugate) [table.h2, table.g2, table.g2Hat].forEach(conjugate);
  return { table, sha256: file.sha256(), format: 'CSV', notes };
}

function conjugate(values: Float64Array = new Float64Array(0)): void {
  for (let i = 1; i < values.length; i += 2) values[i] = -values[i];
}
