/** Builds a table from rows that each hold only a share of a block. */
import type { ChannelName, ChannelTable } from '../../channel/table.js';
import { InputError } from '../input-error.js';
import { allocateTable, type BlockSize, rowsBefore } from '../table-size.js';
import { quoted } from '../wording.js';

/** The cells of a column that labels rows. */
export class Labels {
  /** For each row, the number of its label, or −1 if it needs none. */
  readonly ids: number[] = [];
  /** In the order in which they first come. */
  readonly names: string[] = [];
  private readonly known = new Map<string, number>();

  add(cell: string | undefined): void {
    if (cell === undefined) return void this.ids.push(-1);
    // pandas writes 1.0 for 1 in a column that has gaps.
    const name = cell.trim().replace(/^(\d+)\.0+$/, '$1');
    if (!this.known.has(name)) this.known.set(name, this.names.push(name) - 1);
    this.ids.push(this.known.get(name)!);
  }

  /** The place of each label among them all, or among those of `some`. Numbers go by their size. */
  ranks(some: Iterable<number> = this.names.keys()): Map<number, number> {
    const byName = (a: number, b: number): number =>
      this.names[a].localeCompare(this.names[b], 'en', { numeric: true });
    return new Map([...some].sort(byName).map((id, rank) => [id, rank]));
  }
}

export type RowLabels = Partial<Record<'block' | 'eavesdropper' | 'element' | 'antenna', Labels>>;

/** A row gives another value for an entry than an earlier row did. */
export class Conflict extends InputError {
  constructor(
    message: string,
    readonly block: number,
  ) {
    super(message);
  }
}

/** Without a column for the blocks, a block is the n-th row of each kind. */
function countedBlocks({ eavesdropper, element, antenna }: RowLabels, kinds: number[]): Labels {
  const blocks = new Labels();
  const seen = new Map<string, number>();
  kinds.forEach((kind, row) => {
    const key = [kind, eavesdropper?.ids[row], element?.ids[row], antenna?.ids[row]].join();
    seen.set(key, (seen.get(key) ?? 0) + 1);
    blocks.add(`${seen.get(key)}`);
  });
  return blocks;
}

export class LongTable {
  private readonly table: ChannelTable;
  private readonly blocks: Labels;
  private readonly eavesdroppers?: Map<number, number>;
  private readonly antennas?: Map<number, number>;
  /** For each eavesdropper, since their arrays may differ. */
  private readonly elements?: Map<number, number>[];
  private readonly firstRows: number[];

  /**
   * @param within The sizes within one row. Each is 1 where there are labels.
   * @param kinds For each row, a number that tells which channels it holds.
   */
  constructor(
    private readonly path: string,
    private readonly labels: RowLabels,
    within: BlockSize,
    private readonly channels: readonly ChannelName[],
    kinds: number[],
  ) {
    const { eavesdropper, element, antenna } = labels;
    this.blocks = labels.block ?? countedBlocks(labels, kinds);
    this.eavesdroppers = eavesdropper?.ranks();
    this.antennas = antenna?.ranks();
    let arrays = this.eavesdroppers
      ? [...this.eavesdroppers].map(() => within.arrays[0])
      : within.arrays;
    if (element) {
      const owned = arrays.map(() => new Set<number>());
      element.ids.forEach((id, row) => {
        if (id < 0) return;
        for (const own of eavesdropper ? [owned[this.eavesdropperOf(row)]] : owned) own.add(id);
      });
      this.elements = owned.map((own) => element.ranks(own));
      arrays = owned.map(({ size }) => size);
    }
    const size = { ...within, arrays, antennas: this.antennas?.size ?? within.antennas };
    this.table = allocateTable(path, this.blocks.names.length, size);
    this.firstRows = arrays.map((_, k) => rowsBefore(arrays, k));
    for (const channel of channels) this.table[channel]!.fill(NaN);
  }

  /** Stores an entry that has the indices k, m and n within its row. */
  put(
    row: number,
    line: number,
    channel: ChannelName,
    [k, m, n]: number[],
    re: number,
    im: number,
  ): void {
    const { table, labels } = this;
    const values = table[channel]!;
    const block = this.blocks.ids[row];
    let entry = channel.startsWith('g1')
      ? 0
      : n + (this.antennas?.get(labels.antenna!.ids[row]) ?? 0);
    if (channel.startsWith('g')) {
      const eavesdropper = k + this.eavesdropperOf(row);
      const element = m + (this.elements?.[eavesdropper].get(labels.element!.ids[row]) ?? 0);
      entry +=
        (this.firstRows[eavesdropper] + element) * (channel.startsWith('g1') ? 1 : table.antennas);
    }
    const at = (block * values.length) / table.rows + 2 * entry;
    if (!Number.isNaN(values[at]) && (values[at] !== re || values[at + 1] !== im)) {
      throw new Conflict(
        `${this.path}: line ${line}: expected the ${channel} of an earlier row of the block ${quoted(this.blocks.names[block])}, got another value. If a further column tells the rows apart, name it in \`index\``,
        block,
      );
    }
    values[at] = re;
    values[at + 1] = im;
  }

  finish(): ChannelTable {
    const { table } = this;
    for (const channel of this.channels) {
      const at = table[channel]!.findIndex(Number.isNaN);
      if (at < 0) continue;
      const block = this.blocks.names[Math.floor((at * table.rows) / table[channel]!.length)];
      throw new InputError(
        `${this.path}: expected rows for all of ${channel} in every block, got too few in the block ${quoted(block)}. If each row is a block, set index: none`,
      );
    }
    return table;
  }

  private eavesdropperOf(row: number): number {
    return this.eavesdroppers?.get(this.labels.eavesdropper!.ids[row]) ?? 0;
  }
}
