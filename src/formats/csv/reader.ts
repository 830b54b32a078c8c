import type { ChannelTable, TableOptions } from '../../channel/table.js';
import { askIfNeeded, type Doubt } from '../channels/doubts.js';
import { lookAlikes } from '../channels/look-alikes.js';
import { wantedChannels } from '../channels/wanted.js';
import { InputError } from '../input-error.js';
import type { InputFile } from '../input-file.js';
import { counted, listed, shown } from '../wording.js';
import { readBlocks } from './blocks.js';
import { stemOf } from './column-names.js';
import { layOutColumns, type Layout } from './columns.js';
import { readEntryRows } from './entry-rows.js';
import { findHeader } from './header.js';
import { regroup } from './regroup.js';
import { readRows, type Row } from './rows.js';

export interface CsvTable {
  table: ChannelTable;
  notes: string[];
  doubts: Doubt[];
}

/** Reads a CSV or TSV file: one block a row, one eavesdropper or antenna a row, or one entry a row. */
export function readCsv(file: InputFile, options: TableOptions): CsvTable {
  const { path } = file;
  if (options.blockAxis === 'last') {
    throw new InputError(
      `${path}: expected no blockAxis for a CSV file, where each row is a block, got last`,
    );
  }
  const wanted = wantedChannels(path, options);
  const header = findHeader(file, wanted, options.index);
  const skipped: string[] = [];
  const rows = readRows(file, header, wanted, skipped);
  if (header.entryRows) {
    const read = readEntryRows(path, header.names, rows, wanted, options);
    askIfNeeded(path, read.doubts, false);
    return { ...read, notes: [...read.notes, ...skipped] };
  }
  const layout = layOutColumns(`${path}: line ${header.lineNumber}`, header.names, wanted);
  const asBlocks = readBlocks(file, header, layout, rows, skipped);
  const free = header.names.map((name, i) => (layout.columns[i] ? '' : name));
  const channels = [...new Set(layout.found.map(({ channel }) => channel))];
  const again = (): Iterable<Row> => readRows(file, header, wanted, []);
  const { table, used, notes, doubts } = regroup(
    { path, table: asBlocks, size: layout.size, channels, free, again },
    options.index,
  );
  const extra = free.filter((name) => name !== '' && !used.includes(name));
  if (extra.length > 0)
    notes.push(`Passed over ${counted(extra.length, 'column')}: ${listed(extra)}.`);
  doubts.push(...columnDoubts(layout, table, extra, options));
  askIfNeeded(path, doubts, true);
  return { table, notes: [...notes, ...skipped], doubts };
}

function columnDoubts(
  { size, found }: Layout,
  table: ChannelTable,
  extra: string[],
  options: TableOptions,
): Doubt[] {
  const used = found.map((each) => ({
    ...each,
    isReal: table[each.channel]!.every((value, i) => i % 2 === 0 || value === 0),
    isListed: each.eavesdropper !== undefined,
  }));
  const stems = [...new Set(extra.map(stemOf))].map((name) => ({ name }));
  const doubts = lookAlikes(used, stems, options);
  const unordered = found.filter(
    ({ channel, choice, eavesdropper }) =>
      channel.startsWith('g2') && !choice.axes && eavesdropper === undefined,
  );
  if (
    unordered.length > 0 &&
    size.antennas > 1 &&
    size.arrays.length === size.antennas &&
    Math.max(...size.arrays) === 1
  ) {
    const axes = ['eavesdropper', 'antenna'];
    const { name } = unordered[0];
    doubts.push({
      message: `There are as many antennas as eavesdroppers, so the columns do not tell the order of their indices. ${shown(name)}_1_2 is read as [${axes.join(', ')}]. Say so, or the reverse, with \`axes\` in \`variables\`.`,
      guess: {
        variables: Object.fromEntries(
          unordered.map(({ channel, choice }) => [channel, { ...choice, axes }]),
        ),
      },
      response: 'warn',
    });
  }
  return doubts;
}
