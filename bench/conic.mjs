// The general conic solver against CSDP, on the well-posed problems of SDPLIB that the tests use.
import { against, expectClose, loadInternals, options } from './harness.mjs';
import { csdp } from './peers.mjs';

const { readSdplib, sdplibFile, solveConic, WELL_POSED } = await loadInternals([
  'src/conic/solve.ts',
  'test/conic/sdplib.ts',
]);
/** The default of both solvers. */
const TOLERANCE = 1e-8;

export async function* conic() {
  if (!process.env.HUSHLINK_TEST_DATA) {
    yield { work: 'SDPLIB', note: 'needs its problems in $HUSHLINK_TEST_DATA/sdplib' };
    return;
  }
  const { missing, solve } = csdp();
  const ratios = [];
  for (const name of options.smoke ? ['truss1'] : WELL_POSED) {
    const { problem } = readSdplib(name);
    let optimum;
    const ours = () => {
      const started = performance.now();
      optimum = solveConic(problem).objective;
      return performance.now() - started;
    };
    const timer = () => {
      const [{ seconds, objective }] = solve([sdplibFile(name)], TOLERANCE);
      expectClose(`optimum of ${name}`, optimum, objective, 1e-5);
      return 1000 * seconds;
    };
    const [result] = await against(ours, [{ peerName: 'CSDP', missing, timer }], 3);
    ratios.push(result.ratio?.median);
    yield { work: `SDPLIB ${name}`, unit: 'ms', ...result };
  }
  if (missing) return;
  const median = ratios.reduce((product, ratio) => product * ratio) ** (1 / ratios.length);
  yield { work: 'SDPLIB, geometric mean', ratio: { median } };
}
