import { defineConfig } from 'vitest/config';
import everyday from '../../vitest.config.ts';

/** The slow checks of what is shipped. They need `npm run build` first. */
export default defineConfig({
  test: {
    ...everyday.test,
    include: ['test/packaging/*.check.ts'],
    maxWorkers: 1,
    testTimeout: 1_200_000,
    hookTimeout: 1_200_000,
  },
});
