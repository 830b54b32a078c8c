// Finds and builds the programs that we are measured against. A missing one says how to get it.
import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { buildFolder, root } from './harness.mjs';

const env = { ...process.env, OMP_NUM_THREADS: '1', OPENBLAS_NUM_THREADS: '1' };
const source = (file) => join(root, 'bench', 'peers', file);

function runner(command, leading = []) {
  return {
    run: (words, input) =>
      execFileSync(command, [...leading, ...words], {
        env,
        input,
        encoding: 'utf8',
        maxBuffer: 1e8,
      }),
  };
}

function compiled(name, flags, missing) {
  const program = join(buildFolder, name);
  const { status } = spawnSync(process.env.CC ?? 'cc', [
    source(`${name}.c`),
    '-o',
    program,
    '-O3',
    ...flags,
  ]);
  return status === 0 ? runner(program) : { missing };
}

export const csdp = () =>
  compiled(
    'csdp',
    ['-lsdp', '-llapack', '-lblas', '-lm'],
    'CSDP is missing: apt install gcc libsdp-dev liblapack-dev libopenblas-dev',
  );

export const nativeChain = () =>
  compiled(
    'chain',
    ['-march=native', '-ffast-math', '-lm'],
    'A C compiler is missing: apt install gcc',
  );

export function numpyChain() {
  const python = ['python3', '/usr/bin/python3', 'python'].find(
    (command) => spawnSync(command, ['-c', 'import numpy']).status === 0,
  );
  return python
    ? runner(python, [source('chain.py')])
    : { missing: 'NumPy is missing: apt install python3-numpy' };
}
