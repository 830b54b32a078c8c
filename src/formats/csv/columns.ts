import type { ChannelName } from '../../channel/table.js';
import { NotFound } from '../channels/doubts.js';
import { ESTIMATE_WORD } from '../channels/look-alikes.js';
import { isEstimate, missingEstimate, type Wanted } from '../channels/wanted.js';
import { InputError } from '../input-error.js';
import {
  axesOf,
  type BlockAxis,
  blockShape,
  type BlockSize,
  checkTableSize,
  equalArrays,
  rowsBefore,
} from '../table-size.js';
import { counted, listed, shown } from '../wording.js';
import { product } from '../writers/array-source.js';
import { columnNameParser, type ColumnName, type Part, stemOf } from './column-names.js';

/** Where a column's values go: to `offset + row * stride` in the channel's packed array. */
export interface Column {
  channel: ChannelName;
  complex: boolean;
  offset: number;
  stride: number;
}

export interface Layout {
  size: BlockSize;
  /** One for each cell of the header: undefined for a column that is passed over. */
  columns: (Column | undefined)[];
  /** What was wanted and is there. */
  found: Wanted[];
}

interface NamedColumn extends ColumnName {
  name: string;
  position: number;
}

/** Counted from 0. An index may be left out where its axis has one entry. */
type Indices = Partial<Record<BlockAxis, number>>;

/** Columns with these words hold something derived from an entry, and never a part of it. */
const DERIVED = /^(abs|mag|magnitude|power|gain|db|std|var)$/;

/** The axes that a column's indices count, or undefined if it has too many. */
function indexAxes({ wanted, indices }: ColumnName, antennas: number): BlockAxis[] | undefined {
  const { channel, eavesdropper, choice } = wanted;
  const own = axesOf(channel).filter(
    (axis) => axis !== 'eavesdropper' || eavesdropper === undefined,
  );
  const named = choice.axes?.flatMap((name) =>
    own.filter((axis) => name.toLowerCase().startsWith(axis)),
  );
  if (named) return named.length === indices.length ? named : undefined;
  if (indices.length > own.length) return undefined;
  const leftOutFirst: BlockAxis[] =
    antennas > 1 ? ['element', 'eavesdropper', 'antenna'] : ['element', 'antenna', 'eavesdropper'];
  const leftOut = leftOutFirst
    .filter((axis) => own.includes(axis))
    .slice(0, own.length - indices.length);
  return own.filter((axis) => !leftOut.includes(axis));
}

function indicesOf(column: ColumnName, base: number, antennas: number): Indices | undefined {
  const axes = indexAxes(column, antennas);
  const own = axes?.map((axis, i) => [axis, column.indices[i] - base] as const);
  return own && { eavesdropper: column.wanted.eavesdropper, ...Object.fromEntries(own) };
}

function checkChoice(place: string, { channel, choice: { path, pick, axes } }: Wanted): void {
  const known = ['block', 'part', ...axesOf(channel)];
  const unknown = axes?.find((name) => !known.some((axis) => name.toLowerCase().startsWith(axis)));
  const got = path ? 'a path' : pick ? 'a pick' : unknown && `the axis ${shown(unknown)}`;
  if (!got) return;
  throw new InputError(
    `${place}: expected only names, and the order of their indices in \`axes\`, for a table with named columns, got ${got} for ${channel}`,
  );
}

/** h1 and h2 count the antennas, and g1 the eavesdroppers, or g2 where there is no g1. */
function sizeOf(place: string, used: NamedColumn[], base: number): BlockSize {
  const extent = (all: (Indices | undefined)[], axis: BlockAxis): number =>
    all.reduce((most: number, indices) => Math.max(most, (indices?.[axis] ?? 0) + 1), 1);
  const of = (start: string, antennas: number): (Indices | undefined)[] =>
    used
      .filter(({ wanted: { channel } }) => channel.startsWith(start) && !isEstimate(channel))
      .map((column) => indicesOf(column, base, antennas));
  const antennas = extent(of('h', 1), 'antenna');
  const [first, second] = [of('g1', antennas), of('g2', antennas)];
  const counting = first.length > 0 ? first : second;
  const arrays = equalArrays(place, extent(counting, 'eavesdropper')).map((_, k) =>
    extent(
      counting.filter((indices) => (indices?.eavesdropper ?? 0) === k),
      'element',
    ),
  );
  return { antennas, arrays, estimates: used.some(({ wanted }) => isEstimate(wanted.channel)) };
}

