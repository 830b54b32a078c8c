import { quoted } from '../wording.js';

const [PLUS, COMMA, MINUS, POINT, ZERO] = Array.from('+,-.0', (each) => each.charCodeAt(0));
/** Whole numbers of this many digits, and these powers of ten, are exact as doubles. */
const EXACT_DIGITS = 15;
const POWERS_OF_TEN = Array.from({ length: EXACT_DIGITS + 1 }, (_, power) => Number(`1e${power}`));

const UNSIGNED = String.raw`(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[+-]?\d+)?`;
const REAL = new RegExp(`^[+-]?${UNSIGNED}$`);
// "+-" comes from a format such as '%f+%fi', and a bare "i" from Excel's COMPLEX.
const COMPLEX = new RegExp(
  String.raw`^(?:([+-]?${UNSIGNED})\s*(?=[+-]))?(\+\s*-|[+-]?)\s*(${UNSIGNED})?\s?\*?(?:i|j|im)$`,
);
const PAIR = new RegExp(
  String.raw`^\(([+-]?[\d.]+(?:e[+-]?\d+)?),\s*([+-]?[\d.]+(?:e[+-]?\d+)?)\)$`,
);
const THOUSANDS = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;

/** Reads the numbers of one file, which must all use the same decimal mark. */
export class NumberReader {
  /** The parts of the cell that was read last. */
  re = 0;
  im = 0;
  /** The character code of the decimal mark, once a number has shown it beyond doubt. */
  private mark = 0;
  /** The first number of the form 1,234 or 1.234 with each mark. */
  private readonly doubtful = new Map<number, string>();

  /** Reads a cell into `re` and `im`. If it cannot, it says what was expected. */
  read(text: string, start: number, end: number, complex: boolean): string | undefined {
    this.im = 0;
    this.re = this.plainDecimal(text, start, end);
    if (Number.isFinite(this.re)) return undefined;

    const parts = splitParts(text.slice(start, end));
    if (!parts) return complex ? 'a finite number such as 0.5 or 1+2i' : 'a finite number';
    if (!parts.every((part) => this.acceptMark(part))) {
      return `a decimal ${this.mark === COMMA ? 'comma' : 'point'} as in the cells before, and no thousands separator`;
    }
    [this.re, this.im] = parts.map((part) => Number(part.replace(',', '.')));
    if (!Number.isFinite(this.re) || !Number.isFinite(this.im)) return 'a finite number';
    return complex || this.im === 0 ? undefined : 'a real number';
  }

  /** After the last cell: why the file's numbers can be read in two ways, if they can. */
  doubt(separator: string): string | undefined {
    for (const [mark, example] of this.doubtful) {
      // A point groups thousands only in the locales that separate cells by semicolons.
      const settled = this.mark ? mark === this.mark : mark === POINT && separator !== ';';
      if (!settled) {
        return `cannot tell whether ${quoted(example)} has a decimal mark or a thousands separator. Save the file with decimal points, commas between the cells and no thousands separators`;
      }
    }
    return undefined;
  }

  private acceptMark(number: string): boolean {
    const mark = /[.,]/.exec(number)?.[0].charCodeAt(0);
    if (!mark) return true;
    if (this.mark) return mark === this.mark;
    if (!THOUSANDS.test(number)) this.mark = mark;
    else if (!this.doubtful.has(mark)) this.doubtful.set(mark, number);
    return true;
  }

  /** The usual cell, such as -0.25 or 1.5e-7, without a regular expression. NaN for any other. */
  private plainDecimal(text: string, start: number, end: number): number {
    const sign = text.charCodeAt(start);
    const first = sign === MINUS || sign === PLUS ? start + 1 : start;
    let whole = 0;
    let markAt = -1;
    let at = first;
    for (; at < end; at++) {
      const code = text.charCodeAt(at);
      if (code >= ZERO && code <= ZERO + 9) whole = 10 * whole + (code - ZERO);
      else if (code === this.mark && markAt < 0) markAt = at;
      else break;
    }
    const digits = at - first - (markAt < 0 ? 0 : 1);
    if (digits <= 0) return NaN;
    if (at === end && digits <= EXACT_DIGITS) {
      // One division of exact operands rounds correctly.
      const size = markAt < 0 ? whole : whole / POWERS_OF_TEN[end - markAt - 1];
      return sign === MINUS ? -size : size;
    }
    // After a decimal point, Number accepts nothing but an exponent and spaces.
    return markAt >= 0 && this.mark === POINT ? Number(text.slice(start, end)) : NaN;
  }
}

/** The real and the imaginary part of a cell, as text. */
function splitParts(cell: string): [string, string] | undefined {
  let text = cell.trim().toLowerCase().replaceAll('−', '-');
  // Fortran writes its exponents with a D.
  text = text.replace(/(?<=[\d.])d(?=[+-]?\d)/g, 'e');
  // C++ and Fortran write (re,im). Without a point, the comma could be a decimal one.
  const pair = text.includes('.') && PAIR.exec(text);
  if (pair) return [pair[1], pair[2]];
  if (REAL.test(text)) return [text, '0'];
  // Only complex numbers come in brackets: a spreadsheet's (0.5) is negative.
  if (text.startsWith('(') && text.endsWith(')')) text = text.slice(1, -1).trim();
  const match = COMPLEX.exec(text);
  if (!match) return undefined;
  const [, re = '0', sign, im = '1'] = match;
  return [re, sign.endsWith('-') ? `-${im}` : im];
}

/** Text such as 1+2i or (1-2j), with decimal points. */
export function parseComplex(text: string): [re: number, im: number] | undefined {
  const parts = splitParts(text);
  return parts && !parts.join('').includes(',') ? [Number(parts[0]), Number(parts[1])] : undefined;
}
