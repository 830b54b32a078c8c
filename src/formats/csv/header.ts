import type { TableOptions } from '../../channel/table.js';
import { InputError } from '../input-error.js';
import type { InputFile } from '../input-file.js';
import { REQUIRED_CHANNELS } from '../table-size.js';
import { quoted } from '../wording.js';
import { columnNameParser } from './column-names.js';
import { readLines, SEPARATORS, splitCells } from './lines.js';

const MAX_LINES_ABOVE = 1000;
const MAX_CHARACTERS_ABOVE = 1 << 21;
const WORD = /\p{L}{2}|(?<![\d.])\p{L}/u;
export const COMMENT_MARK = /^ *(?:#+|%+|\/\/) */;

export interface Header {
  lineNumber: number;
  separator: string;
  /** Without the empty names at the end. */
  names: string[];
  /** How many names are those of a channel's column. */
  matches: number;
  /** Whether h1, h2, g1 and g2 are all there. */
  complete: boolean;
}

/** Reads a line as a header, with the separator that makes most sense of it. */
export function asHeader(text: string, lineNumber: number, options: TableOptions): Header {
  const parse = columnNameParser(options.variables);
  const readings = SEPARATORS.map((separator) => {
    const cells = splitCells(text.replace(COMMENT_MARK, ''), separator);
    const names = typeof cells === 'string' ? [] : cells.map((cell) => cell.trim());
    while (names.at(-1) === '') names.pop();
    const channels = names.map(parse).flatMap((name) => {
      return name?.otherWords.length === 0 ? [name.channel] : [];
    });
    const complete = REQUIRED_CHANNELS.every((channel) => channels.includes(channel));
    return { lineNumber, separator, names, matches: channels.length, complete };
  });
  return readings.reduce((best, each) => (each.matches > best.matches ? each : best));
}

/** The line above the data that names most columns. A title or a comment may name some too. */
export function findHeader(file: InputFile, options: TableOptions): Header {
  let best: Header | undefined;
  let firstText: string | undefined;
  let characters = 0;
  for (const { text, number } of readLines(file)) {
    if (text.trim() !== '') firstText ??= text;
    if (best?.complete && looksLikeData(text)) break;
    if (WORD.test(text)) {
      const header = asHeader(text, number, options);
      if (header.matches > 0 && header.matches >= (best?.matches ?? 0)) best = header;
    }
    characters += text.length;
    if (number > MAX_LINES_ABOVE || characters > MAX_CHARACTERS_ABOVE) break;
  }
  if (best) return best;
  const h1 = options.variables?.h1 ?? 'h1';
  throw new InputError(
    `${file.path}: expected a header line with columns such as ${h1}_1_re and ${h1}_1_im, got ${
      firstText === undefined
        ? 'an empty file'
        : `none in a file that starts with ${quoted(firstText)}. If the file has its own names, map them with \`variables\``
    }`,
  );
}

function looksLikeData(text: string): boolean {
  const numbers = text.match(/(?:^|[,;|\s])["(]*[+−-]?\.?\d/g) ?? [];
  return !COMMENT_MARK.test(text) && numbers.length >= REQUIRED_CHANNELS.length;
}
