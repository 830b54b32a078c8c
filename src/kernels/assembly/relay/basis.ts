// Between the N antennas and an orthonormal basis of the span of h2 and the estimates, h2 first.
import {
  complexAxpy,
  complexDot,
  entry,
  read,
  rotate,
  scaled,
  squared,
  write,
} from '../dense/complex';
import { clear, copy, dot, scale } from '../dense/real';
import {
  answer,
  antennas,
  basis,
  channels,
  columnOf,
  count,
  d,
  Eavesdropper,
  eavesdropper,
  rows,
  setDimension,
} from './program';

/** Channels have norm 1 at most, so a part outside the basis below this is rounding. */
const NEGLIGIBLE = 1e-15;

/** Gram–Schmidt. Writes a channel's coordinates, and adds what is left of it to the basis. */
function absorb(channel: usize, coordinates: usize): void {
  const n = antennas;
  const rest = entry(basis, d * n);
  copy(channel, rest, 2 * n);
  clear(coordinates, 2 * min(n, rows + 1));
  let energy = dot(rest, rest, 2 * n);
  let before: f64;
  // A pass that cancels most of the channel leaves rounding along the basis, so it is repeated.
  do {
    for (let i = 0; i < d; i++) {
      const along = complexDot(entry(basis, i * n), rest, n);
      write(coordinates, i, f64x2.add(read(coordinates, i), along));
      complexAxpy(f64x2.neg(along), entry(basis, i * n), rest, n);
    }
    before = energy;
    energy = dot(rest, rest, 2 * n);
    if (d === n || !(energy > NEGLIGIBLE * NEGLIGIBLE)) return;
  } while (energy < before / 4);
  const norm = Math.sqrt(energy);
  scale(1 / norm, rest, rest, 2 * n);
  store<f64>(entry(coordinates, d), norm);
  setDimension(d + 1);
}

/** The coordinate across h2 in which the columns from `first` on are largest. 0 if they have none. */
function strongestCoordinate(each: Eavesdropper, first: i32): i32 {
  let strongest = 0;
  let most = NEGLIGIBLE * NEGLIGIBLE;
  for (let i = 1; i < d; i++) {
    let energy: f64 = 0;
    for (let c = first; c < each.columns; c++) energy += squared(read(columnOf(each, c), i));
    if (energy > most) strongest = i;
    most = max(most, energy);
  }
  return strongest;
}

/**
 * An array hears the same through Ĝ U, for a unitary U. Givens rotations make Ĝ triangular, so that
 * the last column is the nearest to h2's axis. Of the columns that become zero, one stands for all.
 */
function triangulate(each: Eavesdropper): void {
  for (let first = 0; first < each.columns - 1; first++) {
    const pivot = strongestCoordinate(each, first);
    const kept = columnOf(each, first);
    for (let c = first + 1; c < each.columns; c++) {
      const other = columnOf(each, c);
      const norm = Math.sqrt(squared(read(kept, pivot)) + squared(read(other, pivot)));
      if (!(norm > NEGLIGIBLE)) continue;
      const cosine = scaled(1 / norm, read(kept, pivot));
      rotate(cosine, scaled(1 / norm, read(other, pivot)), kept, other, d);
      write(other, pivot, f64x2.splat(0));
    }
    if (pivot > 0) continue;
    clear(columnOf(each, first + 1), 2 * d);
    each.columns = first + 2;
  }
}

/** Writes each estimate in the basis, and returns the dimension. */
export function reduce(): i32 {
  copy(channels, basis, 2 * antennas);
  setDimension(1);
  for (let k = 0, row = 1; k < count; k++) {
    const each = eavesdropper(k);
    for (let c = 0; c < each.columns; c++) {
      absorb(entry(channels, row++ * antennas), columnOf(each, c));
    }
  }
  for (let k = 0; k < count; k++) triangulate(eavesdropper(k));
  return d;
}

/** Row `row` of the answer = factor · the vector with these coordinates. */
export function expand(coordinates: usize, factor: f64, row: i32): void {
  const n = antennas;
  const to = entry(answer, row * n);
  clear(to, 2 * n);
  for (let i = 0; i < d; i++) {
    complexAxpy(scaled(factor, read(coordinates, i)), entry(basis, i * n), to, n);
  }
}
