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

/**
 * The stream that belongs to a key such as (seed, episode, purpose). seedrandom turns the key into
 * 128 bits of state, and xoshiro128++ draws from there, since seedrandom's own draws are slow.
 */
export class KeyedStream implements Random {
  private s0 = 0;
  private s1 = 0;
  private s2 = 0;
  private s3 = 0;

  constructor(...key: (string | number)[]) {
    // JSON keeps the parts of a key apart; as bare text, "a" and "aa" would give one stream.
    if (key.length > 0) this.seedFrom(seedrandom(JSON.stringify(key)));
  }

  /** A stream of its own, so that what one link draws does not shift another's numbers. */
  split(): KeyedStream {
    const child = new KeyedStream();
    child.seedFrom(this);
    return child;
  }

  /** Like `split`, but this stream goes on as if it had not been asked. */
  fork(purpose: string): KeyedStream {
    const child = new KeyedStream();
    let hash = 0;
    for (let i = 0; i < purpose.length; i++) hash = scramble(hash + purpose.charCodeAt(i));
    // Two rounds, so that every word of the child depends on all four of the parent.
    child.state = [...this.state, ...this.state]
      .map((word) => (hash = scramble(hash + word)))
      .slice(4);
    return child;
  }

  /** Four integers. */
  get state(): number[] {
    return [this.s0, this.s1, this.s2, this.s3];
  }

  set state(words: number[]) {
    [this.s0, this.s1, this.s2, this.s3] = words;
  }

  private seedFrom(seeder: { int32(): number }): void {
    this.s0 = seeder.int32();
    this.s1 = seeder.int32();
    this.s2 = seeder.int32();
    this.s3 = seeder.int32();
  }

  int32(): number {
    const { s0, s1 } = this;
    const sum = (s0 + this.s3) | 0;
    const s2 = this.s2 ^ s0;
    const s3 = this.s3 ^ s1;
    this.s0 = s0 ^ s3;
    this.s1 = s1 ^ s2;
    this.s2 = s2 ^ (s1 << 9);
    this.s3 = (s3 << 11) | (s3 >>> 21);
    return (((sum << 7) | (sum >>> 25)) + s0) | 0;
  }

  uniform(): number {
    return (this.int32() + 0.5) / 2 ** 32 + 0.5;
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

/** The finaliser of MurmurHash3: a bijection in which every bit moves every other. */
function scramble(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return word ^ (word >>> 16);
}
