/**
 * Complex numbers in two forms. Users see `[re, im]` pairs, and matrices as lists of rows. Inside,
 * a Float64Array holds re, im, re, im, … with matrices row by row. Offsets and lengths in this
 * file count complex entries.
 */

export type Complex = [re: number, im: number];

/** ‖x‖² over `length` entries from entry `at`. */
export function normSquared(x: Float64Array, at: number, length: number): number {
  let sum = 0;
  for (let i = 2 * at, end = 2 * (at + length); i < end; i++) sum += x[i] * x[i];
  return sum;
}

/** Writes xᴴy to entry `outAt` of `out`. */
export function innerProduct(
  x: Float64Array,
  xAt: number,
  y: Float64Array,
  yAt: number,
  length: number,
  out: Float64Array,
  outAt: number,
): void {
  let re = 0;
  let im = 0;
  for (let i = 2 * xAt, j = 2 * yAt, end = 2 * (xAt + length); i < end; i += 2, j += 2) {
    re += x[i] * y[j] + x[i + 1] * y[j + 1];
    im += x[i] * y[j + 1] - x[i + 1] * y[j];
  }
  out[2 * outAt] = re;
  out[2 * outAt + 1] = im;
}

export function pack(values: readonly (readonly number[])[]): Float64Array {
  const packed = new Float64Array(2 * values.length);
  values.forEach(([re, im], i) => {
    packed[2 * i] = re;
    packed[2 * i + 1] = im;
  });
  return packed;
}

export function unpack(x: Float64Array, at: number, length: number): Complex[] {
  const entries: Complex[] = [];
  for (let i = at; i < at + length; i++) entries.push([x[2 * i], x[2 * i + 1]]);
  return entries;
}

export function unpackRows(x: Float64Array, rows: number, columns: number): Complex[][] {
  const matrix: Complex[][] = [];
  for (let row = 0; row < rows; row++) matrix.push(unpack(x, row * columns, columns));
  return matrix;
}

export function copyEntries(
  from: Float64Array,
  fromAt: number,
  to: Float64Array,
  toAt: number,
  length: number,
): void {
  for (let i = 0; i < 2 * length; i++) to[2 * toAt + i] = from[2 * fromAt + i];
}

/** y += (re + i·im) · x */
export function addMultiple(
  re: number,
  im: number,
  x: Float64Array,
  xAt: number,
  y: Float64Array,
  yAt: number,
  length: number,
): void {
  for (let i = 2 * xAt, j = 2 * yAt, end = 2 * (xAt + length); i < end; i += 2, j += 2) {
    y[j] += re * x[i] - im * x[i + 1];
    y[j + 1] += re * x[i + 1] + im * x[i];
  }
}

/** y = factor · x */
export function setMultiple(
  factor: number,
  x: Float64Array,
  xAt: number,
  y: Float64Array,
  yAt: number,
  length: number,
): void {
  for (let i = 2 * xAt, j = 2 * yAt, end = 2 * (xAt + length); i < end; i++, j++)
    y[j] = factor * x[i];
}

export function scaleEntries(x: Float64Array, at: number, length: number, factor: number): void {
  for (let i = 2 * at, end = 2 * (at + length); i < end; i++) x[i] *= factor;
}

/** ‖x − y‖² */
export function distanceSquared(
  x: Float64Array,
  xAt: number,
  y: Float64Array,
  yAt: number,
  length: number,
): number {
  let sum = 0;
  for (let i = 0; i < 2 * length; i++) {
    const difference = x[2 * xAt + i] - y[2 * yAt + i];
    sum += difference * difference;
  }
  return sum;
}
