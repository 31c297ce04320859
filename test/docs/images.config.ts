/** `npm run docs:images` follows the walk-throughs in the window, and writes their pictures to docs/images/. */
import { defineConfig } from '@playwright/test';
import base from '../../playwright.config.ts';

const launchOptions = base.use?.launchOptions;

export default defineConfig(base, {
  testDir: '.',
  testMatch: 'images.spec.ts',
  workers: 1,
  // Greyscale antialiasing compresses better, and has no colour fringes when a picture is scaled.
  use: { launchOptions: { ...launchOptions, args: [...(launchOptions?.args ?? []), '--disable-lcd-text'] } },
});
