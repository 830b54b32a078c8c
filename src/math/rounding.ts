/** To this many significant digits at most. */
export function rounded(value: number, digits = 6): number {
  return Number(value.toPrecision(digits));
}
