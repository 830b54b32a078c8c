import { complexDot, entry, timesI } from './complex';

/** C = A Bᴴ for n × n matrices, two by two entries at a time. `lower` skips the upper triangle. */
export function timesAdjoint(a: usize, b: usize, c: usize, n: i32, lower: bool): void {
  const stride = (<usize>n) << 4;
  for (let i = 0; i < n; i += 2) {
    // An odd last row is paired with itself.
    const below = min(i + 1, n - 1);
    const a0 = entry(a, i * n);
    const a1 = entry(a, below * n);
    const columns = lower ? below + 1 : n;
    for (let j = 0; j + 1 < columns; j += 2) {
      const b0 = entry(b, j * n);
      const b1 = b0 + stride;
      let re00 = f64x2.splat(0);
      let im00 = re00;
      let re01 = re00;
      let im01 = re00;
      let re10 = re00;
      let im10 = re00;
      let re11 = re00;
      let im11 = re00;
      for (let k: usize = 0; k < stride; k += 16) {
        const x0 = v128.load(a0 + k);
        const x1 = v128.load(a1 + k);
        let part = v128.load64_splat(b0 + k);
        re00 = f64x2.add(re00, f64x2.mul(part, x0));
        re10 = f64x2.add(re10, f64x2.mul(part, x1));
        part = v128.load64_splat(b0 + k, 8);
        im00 = f64x2.add(im00, f64x2.mul(part, x0));
        im10 = f64x2.add(im10, f64x2.mul(part, x1));
        part = v128.load64_splat(b1 + k);
        re01 = f64x2.add(re01, f64x2.mul(part, x0));
        re11 = f64x2.add(re11, f64x2.mul(part, x1));
        part = v128.load64_splat(b1 + k, 8);
        im01 = f64x2.add(im01, f64x2.mul(part, x0));
        im11 = f64x2.add(im11, f64x2.mul(part, x1));
      }
      v128.store(entry(c, i * n + j), f64x2.sub(re00, timesI(im00)));
      v128.store(entry(c, i * n + j), f64x2.sub(re01, timesI(im01)), 16);
      v128.store(entry(c, below * n + j), f64x2.sub(re10, timesI(im10)));
      v128.store(entry(c, below * n + j), f64x2.sub(re11, timesI(im11)), 16);
    }
    if (columns & 1) {
      const last = entry(b, (columns - 1) * n);
      v128.store(entry(c, i * n + columns - 1), complexDot(last, a0, n));
      v128.store(entry(c, below * n + columns - 1), complexDot(last, a1, n));
    }
  }
}
