const MAX_STEPS = 80;
/** A chance that jumps is followed until the bracket is this narrow. */
const NARROWEST = 1e-9;
/** In ln x. A search that goes further down than this finds nothing. */
const DEEPEST = -500;

/** For a chance like e^(−c/x), this is ln x plus a constant. */
function straighten(chance: number): number {
  return -Math.log(-Math.log(Math.min(chance, 1)));
}

/**
 * About the largest x ≤ `most` at which a rising chance is at most `limit`, or 0 if there is none.
 * The chance was computed at the x returned. Secants, kept within a bracket.
 * @param slack The share by which the chance may stay below the limit.
 * @param first Where to look first.
 */
export function largestWithin(
  chance: (x: number) => number,
  limit: number,
  slack: number,
  most: number,
  first = most,
): number {
  const aim = straighten(limit * (1 - slack / 2));
  let safe = 0;
  let low = -Infinity;
  let high = Infinity;
  let at = Math.log(first / most);
  let lastAt = NaN;
  let lastMiss = NaN;
  for (let step = 0; step < MAX_STEPS && at > DEEPEST; step++) {
    const x = most * Math.exp(at);
    const value = chance(x);
    if (value <= limit) {
      if (at === 0 || value >= limit * (1 - slack)) return x;
      safe = x;
      low = at;
    } else {
      high = at;
    }
    if (high - low < NARROWEST) break;
    const miss = straighten(value) - aim;
    const slope = (miss - lastMiss) / (at - lastAt);
    const stride = step === 0 ? 1 : 4 * Math.abs(at - lastAt);
    let next = at - miss / (slope > 0 && slope < Infinity ? slope : 1);
    [lastAt, lastMiss] = [at, miss];
    if (high - low < Infinity) {
      const stalls = step > 8 && step % 2 === 0;
      if (stalls || !(next > low && next < high)) next = (low + high) / 2;
    } else if (!(Math.abs(next - at) < Math.max(stride, 4))) {
      next = at + (value <= limit ? stride : -stride);
    }
    at = Math.min(next, 0);
  }
  return safe;
}
