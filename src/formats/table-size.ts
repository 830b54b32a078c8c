import { CHANNEL_NAMES, type ChannelName, type ChannelTable } from '../channel/table.js';
import { sizeLimitPassed } from '../design/sizes.js';
import { product } from './writers/array-source.js';
import { InputError } from './input-error.js';
import { describeBytes } from './read-file.js';

export const MAX_TABLE_BYTES = 2 ** 30;
/** Every entry is held as two doubles, whatever the file stores. */
export const ENTRY_BYTES = 16;
export const REQUIRED_CHANNELS = ['h1', 'h2', 'g1', 'g2'] as const;

export interface BlockSize {
  antennas: number;
  eavesdroppers: number;
  estimates: boolean;
}

export function channelsOf({ estimates }: BlockSize): readonly ChannelName[] {
  return estimates ? CHANNEL_NAMES : REQUIRED_CHANNELS;
}

/** What a channel's axes count, apart from the blocks. */
export function axesOf(channel: ChannelName): ('eavesdroppers' | 'antennas')[] {
  if (channel.startsWith('h')) return ['antennas'];
  return channel.startsWith('g1') ? ['eavesdroppers'] : ['eavesdroppers', 'antennas'];
}

export function blockShape(channel: ChannelName, size: Omit<BlockSize, 'estimates'>): number[] {
  return axesOf(channel).map((axis) => size[axis]);
}

export function blockBytes(size: BlockSize): number {
  const entries = channelsOf(size).map((channel) => product(blockShape(channel, size)));
  return ENTRY_BYTES * entries.reduce((total, count) => total + count);
}

export function tooMuchData(place: string, got: string): InputError {
  return new InputError(
    `${place}: expected at most ${describeBytes(MAX_TABLE_BYTES)} of decoded channel data (the limit, at ${ENTRY_BYTES} bytes an entry), got ${got}`,
  );
}

export function checkBlockSize(path: string, { antennas, eavesdroppers }: BlockSize): void {
  const passed = sizeLimitPassed(antennas, new Array<number>(eavesdroppers).fill(1));
  if (passed) throw new InputError(`${path}: ${passed}`);
}

/** A table of zeros in shared memory, if the limits allow one of this size. */
export function allocateTable(path: string, rows: number, size: BlockSize): ChannelTable {
  checkBlockSize(path, size);
  const bytes = rows * blockBytes(size);
  if (bytes > MAX_TABLE_BYTES) throw tooMuchData(path, `${describeBytes(bytes)} in ${rows} blocks`);
  const zeros = (channel: ChannelName): Float64Array =>
    new Float64Array(
      new SharedArrayBuffer(ENTRY_BYTES * rows * product(blockShape(channel, size))),
    );
  return {
    rows,
    antennas: size.antennas,
    eavesdroppers: size.eavesdroppers,
    arrays: new Array<number>(size.eavesdroppers).fill(1),
    h1: zeros('h1'),
    h2: zeros('h2'),
    g1: zeros('g1'),
    g2: zeros('g2'),
    ...(size.estimates && { g1Hat: zeros('g1Hat'), g2Hat: zeros('g2Hat') }),
  };
}