/** Finds every entry of every channel among the header's names, each exactly once. */
export function layOutColumns(place: string, names: string[], wanted: Wanted[]): Layout {
  for (const each of wanted) checkChoice(place, each);
  const parse = columnNameParser(wanted);
  const named = names.flatMap((name, position) => {
    const parsed = parse(name);
    return parsed ? [{ ...parsed, name, position }] : [];
  });
  const used = named.filter(({ otherWords }) => otherWords.length === 0);
  const base = used.some(({ indices }) => indices.includes(0)) ? 0 : 1;
  const found = wanted.filter((each) => used.some((column) => column.wanted === each));
  const channels = [...new Set(found.map(({ channel }) => channel))];
  const missing =
    wanted.find((each) => !each.optional && !found.includes(each)) ??
    wanted.find(({ channel }) => channel === missingEstimate(channels));
  if (missing) {
    const { channel, name } = missing;
    const advice = isEstimate(channel)
      ? 'The estimates g1Hat and g2Hat come together'
      : `If the file has its own names, map them with \`variables\`${channel === 'g1' ? '. If no eavesdropper hears the source, set g1: none there' : ''}`;
    const example = `${name}${`_${base}`.repeat(channel.startsWith('g2') ? 2 : 1)}`;
    throw new NotFound(
      `${place}: expected columns for ${channel}, such as ${example}_re and ${example}_im, got ${listed(names)}. ${advice}`,
      [...new Set(names.map(stemOf))],
    );
  }
  const size = sizeOf(place, used, base);
  checkTableSize(place, 0, size);

  const columns: Layout['columns'] = names.map(() => undefined);
  for (const channel of channels) {
    const isOwn = (column: NamedColumn): boolean => column.wanted.channel === channel;
    const entries = new ChannelEntries(
      place,
      found.filter((each) => each.channel === channel),
      size,
      base,
    );
    for (const column of used.filter(isOwn)) columns[column.position] = entries.add(column);
    entries.checkComplete();
    for (const column of named.filter(isOwn)) {
      if (!columns[column.position]) entries.checkHarmless(column);
    }
  }
  return { size, columns, found };
}

/** The columns that fill the entries of one channel. */
class ChannelEntries {
  private readonly channel: ChannelName;
  /** Entries for each antenna of an eavesdropper. */
  private readonly width: number;
  private readonly entries: Partial<Record<Part, NamedColumn>>[];

  constructor(
    private readonly place: string,
    private readonly wanted: Wanted[],
    private readonly size: BlockSize,
    private readonly base: number,
  ) {
    this.channel = wanted[0].channel;
    this.width = this.channel.startsWith('g1') ? 1 : size.antennas;
    this.entries = Array.from({ length: product(blockShape(this.channel, size)) }, () => ({}));
  }

  add(column: NamedColumn): Column {
    const entry = this.entryOf(column);
    if (entry === undefined) {
      const range = `${this.name(0)} to ${this.name(this.entries.length - 1)}`;
      const sizes = `${counted(this.size.antennas, 'antenna')}, ${counted(this.size.arrays.length, 'eavesdropper')}`;
      this.refuse(`expected the columns ${range} (${sizes}), got ${shown(column.name)}`);
    }
    const parts = this.entries[entry];
    const complex = column.part === 'complex';
    const rival = parts.complex ?? (complex ? (parts.re ?? parts.im) : parts[column.part]);
    if (rival) {
      this.refuse(
        `expected each value once, got both ${shown(rival.name)} (column ${rival.position + 1}) and ${shown(column.name)} (column ${column.position + 1})`,
      );
    }
    parts[column.part] = column;
    const offset = 2 * entry + (column.part === 'im' ? 1 : 0);
    return { channel: this.channel, complex, offset, stride: 2 * this.entries.length };
  }

  checkComplete(): void {
    const missing = this.entries.flatMap((parts, entry) =>
      (['re', 'im'] as const)
        .filter((part) => !parts.complex && !parts[part])
        .map((part) => `${this.name(entry)}_${part}`),
    );
    if (missing.length > 0) this.refuse(`expected columns that are missing: ${listed(missing)}`);
  }

  /** Beside h1_1, a column such as h1_1_q or h1_1_phase may hold the other half of the number. */
  checkHarmless(column: NamedColumn): void {
    const whole = this.entries[this.entryOf(column) ?? -1]?.complex;
    const isHarmless = (word: string): boolean => DERIVED.test(word) || ESTIMATE_WORD.test(word);
    if (whole && !column.otherWords.every(isHarmless)) {
      this.refuse(
        `cannot tell whether ${shown(column.name)} holds a part of ${shown(whole.name)}. Name the parts _re and _im, or remove the column`,
      );
    }
  }

  private entryOf(column: NamedColumn): number | undefined {
    const { antennas, arrays } = this.size;
    const indices = indicesOf(column, this.base, antennas);
    if (!indices) return undefined;
    const { eavesdropper = 0, element = 0, antenna = 0 } = indices;
    const sizes = { eavesdropper: arrays.length, element: arrays[eavesdropper], antenna: antennas };
    const fits = (axis: BlockAxis): boolean =>
      indices[axis] === undefined ? sizes[axis] === 1 : indices[axis] < sizes[axis];
    if (!axesOf(this.channel).every(fits)) return undefined;
    return (rowsBefore(arrays, eavesdropper) + element) * this.width + antenna;
  }

  private name(entry: number): string {
    const { arrays } = this.size;
    const row = Math.floor(entry / this.width);
    const k = arrays.findLastIndex((_, each) => rowsBefore(arrays, each) <= row);
    const own = this.wanted.find(({ eavesdropper }) => eavesdropper === k);
    const indices = {
      eavesdropper: own ? [] : [k],
      element: arrays[k] > 1 ? [row - rowsBefore(arrays, k)] : [],
      antenna: [entry % this.width],
    };
    const numbers = axesOf(this.channel).flatMap((axis) => indices[axis]);
    return [(own ?? this.wanted[0]).name, ...numbers.map((index) => index + this.base)].join('_');
  }

  private refuse(problem: string): never {
    throw new InputError(`${this.place}: ${problem}`);
  }
}
