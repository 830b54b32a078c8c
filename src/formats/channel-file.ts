import { createHash } from 'node:crypto';
import { statSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { CHANNEL_NAMES, type ChannelTable, type TableOptions } from '../channel/table.js';
import { LARGEST_NUMBER } from '../kernels/limits.js';
import { fillTable } from './arrays/fill-table.js';
import { findChannels } from './arrays/find-channels.js';
import { listMat4 } from './arrays/mat4.js';
import { listMat5 } from './arrays/mat5.js';
import { Mat73File } from './arrays/mat73.js';
import { listNpyFolder, NPY_EXTENSION } from './arrays/npy.js';
import { listNpz } from './arrays/npz.js';
import type { Variable } from './arrays/variable.js';
import { detectFormat } from './detect-format.js';
import { InputError } from './input-error.js';
import { InputFile } from './input-file.js';
import { explainingFileErrors } from './read-file.js';
import { listed, shown } from './wording.js';

export interface ChannelFile {
  table: ChannelTable;
  /** Of the file's bytes. For NPY files, of the hashes of those that were read. */
  sha256: string;
  format: string;
  /** Sentences for the user: what was passed over, was inferred or looks odd. */
  notes: string[];
  /** Sentences on what may have been misread, each with the key that settles it. */
  warnings: string[];
  /** If several files were read: each path, as typed, with its hash. */
  files?: Record<string, string>;
}

/** Reads recorded channels from a CSV, MAT or NPZ file, or from NPY files in one folder. */
export async function readChannelFile(path: string, options: TableOptions): Promise<ChannelFile> {
  checkDistinct(path, options.variables);
  const isFolder = explainingFileErrors(path, () => statSync(path)).isDirectory();
  const read = await (isFolder ? readNpyFiles(path, options) : readFile(path, options));
  const { table, notes } = read;
  checkMagnitudes(path, table);
  notes.push(...oddities(table));
  if (options.conjugate) for (const values of [table.h2, table.g2, table.g2Hat]) conjugate(values);
  return read;
}

async function readFile(path: string, options: TableOptions): Promise<ChannelFile> {
  const file = new InputFile(path);
  const format = detectFormat(file);
  if (format.name === 'NPY') return readNpyFiles(dirname(path), options, path);
  const notes: string[] = [];
  const readArrays = async (
    list: AsyncIterable<Variable> | Iterable<Variable>,
  ): Promise<ChannelTable> => {
    const found = await findChannels(path, list, options.variables ?? {}, notes);
    return fillTable(path, found, options.blockAxis, notes);
  };
  let table: ChannelTable;
  if (format.name === 'CSV') {
    if (options.blockAxis === 'last') {
      throw new InputError(
        `${path}: expected no blockAxis for a CSV file, where each row is a block, got last`,
      );
    }
    table = (await import('./csv/reader.js')).readCsv(file, options, notes);
  } else if (format.name === 'MAT v7.3') {
    const mat = await Mat73File.open(path);
    table = await readArrays(mat.list()).finally(() => mat.close());
  } else if (format.name === 'MAT v5/v7') {
    table = await readArrays(listMat5(file, format.littleEndian));
  } else {
    table = await readArrays(format.name === 'NPZ' ? listNpz(file) : listMat4(file));
  }
  return { table, sha256: file.sha256(), format: format.name, notes, warnings: [] };
}

/** `given` is the file that the user named in place of the folder. */
async function readNpyFiles(
  folder: string,
  options: TableOptions,
  given?: string,
): Promise<ChannelFile> {
  const notes: string[] = [];
  const names = Object.fromEntries(
    Object.entries(options.variables ?? {}).map(([key, name]) => [
      key,
      name?.replace(NPY_EXTENSION, ''),
    ]),
  );
  const place = `${folder} (a folder with one NPY file per channel)`;
  const found = await findChannels(place, listNpyFolder(folder), names, notes);
  const paths = found.map(({ variable }) => variable.place);
  const files = paths.map((path) => basename(path));
  if (given && !files.some((name) => name.toLowerCase() === basename(given).toLowerCase())) {
    throw new InputError(
      `${given}: expected one of the channels' files (${listed(files)}), got another. Map its name with \`variables\``,
    );
  }
  const table = await fillTable(folder, found, options.blockAxis, notes);
  const hashes = paths.map((path) => new InputFile(path).sha256()).join('\n');
  return {
    table,
    sha256: createHash('sha256').update(hashes).digest('hex'),
    format: 'NPY',
    notes,
    warnings: [],
  };
}

function checkDistinct(path: string, variables: TableOptions['variables'] = {}): void {
  const names = CHANNEL_NAMES.map((channel) => variables[channel] ?? channel);
  const twice = names.findIndex((name, i) => names.indexOf(name) < i);
  if (twice >= 0) {
    const first = CHANNEL_NAMES[names.indexOf(names[twice])];
    throw new InputError(
      `${path}: expected a name of its own for each channel in \`variables\`, got ${shown(names[twice])} for both ${first} and ${CHANNEL_NAMES[twice]}`,
    );
  }
}

function checkMagnitudes(path: string, table: ChannelTable): void {
  for (const channel of CHANNEL_NAMES) {
    const values = table[channel] ?? new Float64Array(0);
    for (let i = 0; i < values.length; i++) {
      if (Math.abs(values[i]) <= LARGEST_NUMBER) continue;
      const block = Math.floor(i / (values.length / table.rows));
      throw new InputError(
        `${path}: ${channel}, block ${block}: expected numbers up to ${LARGEST_NUMBER} in size, got ${values[i]}`,
      );
    }
  }
}

/** A failed export often leaves zeros, or loses the imaginary parts. */
function oddities(table: ChannelTable): string[] {
  const present = CHANNEL_NAMES.filter((channel) => table[channel]);
  const zero = present.filter((channel) => table[channel]!.every((value) => value === 0));
  const real = present.filter(
    (channel) =>
      !zero.includes(channel) && table[channel]!.every((value, i) => i % 2 === 0 || value === 0),
  );
  return [
    ...(zero.length > 0 ? [`Every value of ${zero.join(', ')} is zero.`] : []),
    ...(real.length > 0 ? [`Every value of ${real.join(', ')} is real.`] : []),
  ];
}

function conjugate(values: Float64Array | undefined): void {
  if (values) for (let i = 1; i < values.length; i += 2) values[i] = -values[i];
}
