import { describe, expect, it } from 'vitest';
import { solveConic } from '../../src/conic/solve.js';
import { dataFolder } from '../support.js';
import { allowedError, readSdplib, WELL_POSED } from './sdplib.js';

describe.skipIf(!dataFolder)('SDPLIB', () => {
  it.each(WELL_POSED)('%s reaches the published optimum', (name) => {
    const { problem, published } = readSdplib(name);
    const { objective, dualObjective } = solveConic(problem);
    expect(Math.abs(objective - published)).toBeLessThan(allowedError(published, 1e-5));
    expect(Math.abs(dualObjective - published)).toBeLessThan(allowedError(published, 1e-5));
  });

  it.each(['hinf1', 'hinf2', 'hinf3', 'hinf4'])(
    '%s, which is ill-posed, comes within 1e-3',
    (name) => {
      const { problem, published } = readSdplib(name);
      expect(Math.abs(solveConic(problem).objective / published - 1)).toBeLessThan(1e-3);
    },
  );

  it('tells an infeasible primal from an infeasible dual', () => {
    expect(solveConic(readSdplib('infp1').problem).status).toBe('infeasible');
    expect(solveConic(readSdplib('infd1').problem).status).toBe('unbounded');
  });
});
