import { CHANNEL_NAMES, type ChannelName, type TableOptions } from '../../channel/table.js';
import { readChannelFile, type ChannelFile } from '../../formats/channel-file.js';
import { InputError } from '../../formats/input-error.js';
import { blockShape } from '../../formats/table-size.js';
import { aligned, complexText, quoted, shapeText } from '../../formats/wording.js';
import { type Complex, normSquared, unpack, unpackRows } from '../../math/complex.js';
import { rounded } from '../../math/rounding.js';
import { print } from '../terminal.js';

interface InspectOptions {
  variable?: string[];
  blockAxis?: string;
  conjugate?: boolean;
  json?: boolean;
}

interface ChannelSummary {
  shape: number[];
  /** The mean of |entry|² over all entries and blocks. */
  meanGain: number;
  firstBlock: Complex[] | Complex[][];
}

/** Shows what was understood of a channel file. */
export async function inspectCommand(file: string, options: InspectOptions): Promise<void> {
  const read = await readChannelFile(file, {
    variables: parseVariables(options.variable ?? []),
    blockAxis: parseBlockAxis(options.blockAxis),
    conjugate: options.conjugate,
  });
  const { table, format, sha256, notes } = read;
  const { rows: blocks, antennas, eavesdroppers } = table;
  const channels = summarize(read);
  const text = options.json
    ? JSON.stringify({ file, format, sha256, blocks, antennas, eavesdroppers, channels, notes })
    : describe(file, read, channels);
  print(text);
}

function parseVariables(pairs: string[]): TableOptions['variables'] {
  const variables: TableOptions['variables'] = {};
  for (const pair of pairs) {
    const [, key = '', name] = /^\s*(\w+)\s*=\s*(\S.*?)\s*$/.exec(pair) ?? [];
    const channel = CHANNEL_NAMES.find((each) => each.toLowerCase() === key.toLowerCase());
    if (!channel) {
      throw new InputError(
        `--variable: expected CHANNEL=NAME with one of the channels ${CHANNEL_NAMES.join(', ')}, got ${quoted(pair)}`,
      );
    }
    if (channel in variables) {
      throw new InputError(`--variable: expected one name for ${channel}, got two`);
    }
    variables[channel] = name;
  }
  return variables;
}

function parseBlockAxis(text: string | undefined): TableOptions['blockAxis'] {
  const axis = text?.toLowerCase();
  if (axis === undefined || axis === 'first' || axis === 'last') return axis;
  throw new InputError(`--block-axis: expected first or last, got ${quoted(text!)}`);
}

function summarize({ table }: ChannelFile): Partial<Record<ChannelName, ChannelSummary>> {
  const channels: Partial<Record<ChannelName, ChannelSummary>> = {};
  for (const channel of CHANNEL_NAMES) {
    const values = table[channel];
    if (!values) continue;
    const entries = values.length / 2;
    const shape = blockShape(channel, table);
    channels[channel] = {
      shape: [table.rows, ...shape],
      meanGain: normSquared(values, 0, entries) / entries,
      firstBlock:
        shape.length === 1 ? unpack(values, 0, shape[0]) : unpackRows(values, shape[0], shape[1]),
    };
  }
  return channels;
}

function describe(
  file: string,
  { table, format, notes }: ChannelFile,
  channels: Record<string, ChannelSummary>,
): string {
  const summaries = Object.entries(channels);
  const overview = [
    ['File', file],
    ['Format', format],
    ['Blocks', `${table.rows}`],
    ['Antennas', `${table.antennas}`],
    ['Eavesdroppers', `${table.eavesdroppers}`],
  ];
  const gains = summaries.map(([channel, { shape, meanGain }]) => [
    channel,
    shapeText(shape),
    `${rounded(meanGain)} (${meanGain > 0 ? decibels(meanGain) : '-Inf'} dB)`,
  ]);
  const firstBlock = summaries.flatMap(([channel, { shape, firstBlock }]) =>
    shape.length === 2
      ? [[channel, ...(firstBlock as Complex[]).map(complexText)]]
      : (firstBlock as Complex[][]).map((row, k) => [
          `${channel}(${k + 1},:)`,
          ...row.map(complexText),
        ]),
  );
  return [
    aligned(overview),
    aligned([['Channel', 'Shape', 'Mean gain per entry'], ...gains]),
    `First block\n${aligned(firstBlock)}`,
    ...(notes.length > 0 ? [notes.join('\n')] : []),
  ].join('\n\n');
}

function decibels(gain: number): string {
  // Rounding first keeps a gain just under 1 from showing as -0.00.
  return (Math.round(1000 * Math.log10(gain)) / 100).toFixed(2);
}
