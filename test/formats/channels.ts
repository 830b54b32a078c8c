import { KeyedStream } from '../../src/math/random.js';

/** Random channels as a table, as arrays for the writers, and as the cells of a CSV file. */
export function sampleChannels(rows = 5, n = 3, k = 2, key = 0) {
  const random = new KeyedStream('channels', key);
  const shapes = { h1: [n], h2: [n], g1: [k], g2: [k, n] };
  const table = { rows, antennas: n, eavesdroppers: k, arrays: Array(k).fill(1) };
  const arrays = Object.entries(shapes).map(([name, shape]) => {
    const width = 2 * shape[0] * (shape[1] ?? 1);
    const values = (table[name] = Float64Array.from({ length: rows * width }, () =>
      Number(random.normal().toFixed(6)),
    ));
    return {
      name,
      shape: [rows, ...shape],
      complex: true,
      read: (first, count) => values.subarray(first * width, (first + count) * width),
    };
  });
  const indices = (length) => Array.from({ length }, (_, i) => `_${i + 1}`);
  const stems = Object.entries(shapes).flatMap(([name, shape]) =>
    shape.reduce(
      (heads, length) => heads.flatMap((head) => indices(length).map((index) => head + index)),
      [name],
    ),
  );
  const cells = Array.from({ length: rows }, (_, row) =>
    arrays.flatMap((array) => [...array.read(row, 1)]),
  );
  const header = stems.flatMap((stem) => [`${stem}_re`, `${stem}_im`]);
  return { table, arrays, stems, header, cells, csv: [header, ...cells].join('\n') + '\n' };
}
