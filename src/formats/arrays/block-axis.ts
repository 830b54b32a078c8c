import type { TableOptions } from '../../channel/table.js';
import { product } from '../writers/array-source.js';
import { InputError } from '../input-error.js';
import { axesOf, blockShape } from '../table-size.js';
import { counted, shapeText, shown } from '../wording.js';
import type { FoundChannel } from './find-channels.js';

type BlockAxis = NonNullable<TableOptions['blockAxis']>;

/** One way to understand the shapes. */
export interface Reading {
  blockAxis: BlockAxis;
  rows: number;
  antennas: number;
  eavesdroppers: number;
}

/** Puts the item for the blocks before or after those for a block's own axes. */
export function withBlocks<T>(blockAxis: BlockAxis, blocks: T, others: T[]): T[] {
  return blockAxis === 'first' ? [blocks, ...others] : [...others, blocks];
}

/** Axes of length 1 change nothing in memory, and MATLAB and `squeeze` drop them. */
function squeezed(shape: number[]): number[] {
  return shape.filter((size) => size !== 1);
}

function expectedShape({ channel }: FoundChannel, reading: Reading): number[] {
  return withBlocks(reading.blockAxis, reading.rows, blockShape(channel, reading));
}

function misfits(found: FoundChannel[], reading: Reading): FoundChannel[] {
  return found.filter(
    (each) => squeezed(each.array.shape).join() !== squeezed(expectedShape(each, reading)).join(),
  );
}

/** The readings that h1 allows, with the eavesdroppers counted from g1. */
function readingsOf(found: FoundChannel[], blockAxis: BlockAxis): Reading[] {
  const [h1, , g1] = found.map(({ array }) => array.shape);
  const blocksOf = (shape: number[]): number => shape.at(blockAxis === 'first' ? 0 : -1) ?? 1;
  const entries = product(h1);
  // A vector is many blocks of one antenna, or one block of many.
  const isVector = squeezed(h1).length < 2;
  const rowCounts = isVector ? [blocksOf(h1), entries, 1] : [blocksOf(squeezed(h1))];
  return [...new Set(rowCounts)].map((rows) => {
    const whole = product(g1) % rows === 0;
    const eavesdroppers = product(g1) / (whole ? rows : blocksOf(g1));
    return { blockAxis, rows, antennas: entries / rows, eavesdroppers };
  });
}

/** The one reading that all shapes allow. Where there are two, the user must choose. */
export function chooseReading(
  path: string,
  found: FoundChannel[],
  blockAxis: BlockAxis | undefined,
): Reading {
  const all = [...readingsOf(found, 'first'), ...readingsOf(found, 'last')];
  const fitting = all.filter((reading) => misfits(found, reading).length === 0);
  const isAllowed = (reading: Reading): boolean =>
    reading.blockAxis === (blockAxis ?? reading.blockAxis);
  const [chosen, other] = fitting.filter(isAllowed);
  if (!chosen) throw mismatch(found, all.filter(isAllowed), fitting[0]);
  // With one block, or one entry a block, both readings give the same table.
  if (other && chosen.rows > 1 && chosen.antennas * chosen.eavesdroppers > 1) {
    throw new InputError(
      `${path}: cannot tell whether the blocks lie along the first or the last axis of ${shapeList(found)}. Set blockAxis to first or last (--block-axis for inspect)`,
    );
  }
  return chosen;
}

function shapeList(found: FoundChannel[]): string {
  return found
    .map(({ variable, array }) => `${shown(variable.name)} ${shapeText(array.shape)}`)
    .join(', ');
}

function mismatch(found: FoundChannel[], readings: Reading[], otherAxis?: Reading): InputError {
  // Of two readings that fit equally badly, the one with more blocks is the likelier.
  const [nearest] = readings.toSorted(
    (a, b) => misfits(found, a).length - misfits(found, b).length || b.rows - a.rows,
  );
  const [misfit] = misfits(found, nearest);
  const axes = withBlocks<string>(nearest.blockAxis, 'blocks', axesOf(misfit.channel));
  const expected = expectedShape(misfit, nearest);
  const got = misfit.array.shape;
  const advice = otherAxis
    ? `They fit blockAxis: ${otherAxis.blockAxis}, as ${counted(otherAxis.rows, 'block')}`
    : '';
  const sizes = squeezed(got).length > axes.length ? '' : ` = ${shapeText(expected)}`;
  return new InputError(
    `${misfit.variable.place}: expected the shape [${axes.join(', ')}]${sizes}, got ${shapeText(got)}. The shapes are ${shapeList(found)}${advice && `. ${advice}`}`,
  );
}
