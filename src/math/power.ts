export function power(base: number, exponent: number): number {
  return base ** exponent;
}

export function fromDecibels(decibels: number): number {
  return power(10, decibels / 10);
}
