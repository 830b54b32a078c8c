const MAX_STEPS = 80;
/** The steps converge quadratically, so the one after a step this small would change nothing. */
const LAST_STEP = 1e-7;

/**
 * The eigenpairs of z zᵀ/cap − diag(level), for distinct rising levels and z > 0. The eigenvalues
 * are the roots μ of Σ z_i²/(μ + level_i) = cap: root 0 above −level_0, and root j between −level_j
 * and −level_(j−1). Each is found as an offset from its nearer pole, so it keeps its digits even if
 * the levels span many powers of ten.
 */
export class SecularEquation {
  size = 0;
  readonly level: Float64Array;
  /** z² */
  readonly strength: Float64Array;
  readonly values: Float64Array;
  /** Row j is the unit eigenvector of root j, with entry i divided by z_i. */
  readonly vectors: Float64Array;

  constructor(largestSize: number) {
    this.level = new Float64Array(largestSize);
    this.strength = new Float64Array(largestSize);
    this.values = new Float64Array(largestSize);
    this.vectors = new Float64Array(largestSize * largestSize);
  }

  /** The other roots are negative, and matter only if this one is positive. */
  solveLargest(cap: number): number {
    const { size, level, strength } = this;
    let offset = 0;
    for (let i = 0; i < size; i++) offset += strength[i] / cap;
    // The sum is concave in 1/offset, so Newton's steps in that never overshoot.
    for (let step = 0; step < MAX_STEPS; step++) {
      let room = cap;
      let weight = 0;
      for (let i = 0; i < size; i++) {
        const gap = level[i] - level[0];
        const inverse = 1 / (offset + gap);
        const slope = strength[i] * inverse * inverse;
        room -= slope * gap;
        weight += slope * offset;
      }
      const shrink = weight / room;
      if (shrink > 0) offset *= shrink;
      if (!(shrink > 0 && shrink < 1 - LAST_STEP)) break;
    }
    this.store(0, 0, offset);
    return this.values[0];
  }

  solveOthers(cap: number): void {
    for (let j = 1; j < this.size; j++) this.solveBetween(j, cap);
  }

  /** Each step fits a constant and the two neighbouring poles to the sum, and solves that. */
  private solveBetween(j: number, cap: number): void {
    const { size, level, strength } = this;
    const gap = level[j] - level[j - 1];
    let pole = j;
    let offset = gap / 2;
    for (let step = 0; step < MAX_STEPS; step++) {
      let excess = -cap;
      let slopeBelow = 0;
      let slopeAbove = 0;
      for (let i = 0; i < size; i++) {
        const inverse = 1 / (offset + (level[i] - level[pole]));
        const term = strength[i] * inverse;
        excess += term;
        if (i < j) slopeAbove += term * inverse;
        else slopeBelow += term * inverse;
      }
      if (step === 0 && excess > 0) {
        pole = j - 1;
        offset = -offset;
      }
      // With x = |offset|, the fit is constant + near/x − far/(gap − x) = 0.
      const side = pole === j ? 1 : -1;
      const x = side * offset;
      const near = (pole === j ? slopeBelow : slopeAbove) * x * x;
      const far = (pole === j ? slopeAbove : slopeBelow) * (gap - x) * (gap - x);
      const constant = side * excess - near / x + far / (gap - x);
      const linear = near + far - constant * gap;
      const root = Math.sqrt(Math.max(0, linear * linear + 4 * constant * near * gap));
      const next =
        linear > 0 ? (2 * near * gap) / (linear + root) : (root - linear) / (2 * constant);
      offset = side * next;
      if (!(Math.abs(next - x) > LAST_STEP * x)) break;
    }
    this.store(j, pole, offset);
  }

  /** The eigenvector has the entries z_i/(μ + level_i). */
  private store(j: number, pole: number, offset: number): void {
    const { size, level, strength, vectors } = this;
    let norm = 0;
    for (let i = 0; i < size; i++) {
      const entry = (vectors[j * size + i] = offset / (offset + (level[i] - level[pole])));
      norm += strength[i] * entry * entry;
    }
    const scale = 1 / Math.sqrt(norm);
    for (let i = 0; i < size; i++) vectors[j * size + i] *= scale;
    this.values[j] = offset - level[pole];
  }
}
