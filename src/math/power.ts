/** Powers that are the same on every version of Node, which those of `**` are not. */
import pow from '@stdlib/math-base-special-pow';

export function power(base: number, exponent: number): number {
  // Only the parser rounds a whole power of ten correctly.
  return base === 10 && Number.isInteger(exponent) ? Number(`1e${exponent}`) : pow(base, exponent);
}

export function fromDecibels(decibels: number): number {
  return power(10, decibels / 10);
}
