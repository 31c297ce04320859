import { defineConfig } from '@playwright/test';
import { getLaunchOptions } from '../../e2e/support/browser.ts';

/** Runs what prepare.ts laid out. */
export default defineConfig({
  testMatch: '*.spec.ts',
  outputDir: '../../../test-results/windows',
  workers: 1,
  reporter: 'list',
  // Timeouts only catch hangs.
  timeout: 600_000,
  expect: { timeout: 180_000 },
  use: { actionTimeout: 180_000, launchOptions: await getLaunchOptions() },
});
