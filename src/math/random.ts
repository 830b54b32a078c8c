import seedrandom from 'seedrandom';
import type { Complex } from './complex.js';

/** A reproducible stream of random numbers. */
export interface Random {
  /** Uniform on (0, 1). */
  uniform(): number;
  /** Real, with mean 0 and variance 1. */
  normal(): number;
  /** Circular, with total variance `variance` (default 1). */
  complexNormal(variance?: number): Complex;
}

/** The stream that belongs to a key such as (seed, episode, purpose). */
export class KeyedStream implements Random {
  private readonly generator: seedrandom.PRNG;

  constructor(...key: (string | number)[]) {
    // JSON keeps the parts of a key apart. Tyche-i mixes the text into 128 bits of state; Alea
    // hashes it to 32, and long runs would repeat episodes.
    this.generator = seedrandom.tychei(JSON.stringify(key));
  }

  uint32(): number {
    return this.generator.int32() >>> 0;
  }

  uniform(): number {
    return (this.uint32() + 0.5) / 2 ** 32;
  }

  normal(): number {
    return this.complexNormal(2)[0];
  }

  complexNormal(variance = 1): Complex {
    this.fillComplexNormal(pair);
    const deviation = Math.sqrt(variance);
    return [deviation * pair[0], deviation * pair[1]];
  }

  /** Fills a packed array with CN(0, 1) entries by Marsaglia's polar method. */
  fillComplexNormal(out: Float64Array): void {
    for (let i = 0; i < out.length;) {
      const re = 2 * this.uniform() - 1;
      const im = 2 * this.uniform() - 1;
      const square = re * re + im * im;
      if (square >= 1) continue;
      const scale = Math.sqrt(-Math.log(square) / square);
      out[i++] = re * scale;
      out[i++] = im * scale;
    }
  }
}

const pair = new Float64Array(2);
