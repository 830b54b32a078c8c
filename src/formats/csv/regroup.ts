/** A table that was read with one block a row may turn out to have one row per eavesdropper or antenna. */
import type { ChannelName, ChannelTable, IndexColumns } from '../../channel/table.js';
import type { Doubt } from '../channels/doubts.js';
import { InputError } from '../input-error.js';
import { type BlockAxis, type BlockSize, rowsBefore } from '../table-size.js';
import { counted, listed, shown } from '../wording.js';
import { findIndexColumns, labelOf } from './index-columns.js';
import { Conflict, Labels, LongTable, type RowLabels } from './long-table.js';
import type { Row } from './rows.js';

/** A table as it stands in the file. */
export interface Rows {
  path: string;
  table: ChannelTable;
  size: BlockSize;
  channels: ChannelName[];
  /** The header's names, with '' for the columns that hold channels. */
  free: string[];
  again(): Iterable<Row>;
}

export interface Regrouped {
  table: ChannelTable;
  /** The columns that were used for it. */
  used: string[];
  notes: string[];
  doubts: Doubt[];
}

const AXES: BlockAxis[] = ['eavesdropper', 'antenna', 'element'];
/** A column with more labels than this counts no antennas, and only so many columns are looked at. */
const MAX_LABELS = 256;
const MAX_UNKNOWN_COLUMNS = 16;

function gather(
  { path, table, size, channels }: Rows,
  labels: RowLabels,
  lines: number[],
): ChannelTable {
  const long = new LongTable(
    path,
    labels,
    size,
    channels,
    lines.map(() => 0),
  );
  const rowIndices = size.arrays.flatMap((count, k) =>
    Array.from({ length: count }, (_, m) => [k, m]),
  );
  const entries = channels.map((channel) => {
    const antennas = Array.from(
      { length: channel.startsWith('g1') ? 1 : size.antennas },
      (_, n) => n,
    );
    return (channel.startsWith('h') ? [[0, 0]] : rowIndices).flatMap((row) =>
      antennas.map((n) => [...row, n]),
    );
  });
  lines.forEach((line, row) =>
    channels.forEach((channel, c) => {
      const values = table[channel]!;
      let at = 2 * row * entries[c].length;
      for (const indices of entries[c])
        long.put(row, line, channel, indices, values[at++], values[at++]);
    }),
  );
  return long.finish();
}

function isOpen(axis: BlockAxis, { antennas, arrays }: BlockSize): boolean {
  if (axis === 'element') return rowsBefore(arrays) === arrays.length;
  return (axis === 'antenna' ? antennas : arrays.length) === 1;
}

function attempt(work: () => ChannelTable): ChannelTable | InputError {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

export function regroup(rows: Rows, index: IndexColumns | undefined): Regrouped {
  const { path, size, free } = rows;
  const asItStands: Regrouped = { table: rows.table, used: [], notes: [], doubts: [] };
  const { channel, ...positions } = findIndexColumns(path, free, index);
  const isGiven = (role: keyof RowLabels): boolean => typeof index === 'object' && role in index;
  const named = Object.values(positions).flat();
  const unknown = [...free.keys()].filter(
    (i) => free[i] !== '' && !named.includes(i) && !channel?.includes(i),
  );
  if (index === 'none' || named.length + unknown.length === 0) return asItStands;

  const all = Object.entries(positions).map(([role, at]) => ({
    role: role as keyof RowLabels,
    at,
    labels: new Labels(),
  }));
  const others = (index ? [] : unknown)
    .slice(0, MAX_UNKNOWN_COLUMNS)
    .map((at) => ({ at, labels: new Labels() }));
  const lines: number[] = [];
  for (const { text, separator, number } of rows.again()) {
    const cells = text.split(separator);
    lines.push(number);
    for (const { at, labels } of all) labels.add(labelOf(cells, at));
    for (const { at, labels } of others)
      if (labels.names.length <= MAX_LABELS) labels.add(cells[at]);
  }
  const namesOf = (roles: (keyof RowLabels)[]): string[] =>
    roles.flatMap((role) => positions[role] ?? []).map((at) => free[at]);
  const block = all.find(({ role }) => role === 'block')?.labels;
  const repeats = block !== undefined && block.names.length < lines.length;
  const inner = all.filter(({ role, labels }) => {
    if (role === 'block' || labels.names.length === 1) return false;
    if (isOpen(role, size) || !isGiven(role)) return isOpen(role, size);
    throw new InputError(
      `${path}: expected the ${role}s in the column ${listed(namesOf([role]))} or in the names of the channels' columns, got them in both`,
    );
  });
  // A time that differs in every row does not tell the blocks of a long table.
  const labels: RowLabels = {
    ...(repeats && { block }),
    ...Object.fromEntries(inner.map(({ role, labels: own }) => [role, own])),
  };

  if (inner.length > 0) {
    const table = attempt(() => gather(rows, labels, lines));
    const roles = inner.map(({ role }) => role);
    if (
      !(table instanceof InputError) &&
      (repeats || !block || roles.some(isGiven) || rows.channels.includes('g1'))
    ) {
      const note = `Each row holds one ${roles.join(' and ')} of a block: ${counted(lines.length, 'row')} are ${counted(table.rows, 'block')}.`;
      return {
        table,
        used: namesOf([...roles, ...(repeats ? (['block'] as const) : [])]),
        notes: [note],
        doubts: [],
      };
    }
    // Rows that disagree from the start are likely to be blocks that have a label.
    const isNotLong = table instanceof Conflict ? table.block === 0 : !repeats;
    if (table instanceof InputError && (!isNotLong || roles.some(isGiven))) throw table;
    if (block && !repeats) return asItStands;
    const message = `Each row is read as a block, although the column ${listed(namesOf(roles))} varies: the rows do not agree on the other channels. Set index: none if that is right, or name the columns in \`index\`.`;
    return { ...asItStands, doubts: [{ message, guess: { index: 'none' }, response: 'warn' }] };
  }

  for (const { at, labels: own } of others) {
    const count = own.names.length;
    if (
      count < 2 ||
      count > MAX_LABELS ||
      lines.length % count !== 0 ||
      (count === lines.length && !repeats)
    )
      continue;
    const role = AXES.find(
      (axis) =>
        isOpen(axis, size) &&
        !(attempt(() => gather(rows, { ...labels, [axis]: own }, lines)) instanceof InputError),
    );
    if (!role) continue;
    const message = `The rows come in groups that share a channel, and the column ${shown(free[at])} may count their ${role}s. Set index: { ${role}: ${shown(free[at])} }, or index: none if each row is a block.`;
    return {
      ...asItStands,
      doubts: [
        { message, guess: { index: { [role]: free[at] } }, response: repeats ? 'stop' : 'warn' },
      ],
    };
  }
  if (!repeats || (block.names.length === 1 && !isGiven('block'))) return asItStands;
  const message = `Each row is read as a block, although the column ${listed(namesOf(['block']))} repeats. Set index: none if that is right, or name the column that tells such rows apart in \`index\`.`;
  return {
    ...asItStands,
    doubts: [{ message, guess: { index: 'none' }, response: isGiven('block') ? 'stop' : 'warn' }],
  };
}
