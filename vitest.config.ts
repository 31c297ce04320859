import { join } from 'node:path';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    setupFiles: ['test/support/setup.ts'],
    env: { NODE_COMPILE_CACHE: join(import.meta.dirname, 'node_modules/.cache/compiled') },
    maxWorkers: '100%',
    // Loading the analyses takes longer than most files' tests, so files share a process and must leave no state behind.
    isolate: false,
    restoreMocks: true,
    unstubEnvs: true,
    // Time limits only catch hangs: speed is the benchmark's business.
    testTimeout: 300_000,
    hookTimeout: 300_000,
    // Node runs the TypeScript itself, as it does for the product.
    experimental: { viteModuleRunner: false, nodeLoader: false },
  },
});
