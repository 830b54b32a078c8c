import type { ChannelTable, TableOptions } from '../../channel/table.js';
import { product } from '../writers/array-source.js';
import { InputError } from '../input-error.js';
import { allocateTable, blockShape, REQUIRED_CHANNELS } from '../table-size.js';
import { chooseReading, withBlocks, type Reading } from './block-axis.js';
import type { FoundChannel } from './find-channels.js';
import type { Batch } from './variable.js';

/** Checks the shapes and the limits, and only then reads the values into a table. */
export async function fillTable(
  path: string,
  found: FoundChannel[],
  blockAxis: TableOptions['blockAxis'],
  notes: string[],
): Promise<ChannelTable> {
  const reading = chooseReading(path, found, blockAxis);
  if (!blockAxis && reading.blockAxis === 'last') notes.push('The blocks lie along the last axis.');
  for (const { array } of found) array.checkSize();
  const estimates = found.length > REQUIRED_CHANNELS.length;
  const table = allocateTable(path, reading.rows, { ...reading, estimates });
  for (const each of found) {
    const target = table[each.channel]!;
    const axes = storedAxes(each, reading);
    const cursors = { re: new Cursor(axes), im: new Cursor(axes), both: new Cursor(axes) };
    for await (const batch of each.array.batches()) cursors[batch.part].scatter(batch, target);
    checkFinite(each, target, reading);
  }
  return table;
}

/** An axis of the stored array, and how far a step along it moves in the table. */
interface Axis {
  size: number;
  stride: number;
}

/** Fastest in the file first, without those of length 1. */
function storedAxes({ channel, array }: FoundChannel, reading: Reading): Axis[] {
  const shape = [reading.rows, ...blockShape(channel, reading)];
  const [blocks, ...others] = shape.map((size, i) => ({
    size,
    stride: 2 * product(shape.slice(i + 1)),
  }));
  const axes = withBlocks(reading.blockAxis, blocks, others).filter(({ size }) => size > 1);
  if (axes.length === 0) return [blocks];
  return array.columnMajor ? axes : axes.reverse();
}

/** Walks the table in the order in which the file stores its entries. */
class Cursor {
  private readonly indices: number[];
  private at = 0;

  constructor(private readonly axes: Axis[]) {
    this.indices = axes.map(() => 0);
  }

  scatter({ part, values }: Batch, target: Float64Array): void {
    const { axes, indices } = this;
    const paired = part === 'both';
    const shift = part === 'im' ? 1 : 0;
    let { at } = this;
    for (let i = 0; i < values.length;) {
      target[at + shift] = values[i++];
      if (paired) target[at + 1] = values[i++];
      for (let axis = 0; axis < axes.length; axis++) {
        const { size, stride } = axes[axis];
        at += stride;
        if (++indices[axis] < size) break;
        indices[axis] = 0;
        at -= size * stride;
      }
    }
    this.at = at;
  }
}

function checkFinite(
  { channel, variable }: FoundChannel,
  values: Float64Array,
  reading: Reading,
): void {
  let at = 0;
  while (at < values.length && Number.isFinite(values[at])) at++;
  if (at === values.length) return;
  const shape = [reading.rows, ...blockShape(channel, reading)];
  const indices = shape.map((size, i) => Math.floor(at / 2 / product(shape.slice(i + 1))) % size);
  const [block, ...others] = indices.map((index) => index + 1);
  const position = withBlocks(reading.blockAxis, block, others).join(', ');
  throw new InputError(
    `${variable.place}: expected finite numbers, got ${values[at]} at (${position}), counting from 1`,
  );
}
