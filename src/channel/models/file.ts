import { choice, flag, section, text } from '../../keys/declare.js';
import { CHANNEL_NAMES, type ChannelName, readRow } from '../table.js';
import { defineChannelModel } from './model.js';

const VARIABLE = text('Its name in the file.', 200);

export const file = defineChannelModel({
  name: 'file',
  summary: 'Recorded channels, one row per block',
  keys: {
    path: text('A CSV, MAT or NPZ file or a folder of NPY files, relative to the scenario.', 4096, {
      label: 'Channel file',
      required: true,
    }),
    variables: section(
      "The file's own name for each channel.",
      Object.fromEntries(CHANNEL_NAMES.map((name) => [name, VARIABLE])) as Record<
        ChannelName,
        typeof VARIABLE
      >,
    ),
    blockAxis: choice('The axis along which the blocks lie.', ['first', 'last']),
    conjugate: flag('The data follows y = hᵀx.'),
  },
  create(_, surroundings) {
    const table = surroundings.table!;
    return {
      startEpisode: () => undefined,
      draw(block, out) {
        for (const name of ['h1', 'h2', 'g1', 'g2'] as const)
          readRow(table[name], block % table.rows, out[name]);
      },
    };
  },
});
