/** Symbols as a receiver has them after combining. They are drawn for the page, and no metric counts them. */
import { BITS_PER_SYMBOL, type Modulation } from '../../../kernels/modulation.js';
import type { Complex } from '../../../math/complex.js';
import type { Random } from '../../../math/random.js';

export interface Cloud {
  /** Where the symbols would lie without noise. */
  sent: Complex[];
  /** Sample i carries symbol i of `sent`, round and round. */
  received: Complex[];
}

export const CLOUD_SIZE = 640;

/** A square constellation of unit mean power. Gaussian symbols would look like noise, so QPSK stands in. */
function constellation(modulation: Modulation): Complex[] {
  const bits = BITS_PER_SYMBOL[modulation] || BITS_PER_SYMBOL.qpsk;
  const [across, up] = [1 << Math.ceil(bits / 2), 1 << Math.floor(bits / 2)];
  // An axis of m levels has the mean power (m² − 1)/12 · spacing².
  const spacing = Math.sqrt(12 / (across * across + up * up - 2));
  return Array.from({ length: across * up }, (_, i) => [
    spacing * ((i % across) - (across - 1) / 2),
    spacing * (Math.floor(i / across) - (up - 1) / 2),
  ]);
}

/** y = (√SINR · s + n) / √(1 + SINR), which has unit power. All noise on the link is Gaussian. */
export function cloudAt(sinr: number, modulation: Modulation, random: Random): Cloud {
  const gain = Math.sqrt(sinr / (1 + sinr));
  const sent = constellation(modulation).map(([re, im]): Complex => [gain * re, gain * im]);
  const received = Array.from({ length: CLOUD_SIZE }, (_, i): Complex => {
    const [re, im] = random.complexNormal(1 / (1 + sinr));
    const symbol = sent[i % sent.length];
    return [symbol[0] + re, symbol[1] + im];
  });
  return { sent, received };
}
