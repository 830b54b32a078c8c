/** SVG elements as text, and the room that their letters take. */

export const FONT = 'Arimo, Arial, Helvetica, sans-serif';
export const LABEL_SIZE = 7.5;
export const TITLE_SIZE = 8;
export const LINE_HEIGHT = 9.5;
export const INK = '#222';

type Attributes = Record<string, string | number | undefined>;

/** A panel's frame. */
export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

/** The area that two boxes share. */
export function overlap(a: Box, b: Box): number {
  const across = Math.min(a.left + a.width, b.left + b.width) - Math.max(a.left, b.left);
  const down = Math.min(a.top + a.height, b.top + b.height) - Math.max(a.top, b.top);
  return Math.max(0, across) * Math.max(0, down);
}

/** A hundredth of a point is finer than any printer. */
export const short = (length: number): number => Math.round(100 * length) / 100;

// eslint-disable-next-line no-control-regex -- these are the characters that XML cannot hold
const NOT_XML = /[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]|\p{Cs}/gu;

function escaped(words: string): string {
  return words.replace(NOT_XML, '\ufffd').replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

/** Attributes hold only our own values. Users' words go through `text`. */
export function element(name: string, attributes: Attributes, content = ''): string {
  let opening = `<${name}`;
  for (const [key, value] of Object.entries(attributes)) {
    if (value !== undefined)
      opening += ` ${key}="${typeof value === 'number' ? short(value) : value}"`;
  }
  return content ? `${opening}>${content}</${name}>` : `${opening}/>`;
}

/** Nothing, if there is nothing to draw. */
export function path(steps: string | null, attributes: Attributes): string {
  return steps ? element('path', { d: steps, ...attributes }) : '';
}

export function segment(x1: number, y1: number, x2: number, y2: number): string {
  return `M${short(x1)},${short(y1)}L${short(x2)},${short(y2)}`;
}

export function rectangle({ left, top, width, height }: Box, attributes: Attributes = {}): string {
  return element('rect', { x: left, y: top, width, height, ...attributes });
}

export interface Lettering {
  anchor?: 'middle' | 'end';
  size?: number;
  angle?: number;
  /** Raised after the words. */
  exponent?: string;
}

/** `y` is the baseline. */
export function text(words: string, x: number, y: number, lettering: Lettering = {}): string {
  const { anchor, size, angle, exponent } = lettering;
  const place = angle
    ? { transform: `translate(${short(x)},${short(y)}) rotate(${angle})` }
    : { x, y };
  const raised = exponent ? element('tspan', { dy: -3, 'font-size': 5.5 }, exponent) : '';
  const style = { 'text-anchor': anchor, 'font-size': size };
  return words && element('text', { ...place, ...style }, escaped(words) + raised);
}

/** Widths of the characters from space to ~ in Arial and its twins, in hundredths of an em. */
const WIDTHS = (
  '28 28 36 56 56 89 67 19 33 33 39 58 28 33 28 28 56 56 56 56 56 56 56 56 56 56 28 28 58 58 58 56 ' +
  '102 67 67 72 72 67 61 78 72 28 50 67 56 83 72 78 67 78 72 67 61 72 67 94 67 67 61 28 28 28 47 56 ' +
  '33 56 56 50 56 56 28 56 56 22 22 50 22 83 56 56 56 56 33 50 28 56 50 72 50 50 50 33 26 33 58'
)
  .split(' ')
  .map(Number);

export function textWidth(words: string, size = LABEL_SIZE): number {
  let width = 0;
  for (const letter of words) {
    const wide = letter > '\u2e7f' || letter === '…';
    width += WIDTHS[letter.codePointAt(0)! - 32] ?? (wide ? 110 : 70);
  }
  return (size * width) / 100;
}

/** Cut short with an ellipsis, if it is too wide. */
export function fitted(words: string, room: number, size = LABEL_SIZE): string {
  if (textWidth(words, size) <= room) return words;
  const letters = [...words].slice(0, Math.max(1, room));
  while (letters.length > 1 && textWidth(`${letters.join('')}…`, size) > room) letters.pop();
  return `${letters.join('')}…`;
}

/** Broken after spaces and hyphens into at most `most` lines. */
export function wrapped(words: string, room: number, most: number, size = LABEL_SIZE): string[] {
  const lines = [''];
  for (const word of words.split(/(?<=[ -])/)) {
    const last = lines.at(-1)!;
    if (last && lines.length < most && textWidth((last + word).trimEnd(), size) > room)
      lines.push(word);
    else lines[lines.length - 1] += word;
  }
  return lines.map((line) => fitted(line.trimEnd(), room, size));
}
