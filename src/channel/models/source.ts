import { LARGEST_NUMBER } from '../../kernels/limits.js';
import type { Channels } from '../../design/channels.js';
import type { KeyedStream } from '../../math/random.js';
import type { CustomChannelSettings } from '../settings.js';
import { type ChannelTable, readRow } from '../table.js';
import { UserCodeError } from '../user-code-error.js';

/** Where each block's channels come from. */
export interface ChannelSource {
  startEpisode(stream: KeyedStream): void;
  draw(block: number, out: Channels): void;
}

export function tableSource(table: ChannelTable): ChannelSource {
  return {
    startEpisode: () => undefined,
    draw(block, out) {
      readRow(table.h1, block % table.rows, out.h1);
      readRow(table.h2, block % table.rows, out.h2);
      readRow(table.g1, block % table.rows, out.g1);
      readRow(table.g2, block % table.rows, out.g2);
    },
  };
}

function expectList(value: unknown, length: number, name: string): unknown[] {
  if (Array.isArray(value) && value.length === length) return value;
  const got = Array.isArray(value) ? `a list of ${value.length}` : String(value);
  throw new TypeError(`${name}: expected a list of ${length}, got ${got}`);
}

function isUsable(part: unknown): boolean {
  return typeof part === 'number' && Math.abs(part) <= LARGEST_NUMBER;
}

function packChecked(
  value: unknown,
  length: number,
  name: string,
  out: Float64Array,
  entry: number,
): void {
  for (const [i, pair] of expectList(value, length, name).entries()) {
    if (!Array.isArray(pair) || pair.length !== 2 || !isUsable(pair[0]) || !isUsable(pair[1])) {
      throw new TypeError(`${name}[${i}]: expected finite [re, im], got ${String(pair)}`);
    }
    out.set(pair as number[], 2 * (entry + i));
  }
}

export function customSource({ draw }: CustomChannelSettings): ChannelSource {
  let random: KeyedStream;
  return {
    startEpisode: (stream) => void (random = stream),
    draw(block, out) {
      const { antennas, eavesdroppers } = out;
      try {
        const drawn = draw({ antennas, eavesdroppers, block, random });
        packChecked(drawn?.h1, antennas, 'h1', out.h1, 0);
        packChecked(drawn.h2, antennas, 'h2', out.h2, 0);
        packChecked(drawn.g1, eavesdroppers, 'g1', out.g1, 0);
        expectList(drawn.g2, eavesdroppers, 'g2').forEach((row, k) =>
          packChecked(row, antennas, `g2[${k}]`, out.g2, k * antennas),
        );
      } catch (cause) {
        throw new UserCodeError('the channel model failed', { cause });
      }
    },
  };
}
