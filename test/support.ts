import { spawn, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { afterAll, expect } from 'vitest';

export const root = fileURLToPath(new URL('..', import.meta.url));
export const cli = join(root, 'dist', 'cli.js');
/** Other people's data, which is not part of the project. Tests that need it are skipped without. */
export const dataFolder = process.env.HUSHLINK_TEST_DATA && resolve(process.env.HUSHLINK_TEST_DATA);

export function referenceProblems(name = 'designs') {
  const text = readFileSync(join(root, 'test', 'reference', `${name}.jsonl`), 'utf8');
  return text
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
}

export function expectRelative(value, expected, tolerance, label = '') {
  expect(Math.abs(value - expected), `${label} ${value} against ${expected}`).toBeLessThanOrEqual(
    tolerance * Math.abs(expected),
  );
}

export async function until(condition, seconds = 40) {
  for (const end = Date.now() + 1000 * seconds; !condition(); await sleep(10)) {
    if (Date.now() > end) throw new Error(`still false after ${seconds} s: ${condition}`);
  }
}

/** A folder that lasts for one test file, with the built command running in it. */
export function workspace(prefix = 'hushlink-') {
  const folder = mkdtempSync(join(tmpdir(), prefix));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  const path = (...parts) => join(folder, ...parts);
  const read = (...parts) => readFileSync(path(...parts), 'utf8');
  const run = (words, options = {}) =>
    spawnSync(process.execPath, [cli, ...words], {
      cwd: folder,
      encoding: 'utf8',
      maxBuffer: 1e9,
      ...options,
    });
  return {
    folder,
    path,
    read,
    run,
    json: (...parts) => JSON.parse(read(...parts)),
    write(name, content) {
      mkdirSync(dirname(path(name)), { recursive: true });
      writeFileSync(path(name), content.constructor === Object ? JSON.stringify(content) : content);
      return path(name);
    },
    /** Must succeed. Returns standard output. */
    ok(...words) {
      const { status, stdout, stderr } = run(words);
      expect(status, stderr).toBe(0);
      return stdout;
    },
    /** Must fail with this exit code and no stack trace. Returns standard error. */
    fails(code, ...words) {
      const { status, stderr } = run(words);
      expect(status, stderr).toBe(code);
      expect(stderr).not.toMatch(/^\s+at /m);
      return stderr;
    },
    start(...words) {
      const child = spawn(process.execPath, [cli, ...words], { cwd: folder });
      const output = { stdout: '', stderr: '' };
      for (const name in output) child[name].on('data', (data) => (output[name] += data));
      const ended = new Promise((done) =>
        child.on('close', (status) => done({ status, ...output })),
      );
      return { child, ended };
    },
  };
}
