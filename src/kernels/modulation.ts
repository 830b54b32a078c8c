/** Bits per symbol. Gaussian symbols carry no bits that could be counted. */
export const BITS_PER_SYMBOL = { gaussian: 0, bpsk: 1, qpsk: 2, '16qam': 4, '64qam': 6 } as const;
export type Modulation = keyof typeof BITS_PER_SYMBOL;
