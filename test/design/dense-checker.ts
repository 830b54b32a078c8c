// A second opinion on designs: dense W and Ψ as real matrices, through ml-matrix.
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';

const column = (vector) =>
  Matrix.columnVector([...vector.map(([re]) => re), ...vector.map(([, im]) => im)]);
const embed = (rows) =>
  new Matrix([
    ...rows.map((row) => [...row.map(([re]) => re), ...row.map(([, im]) => -im)]),
    ...rows.map((row) => [...row.map(([, im]) => im), ...row.map(([re]) => re)]),
  ]);
const form = (matrix, x) => x.transpose().mmul(matrix).mmul(x).get(0, 0);

export function denseChecker(problem, { sourcePower, W, Psi }) {
  const relay = embed(W);
  const beam = relay.mmul(embed(problem.h1.map((entry) => [entry])));
  const signal = beam.mmul(beam.transpose()).mul(sourcePower);
  const noise = relay.mmul(relay.transpose()).mul(problem.relayNoise).add(embed(Psi));
  return {
    relayPower: (signal.trace() + noise.trace()) / 2,
    sinr: (g, floor) =>
      (sourcePower * beam.transpose().mmul(column(g)).norm() ** 2) /
      (form(noise, column(g)) + floor),
    /** Whether the SINR stays at most `cap` over the region, by the trust-region problem's dual. */
    holds({ g2, eps2, noise: floor }, cap) {
      if (eps2 === 0) return this.sinr(g2, floor) <= cap;
      const theta = Matrix.sub(signal, Matrix.mul(noise, cap));
      const eigen = new EigenvalueDecomposition(theta, { assumeSymmetric: true });
      const values = eigen.realEigenvalues;
      const centre = eigen.eigenvectorMatrix.transpose().mmul(column(g2)).to1DArray();
      const top = Math.max(0, ...values);
      const dual = (logGap) => {
        const gap = Math.exp(logGap);
        const terms = values.map((value, i) => (value * centre[i] ** 2) / (top - value + gap));
        return (top + gap) * terms.reduce((a, b) => a + b, eps2);
      };
      let [low, high] = [-60, 60].map((offset) => Math.log(theta.norm() || 1) + offset);
      for (let i = 0; i < 120; i++) {
        const third = (high - low) / 3;
        if (dual(low + third) < dual(high - third)) high -= third;
        else low += third;
      }
      return dual(low) <= cap * floor;
    },
  };
}
