import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    // These take minutes, or need a browser, Python, Slurm or a registry.
    // .ci/run calls them through vitest.system.mjs.
    exclude: ['test/system/**'],
    testTimeout: 60_000,
    hookTimeout: 60_000,
    isolate: false,
    maxWorkers: 2,
  },
});
