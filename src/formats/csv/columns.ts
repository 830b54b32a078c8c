import type { ChannelName, TableOptions } from '../../channel/table.js';
import { product } from '../writers/array-source.js';
import { InputError } from '../input-error.js';
import { axesOf, blockShape, channelsOf, checkBlockSize, type BlockSize } from '../table-size.js';
import { listed, shown } from '../wording.js';
import { columnNameParser, type ColumnName, type Part } from './column-names.js';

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
}

interface NamedColumn extends ColumnName {
  name: string;
  position: number;
}

/** Columns with these words hold something derived from an entry, and never a part of it. */
const DERIVED = /^(abs|mag|magnitude|power|gain|db|std|var)$/;

/** Finds every entry of every channel among the header's names, each exactly once. */
export function layOutColumns(place: string, names: string[], options: TableOptions): Layout {
  const parse = columnNameParser(options.variables);
  const named = names.flatMap((name, position) => {
    const parsed = parse(name);
    return parsed ? [{ ...parsed, name, position }] : [];
  });
  const used = named.filter(({ otherWords }) => otherWords.length === 0);
  const base = used.some(({ indices }) => indices.includes(0)) ? 0 : 1;
  const columnsOf = (channel: ChannelName): NamedColumn[] =>
    used.filter((column) => column.channel === channel);
  const extent = (channel: ChannelName): number =>
    columnsOf(channel).reduce((most, { indices: [i = base] }) => Math.max(most, i - base + 1), 1);
  const size = {
    antennas: Math.max(extent('h1'), extent('h2')),
    eavesdroppers: extent('g1'),
    estimates: (['g1Hat', 'g2Hat'] as const).some(
      (channel) => options.variables?.[channel] !== undefined || columnsOf(channel).length > 0,
    ),
  };
  checkBlockSize(place, size);

  const columns: Layout['columns'] = names.map(() => undefined);
  for (const channel of channelsOf(size)) {
    const label = options.variables?.[channel] ?? channel;
    const own = columnsOf(channel);
    if (own.length === 0) {
      const advice = channel.endsWith('Hat')
        ? 'The estimates g1Hat and g2Hat come together'
        : 'If the file has its own names, map them with `variables`';
      const example = entryName(label, blockShape(channel, size), 0, base);
      throw new InputError(
        `${place}: expected columns for ${channel}, such as ${example}_re and ${example}_im, got ${listed(names)}. ${advice}`,
      );
    }
    const entries = new ChannelEntries(place, label, channel, size, base);
    for (const column of own) columns[column.position] = entries.add(column);
    entries.checkComplete();
    for (const column of named) {
      if (column.channel === channel && !columns[column.position]) entries.checkHarmless(column);
    }
  }
  return { size, columns };
}

function entryName(label: string, shape: number[], entry: number, base: number): string {
  const indices = shape.length === 1 ? [entry] : [Math.floor(entry / shape[1]), entry % shape[1]];
  return [label, ...indices.map((index) => index + base)].join('_');
}

/** The columns that fill the entries of one channel. */
class ChannelEntries {
  private readonly shape: number[];
  private readonly entries: Partial<Record<Part, NamedColumn>>[];

  constructor(
    private readonly place: string,
    private readonly label: string,
    private readonly channel: ChannelName,
    size: BlockSize,
    private readonly base: number,
  ) {
    this.shape = blockShape(channel, size);
    this.entries = Array.from({ length: product(this.shape) }, () => ({}));
  }

  add(column: NamedColumn): Column {
    const entry = this.entryOf(column);
    if (entry === undefined) {
      const range = `${this.name(0)} to ${this.name(this.entries.length - 1)}`;
      const sizes = axesOf(this.channel).map((axis, i) => `${axis}: ${this.shape[i]}`);
      this.refuse(`expected the columns ${range} (${sizes.join(', ')}), got ${shown(column.name)}`);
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
    if (whole && !column.otherWords.every((word) => DERIVED.test(word))) {
      this.refuse(
        `cannot tell whether ${shown(column.name)} holds a part of ${shown(whole.name)}. Name the parts _re and _im, or remove the column`,
      );
    }
  }

  /** An index may be left out where its axis has one entry. */
  private entryOf({ indices }: NamedColumn): number | undefined {
    const all = indices.length === this.shape.length;
    const sizes = all ? this.shape : this.shape.filter((size) => size > 1);
    if (indices.length !== sizes.length) return undefined;
    if (indices.some((index, axis) => index - this.base >= sizes[axis])) return undefined;
    return indices.reduce((entry, index, axis) => entry * sizes[axis] + index - this.base, 0);
  }

  private name(entry: number): string {
    return entryName(this.label, this.shape, entry, this.base);
  }

  private refuse(problem: string): never {
    throw new InputError(`${this.place}: ${problem}`);
  }
}
