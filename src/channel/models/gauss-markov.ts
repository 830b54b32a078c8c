import besselj0 from '@stdlib/math-base-special-besselj0';
import type { KeyedStream } from '../../math/random.js';

/** The block-to-block correlation ρ = J₀(2π f_d T). Without a Doppler shift, blocks are independent. */
export function blockCorrelation(doppler: number | undefined, blockDuration: number): number {
  return doppler === undefined ? 0 : besselj0(2 * Math.PI * doppler * blockDuration);
}

/** A vector of independent CN(0, 1) entries that moves as x ← ρ x + √(1 − ρ²) n. */
export class GaussMarkov {
  private readonly state: Float64Array;
  private readonly innovation: Float64Array;
  private stream!: KeyedStream;
  private started = false;

  constructor(
    length: number,
    private readonly rho: number,
  ) {
    this.state = new Float64Array(2 * length);
    this.innovation = new Float64Array(2 * length);
  }

  start(stream: KeyedStream): void {
    this.stream = stream;
    this.started = false;
  }

  /** The first value after `start` comes from the stationary law. */
  next(): Float64Array {
    const { state, innovation, rho } = this;
    if (this.started && rho !== 0) {
      this.stream.fillComplexNormal(innovation);
      const fresh = Math.sqrt(1 - rho * rho);
      for (let i = 0; i < state.length; i++) state[i] = rho * state[i] + fresh * innovation[i];
    } else {
      this.stream.fillComplexNormal(state);
      this.started = true;
    }
    return state;
  }
}
