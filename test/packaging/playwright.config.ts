import { defineConfig } from '@playwright/test';

/** Launches what `npm run package` built, so it needs Electron's binary and a display. */
export default defineConfig({
  testMatch: '*.spec.ts',
  testIgnore: '**/packaging/windows/**',
  outputDir: '../../test-results',
  workers: 1,
  reporter: 'list',
  timeout: 600_000,
  expect: { timeout: 90_000 },
});
