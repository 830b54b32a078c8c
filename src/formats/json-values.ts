/** Cuts a stream of text into its JSON objects: JSON Lines, pretty-printed objects, or arrays of them. */
import { InputError } from './input-error.js';

export interface JsonPiece {
  text: string;
  /** The line on which it starts. It is padded to its column. */
  line: number;
}

const MAX_CHARACTERS = 64 * 2 ** 20;
/** Strings, comments and the characters that give structure. The rest cannot open or close a value. */
const TOKEN = /"(?:[^"\\]|\\.)*"?|\/\/.*|\/\*|[{}]/g;

function* linesOf(pieces: Iterable<string>, file: string): Generator<string> {
  let rest = '';
  for (const piece of pieces) {
    const lines = piece.split('\n');
    lines[0] = rest + lines[0];
    rest = lines.pop()!;
    if (rest.length > MAX_CHARACTERS)
      throw new InputError(`${file}: expected at most 64 MiB on one line (the limit), got more`);
    yield* lines;
  }
  yield rest;
}

/**
 * A broken line does not swallow those after it: it ends where a line that matches `startsValue`
 * begins. Text outside any object comes as a piece too, for the parser to refuse.
 */
export function* splitJsonObjects(
  pieces: Iterable<string>,
  file: string,
  startsValue: RegExp,
): Generator<JsonPiece> {
  let open: JsonPiece | undefined;
  let depth = 0;
  let inComment = false;
  let number = 0;
  for (const line of linesOf(pieces, file)) {
    number++;
    const startsAnew =
      (line[0] === '{' && startsValue.test(line)) ||
      (open?.line === number - 1 && /^\p{L}/u.test(line));
    if (open && (startsAnew || open.text.length > MAX_CHARACTERS)) {
      yield { ...open, text: open.text.trimEnd() };
      [open, depth] = [undefined, 0];
    }
    let from = 0;
    let stray = false;
    for (let at = 0; at < line.length && !stray;) {
      if (inComment) {
        const end = line.indexOf('*/', at);
        [at, inComment] = end < 0 ? [line.length, true] : [end + 2, false];
        continue;
      }
      TOKEN.lastIndex = at;
      const match = TOKEN.exec(line);
      const token = match?.[0] ?? '';
      const between = open ? '' : line.slice(at, match?.index);
      stray = !open && (/[^\s,[\]]/.test(between) || token === '}' || token[0] === '"');
      if (stray) yield { text: ' '.repeat(Math.min(at, 1e4)) + line.slice(at), line: number };
      if (!match || stray) break;
      at = match.index + token.length;
      if (token === '/*') inComment = true;
      else if (token === '{' && depth++ === 0) {
        from = match.index;
        open = { text: ' '.repeat(from < 1e4 ? from : 0), line: number };
      } else if (token === '}' && --depth === 0) {
        yield { text: open!.text + line.slice(from, at), line: open!.line };
        open = undefined;
      }
    }
    if (open) open.text += `${line.slice(from)}\n`;
  }
  if (open) yield { ...open, text: open.text.trimEnd() };
}
