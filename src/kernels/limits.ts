export const MAX_ANTENNAS = 256;
export const MAX_EAVESDROPPERS = 64;
/** Of min(antennas, eavesdroppers + 1), the dimension in which the optimizer works. */
export const MAX_REDUCED_DIMENSION = 24;
/** Past this, squares and products of channels and powers would leave the range of doubles. */
export const LARGEST_NUMBER = 1e60;

/** The limit that a problem of this size passes, in words, or undefined if it passes none. */
export function sizeLimitPassed(antennas: number, eavesdroppers: number): string | undefined {
  if (antennas > MAX_ANTENNAS) {
    return `expected at most ${MAX_ANTENNAS} antennas (the limit), got ${antennas}`;
  }
  if (eavesdroppers > MAX_EAVESDROPPERS) {
    return `expected at most ${MAX_EAVESDROPPERS} eavesdroppers (the limit), got ${eavesdroppers}`;
  }
  const dimension = Math.min(antennas, eavesdroppers + 1);
  if (dimension > MAX_REDUCED_DIMENSION) {
    return `expected min(antennas, eavesdroppers + 1) of at most ${MAX_REDUCED_DIMENSION} (the limit), got ${dimension}`;
  }
  return undefined;
}
