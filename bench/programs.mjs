// The semidefinite programs that CSDP is given, scaled as ours are, in SDPA's sparse format.
import { loadInternals } from './harness.mjs';

const { Expression, Program, Span, pack, unpack, regionMatrix, regionMultiplier, rowCount } =
  await loadInternals([
    'src/conic/expression.ts',
    'src/conic/problem.ts',
    'src/conic/program.ts',
    'src/math/span.ts',
    'src/design/baselines/unit-problem.ts',
    'src/math/complex.ts',
  ]);

/** Where each row of a cone stands in a real symmetric block: [Re −Im; Im Re] for a Hermitian one. */
function placesOf({ type, size }) {
  const places = [];
  for (let i = 0; i < size; i++) {
    for (let j = type === 'nonnegative' ? i : 0; j <= i; j++) {
      const weight = i === j ? 1 : Math.SQRT1_2;
      places.push([
        [j, i, weight],
        ...(type === 'hermitian' ? [[size + j, size + i, weight]] : []),
      ]);
      if (type === 'hermitian' && j < i)
        places.push([
          [j, size + i, weight],
          [i, size + j, -weight],
        ]);
    }
  }
  return places;
}

/** Minimize cᵀx subject to Σ x_i F_i − F_0 ⪰ 0. All scalar rows share one diagonal block. */
function toSdpa({ c, A, b, cones }) {
  const matrices = cones.filter(({ type }) => type !== 'nonnegative');
  let scalars = 0;
  const places = cones.flatMap((cone) =>
    cone.type === 'nonnegative'
      ? Array.from({ length: rowCount(cone) }, () => [[matrices.length, scalars, scalars++, 1]])
      : placesOf(cone).map((row) => row.map((place) => [matrices.indexOf(cone), ...place])),
  );
  const entries = (matrix, row, value) =>
    places[row].map(
      ([block, i, j, weight]) => `${matrix} ${block + 1} ${i + 1} ${j + 1} ${-value * weight}`,
    );
  const sizes = [
    ...matrices.map(({ type, size }) => (type === 'hermitian' ? 2 * size : size)),
    -scalars,
  ];
  const constant = b.flatMap((value, row) => (value === 0 ? [] : entries(0, row, value)));
  const linear = A.values.flatMap((value, k) =>
    Math.abs(value) < 1e-15 ? [] : entries(A.columns[k] + 1, A.rows[k], value),
  );
  return [c.length, sizes.length, sizes.join(' '), c.join(' '), ...constant, ...linear, ''].join(
    '\n',
  );
}

/** Maximizes the SINR of a signal and a noise covariance, after Charnes–Cooper. */
function finish(program, { h2, cap, destinationNoise, eavesdroppers }, signal, noise) {
  const s = program.real();
  const heard = (covariance) => h2.adjoint().times(covariance).times(h2).real();
  program.atMost(heard(noise).plus(s.times(destinationNoise)), 1);
  program.atMost(signal.plus(noise).trace(), s);
  const theta = signal.minus(noise.times(cap));
  for (const eavesdropper of eavesdroppers) {
    const [P, rho] = [regionMatrix(eavesdropper), program.real()];
    program.atMost(0, rho);
    program.semidefinite(
      regionMultiplier(h2.rows, rho, s.times(cap * eavesdropper.noise)).minus(
        P.adjoint().times(theta).times(P),
      ),
    );
  }
  return toSdpa(program.toProblem(heard(signal).times(-1)));
}

/** In S and Ψ, on the span of h2 and the estimates. */
export function reducedProgram(unit) {
  const flat = (column) => pack(column.toRows().flat());
  const span = new Span().add(flat(unit.h2));
  for (const { g } of unit.eavesdroppers) span.add(flat(g));
  const d = span.vectors.length;
  const reduce = (column) => Expression.vector(unpack(span.coordinates(flat(column)), 0, d));
  const reduced = {
    ...unit,
    h2: reduce(unit.h2),
    eavesdroppers: unit.eavesdroppers.map((each) => ({ ...each, g: reduce(each.g) })),
  };
  const program = new Program();
  const S = program.covariance(d);
  return finish(program, reduced, S, S.times(unit.relayNoise).plus(program.covariance(d)));
}

/** In X = vec(W) vec(W)ᴴ and Ψ, at the source power p. */
export function liftedProgram(unit, p) {
  const program = new Program();
  const n = unit.antennas;
  const [X, identity] = [program.covariance(n * n), Expression.identity(n)];
  const through = (a) => {
    const pick = Expression.blocks([a.map((entry) => identity.times(Expression.vector([entry])))]);
    return pick.times(X).times(pick.adjoint());
  };
  const amplified = identity
    .toRows()
    .map(through)
    .reduce((sum, each) => sum.plus(each));
  return finish(
    program,
    unit,
    through(unit.h1.toRows().flat()).times(p),
    amplified.times(unit.relayNoise).plus(program.covariance(n)),
  );
}
