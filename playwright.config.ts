import { defineConfig } from '@playwright/test';
import { getLaunchOptions } from './test/e2e/support/browser.ts';

export default defineConfig({
  testDir: 'test/e2e',
  testMatch: '*.spec.ts',
  workers: 2,
  fullyParallel: true,
  // Node runs the product's TypeScript itself, which is much quicker than Playwright's transpiler.
  build: { external: ['**/src-main/**'] },
  reporter: 'list',
  // Time limits only catch hangs.
  timeout: 600_000,
  expect: { timeout: 90_000 },
  use: {
    viewport: { width: 1280, height: 720 },
    // An animated spinner would be rasterised in software throughout every wait.
    contextOptions: { reducedMotion: 'reduce' },
    actionTimeout: 90_000,
    launchOptions: await getLaunchOptions(),
  },
});
