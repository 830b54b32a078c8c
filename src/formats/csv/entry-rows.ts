/** A table with one entry a row, whose channel is named in a column: block, link, eve, antenna, re, im. */
import type { ChannelTable, IndexColumns, TableOptions } from '../../channel/table.js';
import { type Doubt, NotFound } from '../channels/doubts.js';
import { lookAlikes } from '../channels/look-alikes.js';
import { isEstimate, missingEstimate, type Wanted } from '../channels/wanted.js';
import { InputError } from '../input-error.js';
import { axesOf } from '../table-size.js';
import { listed, quoted, shown } from '../wording.js';
import { PART_WORDS, wordsOf } from './column-names.js';
import { findIndexColumns, labelOf } from './index-columns.js';
import { Labels, LongTable, type RowLabels } from './long-table.js';
import { NumberReader } from './numbers.js';
import type { Row } from './rows.js';

const VALUE_NAME = /^(value|val|h|coef+(icient)?|csi)?$/;

/** The position of the complex value, or those of its two parts. */
function valueColumns(names: string[]): number[] | undefined {
  const find = (part?: string): number =>
    names.findIndex((name) => {
      const words = wordsOf(name);
      const parts = words.flatMap((word) => PART_WORDS.get(word) ?? []);
      const rest = words.filter((word) => !PART_WORDS.has(word)).join('');
      return words.length > 0 && parts[0] === part && VALUE_NAME.test(rest);
    });
  const [re, im, whole] = [find('re'), find('im'), find()];
  if (re >= 0 && im >= 0) return [re, im];
  return whole >= 0 && re < 0 && im < 0 ? [whole] : undefined;
}

export function hasEntryRows(names: string[], index?: IndexColumns): boolean {
  if (!valueColumns(names)) return false;
  return (
    (typeof index === 'object' && 'channel' in index) || 'channel' in findIndexColumns('', names)
  );
}

export function readEntryRows(
  path: string,
  names: string[],
  rows: Iterable<Row>,
  wanted: Wanted[],
  options: TableOptions,
): { table: ChannelTable; notes: string[]; doubts: Doubt[] } {
  const parts = valueColumns(names)!;
  const { channel: nameAt, ...positions } = findIndexColumns(
    path,
    names,
    options.index === 'none' ? undefined : options.index,
  );
  const byName = new Map(wanted.map((each, i) => [wordsOf(each.name).join(''), i]));
  const labels: RowLabels = Object.fromEntries(
    Object.keys(positions).map((role) => [role, new Labels()]),
  );
  const isListed = wanted.some(({ eavesdropper }) => eavesdropper !== undefined);
  if (isListed) labels.eavesdropper = new Labels();
  const numbers = new NumberReader();
  const [kinds, lines, values]: number[][] = [[], [], []];
  const unread = new Set<string>();
  let separatorSeen = ',';

  for (const { text, separator, number } of rows) {
    const cells = text.split(separator);
    separatorSeen = separator;
    if (cells.length < names.length || cells.slice(names.length).join('').trim() !== '') {
      throw new InputError(
        `${path}: line ${number}: expected ${names.length} cells as in the header, got ${cells.length}`,
      );
    }
    const name = labelOf(cells, nameAt!);
    const kind = byName.get(wordsOf(name).join(''));
    if (kind === undefined) {
      if (unread.size < 100) unread.add(name);
      continue;
    }
    const { channel, eavesdropper } = wanted[kind];
    for (const [role, own] of Object.entries(labels) as [keyof RowLabels, Labels][]) {
      const applies = role === 'block' || axesOf(channel).includes(role);
      const byList = role === 'eavesdropper' && isListed;
      if (applies && byList && eavesdropper === undefined) {
        throw new InputError(
          `${path}: expected a list in \`variables\` for ${channel} too, got one name`,
        );
      }
      own.add(!applies ? undefined : byList ? `${eavesdropper}` : labelOf(cells, positions[role]!));
    }
    for (const at of parts) {
      const expected = numbers.read(cells[at], 0, cells[at].length, parts.length === 1);
      if (expected) {
        throw new InputError(
          `${path}: line ${number}, column ${shown(names[at])}: expected ${expected}, got ${cells[at].trim() === '' ? 'an empty cell' : quoted(cells[at])}`,
        );
      }
      values.push(numbers.re);
    }
    if (parts.length === 1) values.push(numbers.im);
    kinds.push(kind);
    lines.push(number);
  }
  const doubt = numbers.doubt(separatorSeen);
  if (doubt) throw new InputError(`${path}: ${doubt}`);

  const present = new Set(kinds);
  const found = wanted.filter((_, kind) => present.has(kind));
  const channels = [...new Set(found.map(({ channel }) => channel))];
  const missing = wanted.filter(
    (each) =>
      !found.includes(each) && (!each.optional || each.channel === missingEstimate(channels)),
  );
  if (missing.length > 0) {
    throw new NotFound(
      `${path}: expected rows for ${listed(missing.map(({ name }) => name))} in the column ${shown(names[nameAt![0]])}, got ${listed([...found.map(({ name }) => name), ...unread]) || 'none'}. \`variables\` maps other names`,
      [...found.map(({ name }) => name), ...unread],
    );
  }
  const one = { antennas: 1, arrays: [1], estimates: channels.some(isEstimate) };
  const long = new LongTable(path, labels, one, channels, kinds);
  kinds.forEach((kind, row) =>
    long.put(
      row,
      lines[row],
      wanted[kind].channel,
      [0, 0, 0],
      values[2 * row],
      values[2 * row + 1],
    ),
  );

  const used = found.map((each) => ({ ...each, isReal: false, isListed }));
  const doubts = lookAlikes(
    used,
    [...unread].map((name) => ({ name })),
    options,
  );
  const taken = [...parts, ...nameAt!, ...Object.values(positions).flat()];
  const extra = names.filter((name, at) => name !== '' && !taken.includes(at));
  // Without a column for the blocks, the rows of an index that we do not know would pass for blocks.
  if (extra.length > 0 && !positions.block && options.index === undefined) {
    doubts.push({
      message: `cannot tell what the column ${listed(extra)} counts. Say so in \`index\`, as in index: { block: ${shown(extra[0])} }.`,
      response: 'stop',
    });
  }
  const notes = [
    ...(unread.size > 0 ? [`Passed over the rows of ${listed([...unread])}.`] : []),
    ...(extra.length > 0 ? [`Passed over the columns ${listed(extra)}.`] : []),
  ];
  return { table: long.finish(), notes, doubts };
}
