import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // Files share their imports, and with them tfjs and the compiled kernels.
    isolate: false,
    maxWorkers: '100%',
    reporters: ['default', './test/support/skipped.js'],
  },
});
