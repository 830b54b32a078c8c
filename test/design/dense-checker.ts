// A second opinion on designs: dense W and Ψ as real matrices, through ml-matrix.
import { EigenvalueDecomposition, Matrix, solve } from 'ml-matrix';

const column = (vector) =>
  Matrix.columnVector([...vector.map(([re]) => re), ...vector.map(([, im]) => im)]);
export const embed = (rows) =>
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

const rowsOf = (g2) => (Array.isArray(g2[0][0]) ? g2 : [g2]);
const energy = (values) => [values].flat(3).reduce((sum, x) => sum + x * x, 0);

/** The SINRs of receivers that pool their antennas, under any protocol. Each is { g1, g2, noise }. */
export function denseSinrs(problem, { sourcePower = 0, W, beam, Psi }, receivers) {
  let signal = beam && column(beam);
  const noise = embed(Psi);
  if (W) {
    signal = embed(W).mmul(column(problem.h1)).mul(Math.sqrt(sourcePower));
    noise.add(embed(W).mmul(embed(W).transpose()).mul(problem.relayNoise));
  }
  const hears = embed(
    receivers.flatMap(({ g2, noise: floor }) =>
      rowsOf(g2).map((row) => row.map(([re, im]) => [re / floor ** 0.5, -im / floor ** 0.5])),
    ),
  );
  const heard = hears.mmul(signal);
  const covariance = hears.mmul(noise).mmul(hears.transpose()).add(Matrix.eye(hears.rows));
  return {
    first: receivers.reduce(
      (sum, each) => sum + (sourcePower * energy(each.g1 ?? 0)) / each.noise,
      0,
    ),
    second: heard.dot(solve(covariance, heard)),
    relayPower: signal.dot(signal) + noise.trace() / 2,
  };
}

/** ‖a − b‖² for nested lists of one shape. */
export function squaredDistance(a, b) {
  const others = [b].flat(3);
  return energy([a].flat(3).map((x, i) => x - others[i]));
}

/** The highest pooled SINR in slot 2 that a random climb over the regions' surfaces finds. */
export function climbRegions(problem, design, eavesdroppers, random, steps) {
  let best = { sinr: 0, errors: eavesdroppers.map(({ g2 }) => g2.flat(2).fill(0)) };
  for (let step = 0, spread = 1; step < steps; step++) {
    const errors = best.errors.map((error, k) => {
      const radius = Math.sqrt(eavesdroppers[k].eps2);
      const moved = error.map((x) => x + spread * radius * random.normal());
      return moved.map((x) => radius && (x * radius) / Math.hypot(...moved));
    });
    const receivers = eavesdroppers.map(({ g2, noise }, k) => {
      let at = 0;
      const move = (entry) => entry.map((x) => x + errors[k][at++]);
      return { noise, g2: rowsOf(g2).map((row) => row.map(move)) };
    });
    const sinr = denseSinrs(problem, design, receivers).second;
    spread *= sinr > best.sinr ? 1.3 : 0.94;
    if (sinr > best.sinr) best = { sinr, errors };
  }
  return best.sinr;
}
