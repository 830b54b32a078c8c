/**
 * A Hermitian matrix m = UᴴU ≻ 0, kept as its upper triangle U and changed by rotations. Forming m
 * itself would square the channels, and lose the receiver's noise beside strong jamming.
 */
export class Triangle {
  private order = 0;
  private readonly upper: Float64Array;
  /** The row v for `add` and `subtract`, which spoil it. */
  readonly row: Float64Array;

  constructor(room: number) {
    this.upper = new Float64Array(2 * room * room);
    this.row = new Float64Array(2 * room);
  }

  /** m = 0 */
  clear(order: number): void {
    this.order = order;
    for (let i = 0; i < 2 * order * order; i++) this.upper[i] = 0;
  }

  /** For a matrix that is still diagonal. */
  setDiagonal(i: number, value: number): void {
    this.upper[2 * (i * this.order + i)] = Math.sqrt(value);
  }

  /** m += vᴴv, by Givens rotations. */
  add(): void {
    const { order, upper, row } = this;
    for (let i = 0; i < order; i++) {
      const at = 2 * i * order;
      const pivot = upper[at + 2 * i];
      const size = Math.sqrt(pivot * pivot + row[2 * i] ** 2 + row[2 * i + 1] ** 2);
      if (size === 0) continue;
      const cosine = pivot / size;
      const re = row[2 * i] / size;
      const im = row[2 * i + 1] / size;
      upper[at + 2 * i] = size;
      for (let j = 2 * i + 2; j < 2 * order; j += 2) {
        const uRe = upper[at + j];
        const uIm = upper[at + j + 1];
        upper[at + j] = cosine * uRe + re * row[j] + im * row[j + 1];
        upper[at + j + 1] = cosine * uIm + re * row[j + 1] - im * row[j];
        row[j] = cosine * row[j] - (re * uRe - im * uIm);
        row[j + 1] = cosine * row[j + 1] - (re * uIm + im * uRe);
      }
    }
  }

  /** Takes `amount` off a diagonal entry, by hyperbolic rotations. False unless m stays ≻ 0. */
  subtract(entry: number, amount: number): boolean {
    const { order, upper, row } = this;
    for (let j = 2 * entry; j < 2 * order; j++) row[j] = 0;
    row[2 * entry] = Math.sqrt(amount);
    for (let i = entry; i < order; i++) {
      const at = 2 * i * order;
      const re = row[2 * i] / upper[at + 2 * i];
      const im = row[2 * i + 1] / upper[at + 2 * i];
      const cosine = Math.sqrt(1 - re * re - im * im);
      if (!(cosine > 0)) return false;
      upper[at + 2 * i] *= cosine;
      for (let j = 2 * i + 2; j < 2 * order; j += 2) {
        const uRe = (upper[at + j] - re * row[j] - im * row[j + 1]) / cosine;
        const uIm = (upper[at + j + 1] - re * row[j + 1] + im * row[j]) / cosine;
        upper[at + j] = uRe;
        upper[at + j + 1] = uIm;
        row[j] = cosine * row[j] - (re * uRe - im * uIm);
        row[j + 1] = cosine * row[j + 1] - (re * uIm + im * uRe);
      }
    }
    return true;
  }

  logDeterminant(): number {
    let sum = 0;
    for (let i = 0; i < this.order; i++) sum += Math.log(this.upper[2 * (i * this.order + i)]);
    return 2 * sum;
  }

  /** x = U⁻ᴴx */
  solveAdjoint(x: Float64Array): void {
    const { order, upper } = this;
    for (let i = 0; i < order; i++) {
      const at = 2 * i * order;
      const re = (x[2 * i] /= upper[at + 2 * i]);
      const im = (x[2 * i + 1] /= upper[at + 2 * i]);
      for (let j = 2 * i + 2; j < 2 * order; j += 2) {
        x[j] -= upper[at + j] * re + upper[at + j + 1] * im;
        x[j + 1] -= upper[at + j] * im - upper[at + j + 1] * re;
      }
    }
  }

  /** x = U⁻¹x */
  solve(x: Float64Array): void {
    const { order, upper } = this;
    for (let i = order - 1; i >= 0; i--) {
      const at = 2 * i * order;
      let re = x[2 * i];
      let im = x[2 * i + 1];
      for (let j = 2 * i + 2; j < 2 * order; j += 2) {
        re -= upper[at + j] * x[j] - upper[at + j + 1] * x[j + 1];
        im -= upper[at + j] * x[j + 1] + upper[at + j + 1] * x[j];
      }
      x[2 * i] = re / upper[at + 2 * i];
      x[2 * i + 1] = im / upper[at + 2 * i];
    }
  }
}

/** x = A⁻¹x for a real A ⪰ 0, from its lower triangle, which is spoilt. Flat directions get 0. */
export function solveSymmetric(a: Float64Array, n: number, x: Float64Array): void {
  for (let i = 0; i < n; i++) {
    const diagonal = a[i * n + i];
    for (let j = 0; j <= i; j++) {
      let sum = a[i * n + j];
      for (let k = 0; k < j; k++) sum -= a[i * n + k] * a[j * n + k];
      if (j < i) a[i * n + j] = sum / a[j * n + j];
      else a[i * n + i] = sum > Number.EPSILON * diagonal ? Math.sqrt(sum) : Infinity;
    }
    for (let k = 0; k < i; k++) x[i] -= a[i * n + k] * x[k];
    x[i] /= a[i * n + i];
  }
  for (let i = n - 1; i >= 0; i--) {
    x[i] /= a[i * n + i];
    for (let k = 0; k < i; k++) x[k] -= a[i * n + k] * x[i];
  }
}
