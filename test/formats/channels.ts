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

export const AXES = {
  h1: ['block', 'antenna'],
  h2: ['block', 'antenna'],
  g1: ['block', 'eavesdropper', 'element'],
  g2: ['block', 'eavesdropper', 'element', 'antenna'],
};

/** A value whose digits tell its channel and its place. */
export function entry(name, at) {
  const digits = AXES[name].map((axis) => (at[axis] ?? 0) + 1).join('');
  return [Number(`0.${digits}`), -1 - Object.keys(AXES).indexOf(name) - Number(`0.0${digits}`)];
}

/** Every place along these axes, the last one fastest. */
export function places(sizes, axes, start = {}) {
  const length = (axis, at) =>
    (sizes.arrays &&
      {
        eavesdropper: sizes.arrays.length,
        element: sizes.element ?? sizes.arrays[at.eavesdropper],
      }[axis]) ??
    sizes[axis];
  return axes.reduce(
    (heads, axis) =>
      heads.flatMap((at) =>
        Array.from({ length: length(axis, at) }, (_, i) => ({ ...at, [axis]: i })),
      ),
    [start],
  );
}

/** A channel for the writers, with its axes in this order. */
export function arranged(name, sizes, axes, fixed = {}) {
  const values = Float64Array.from(places(sizes, axes, fixed).flatMap((at) => entry(name, at)));
  const width = values.length / sizes[axes[0]];
  return {
    name,
    shape: axes.map((axis) => sizes[axis]),
    complex: true,
    read: (first, count) => values.subarray(first * width, (first + count) * width),
  };
}

export const channelsOf = (sizes, names) => names.map((name) => arranged(name, sizes, AXES[name]));

/** The table that every arrangement of these sizes must give. */
export function tableOf(sizes, valueAt = entry) {
  const arrays = sizes.arrays ?? Array(sizes.eavesdropper).fill(sizes.element);
  const channels = Object.entries(AXES).map(([name, axes]) => [
    name,
    Float64Array.from(places(sizes, axes).flatMap((at) => valueAt(name, at))),
  ]);
  return {
    rows: sizes.block,
    antennas: sizes.antenna,
    eavesdroppers: arrays.length,
    arrays,
    ...Object.fromEntries(channels),
  };
}
