import type { ChannelTable } from '../../channel/table.js';
import { InputError } from '../input-error.js';
import type { InputFile } from '../input-file.js';
import {
  allocateTable,
  blockBytes,
  channelsOf,
  MAX_TABLE_BYTES,
  tooMuchData,
  type BlockSize,
} from '../table-size.js';
import { quoted, shown } from '../wording.js';
import type { Layout } from './columns.js';
import type { Header } from './header.js';
import { countLongLines } from './lines.js';
import { NumberReader } from './numbers.js';
import type { Row } from './rows.js';

const SUMMARY_LABEL = /^\s*(?:(?:grand |sub)?totals?|sum|mean|average|avg)\s*:?\s*$/i;

/** Reads each row as a block, a piece of the file at a time, straight into the table. */
export function readBlocks(
  file: InputFile,
  header: Header,
  layout: Layout,
  all: Iterable<Row>,
  notes: string[],
): ChannelTable {
  const { path } = file;
  const { size, columns } = layout;
  const maxRows = Math.floor(MAX_TABLE_BYTES / blockBytes(size));
  const tooLong = (): InputError => tooMuchData(path, `more than the ${maxRows} blocks that fit`);
  const shortestRow = columns.length + columns.filter(Boolean).length - 1;
  const lineCount = countLongLines(file, shortestRow, maxRows + header.lineNumber);
  if (lineCount > maxRows + header.lineNumber) throw tooLong();

  const numbers = new NumberReader();
  let table = allocateTable(path, Math.min(lineCount, maxRows), size);
  let store = rowStorer(path, header, layout, numbers, table);
  let rows = 0;
  let last: Row | undefined;
  for (last of all) {
    // Mixed line ends, or line ends inside cells, make the count fall short.
    if (rows === table.rows) {
      if (rows === maxRows) throw tooLong();
      table = grown(path, table, size, Math.min(2 * rows + 1, maxRows));
      store = rowStorer(path, header, layout, numbers, table);
    }
    store(last, rows++);
  }
  if (!last) {
    throw new InputError(
      `${path}: expected rows under the header (line ${header.lineNumber}), got none`,
    );
  }
  const doubt = numbers.doubt(header.separator);
  if (doubt) throw new InputError(`${path}: ${doubt}`);
  checkLastRow(path, last, layout, notes);

  for (const channel of channelsOf(size)) {
    table[channel] = table[channel]!.subarray(0, (table[channel]!.length / table.rows) * rows);
  }
  return { ...table, rows };
}

function grown(path: string, table: ChannelTable, size: BlockSize, rows: number): ChannelTable {
  const larger = allocateTable(path, rows, size);
  for (const channel of channelsOf(size)) larger[channel]!.set(table[channel]!);
  return larger;
}

/** The function that checks a row and stores it as a block of `table`. */
function rowStorer(
  path: string,
  { names }: Header,
  { columns }: Layout,
  numbers: NumberReader,
  table: ChannelTable,
): (row: Row, block: number) => void {
  const targets = columns.map((column) => column && table[column.channel]);

  function wrongCellCount({ text, separator, number, ended }: Row): InputError {
    const count = text.split(separator).length;
    let advice = '';
    if (count < names.length && !ended) advice = '. The file may have been cut short';
    if (count > names.length && separator === ',') {
      advice = '. A cell that holds a comma, even a decimal one, needs quotes';
    }
    return new InputError(
      `${path}: line ${number}: expected ${names.length} cells as in the header, got ${count}${advice}`,
    );
  }

  function badCell(row: Row, position: number, expected: string): InputError {
    const cells = row.text.split(row.separator);
    if (cells.length < names.length) return wrongCellCount(row);
    const cell = cells[position].trim();
    return new InputError(
      `${path}: line ${row.number}, column ${shown(names[position])}: expected ${expected}, got ${cell === '' ? 'an empty cell' : quoted(cell)}`,
    );
  }

  return (row, block) => {
    const { text, separator } = row;
    let start = 0;
    for (let position = 0; position < columns.length; position++) {
      if (start > text.length) throw wrongCellCount(row);
      let end = text.indexOf(separator, start);
      if (end < 0) end = text.length;
      const column = columns[position];
      if (column) {
        const expected = numbers.read(text, start, end, column.complex);
        if (expected) throw badCell(row, position, expected);
        const at = column.offset + block * column.stride;
        targets[position]![at] = numbers.re;
        if (column.complex) targets[position]![at + 1] = numbers.im;
      }
      start = end + 1;
    }
    if (start < text.length && text.slice(start).replaceAll(separator, '').trim() !== '') {
      throw wrongCellCount(row);
    }
  };
}

function checkLastRow(path: string, row: Row, { columns }: Layout, notes: string[]): void {
  const cells = row.text.split(row.separator);
  const label = cells.find((cell) => SUMMARY_LABEL.test(cell));
  if (label) {
    throw new InputError(
      `${path}: line ${row.number}: expected a block, got a row labelled ${quoted(label)}. Remove the row, or the label if it is a block`,
    );
  }
  if (!row.ended && columns[cells.length - 1]) {
    notes.push(
      `Line ${row.number} has no line end. If the file was cut short, its last value, ${quoted(cells.at(-1)!)}, has lost digits.`,
    );
  }
}
