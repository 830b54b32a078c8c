// The least of ½ xᵀQ x − rᵀx over x ≥ 0, by Lawson and Hanson's active sets.
import { cholesky, solveFactored } from './cholesky';
import { at, clear, dot, get, set } from './real';

/** Keeps Q definite where its columns depend on each other. */
const RIDGE = 1e-12;

/** Solves Q z = r among the entries with x > 0. */
function solveFree(q: usize, r: usize, x: usize, n: i32, z: usize, work: usize): void {
  let free = 0;
  for (let i = 0; i < n; i++) if (get(x, i) > 0) set(z, free++, get(r, i));
  const order = (free + 1) & ~1;
  set(z, free, 0);
  clear(at(work, free * order), (order - free) * order);
  for (let i = 0, row = 0; i < n; i++) {
    if (!(get(x, i) > 0)) continue;
    for (let j = 0, to = row * order; j < i; j++) {
      if (get(x, j) > 0) set(work, to++, get(q, i * n + j));
    }
    set(work, row * order + row, get(q, i * n + i) * (1 + RIDGE));
    row++;
  }
  cholesky(work, order, order);
  solveFactored(work, z, order);
  for (let i = n - 1; i >= 0; i--) set(z, i, get(x, i) > 0 ? get(z, --free) : 0);
}

/** Moves x towards z until an entry reaches 0. True if it came all the way. */
function advance(x: usize, z: usize, n: i32): bool {
  let step: f64 = 1;
  let blocking = -1;
  for (let i = 0; i < n; i++) {
    if (!(get(z, i) < 0)) continue;
    const room = get(x, i) / (get(x, i) - get(z, i));
    if (room <= step) blocking = i;
    step = min(step, room);
  }
  for (let i = 0; i < n; i++) set(x, i, get(x, i) + step * (get(z, i) - get(x, i)));
  if (blocking >= 0) set(x, blocking, 0);
  return blocking < 0;
}

/** Frees the entry at 0 that gains most alone, with that gain. False if none gains. */
function release(q: usize, r: usize, x: usize, n: i32): bool {
  let best = -1;
  let most: f64 = 0;
  let value: f64 = 0;
  for (let i = 0; i < n; i++) {
    if (get(x, i) > 0) continue;
    const slope = get(r, i) - dot(at(q, i * n), x, n);
    const alone = slope / get(q, i * n + i);
    if (!(slope > 0 && slope * alone > most)) continue;
    best = i;
    most = slope * alone;
    value = alone;
  }
  if (best >= 0) set(x, best, value);
  return best >= 0;
}

/** Starts from the x given. Q is stored in full, and `work` holds (n + 1)(n + 2) numbers. */
export function solveNonnegative(q: usize, r: usize, x: usize, n: i32, work: usize): void {
  for (let changes = 0; changes < 4 * n; changes++) {
    solveFree(q, r, x, n, work, at(work, n + 1));
    if (advance(x, work, n) && !release(q, r, x, n)) return;
  }
}
