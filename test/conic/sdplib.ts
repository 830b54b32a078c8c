import { readFileSync } from 'node:fs';
import { join } from 'node:path';

// The benchmark reads this file too, so it imports nothing of the tests.
export const WELL_POSED =
  'arch0 control1 control2 gpp100 mcp100 qap5 theta1 truss1 truss2 truss3 truss4'.split(' ');

const pathOf = (file) => join(process.env.HUSHLINK_TEST_DATA, 'sdplib', file);
const read = (file) => readFileSync(pathOf(file), 'utf8');
export const sdplibFile = (name) => pathOf(`${name}.dat-s`);

/** An SDPA file, minimize cᵀx subject to Σ x_i F_i − F_0 ⪰ 0, with its published result. */
export function readSdplib(name) {
  const numbers = read(`${name}.dat-s`)
    .replace(/^["*].*$/gm, '')
    .split(/[\s,{}()]+/)
    .filter(Boolean)
    .map(Number);
  const [variables, blockCount] = numbers.splice(0, 2);
  const sizes = numbers.splice(0, blockCount);
  const c = numbers.splice(0, variables);
  const starts = [0];
  for (const size of sizes)
    starts.push(starts.at(-1) + (size < 0 ? -size : (size * (size + 1)) / 2));

  const b = new Float64Array(starts.at(-1));
  const A = { rows: [], columns: [], values: [] };
  for (let at = 0; at < numbers.length; at += 5) {
    const [matrix, block, first, second, entry] = numbers.slice(at, at + 5);
    const [i, j] = [Math.max(first, second) - 1, Math.min(first, second) - 1];
    const row = starts[block - 1] + (sizes[block - 1] < 0 ? i : (i * (i + 1)) / 2 + j);
    const value = -entry * (i === j ? 1 : Math.SQRT2);
    if (matrix === 0) b[row] = value;
    else {
      A.rows.push(row);
      A.columns.push(matrix - 1);
      A.values.push(value);
    }
  }
  const cones = sizes.map((size) => ({
    type: size < 0 ? 'nonnegative' : 'symmetric',
    size: Math.abs(size),
  }));
  return { problem: { c, A, b, cones }, ...JSON.parse(read('optimal_values.json'))[name] };
}

/** Half a unit of the last published digit, or the relative tolerance if that is more. */
export function allowedError(published, tolerance) {
  const [, decimals, exponent] = /\.(\d+)e(.*)/.exec(published);
  return Math.max(0.5 * 10 ** (exponent - decimals.length), tolerance * Math.abs(published));
}
