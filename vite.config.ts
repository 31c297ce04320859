import { svelte } from '@sveltejs/vite-plugin-svelte';
import { defineConfig } from 'vite';

/** The page. Nothing is inlined, since the content security policy allows only files of our own origin. */
export default defineConfig({
  root: 'src-renderer',
  base: './',
  plugins: [svelte({ configFile: false })],
  build: {
    outDir: '../dist/page',
    emptyOutDir: true,
    assetsInlineLimit: 0,
    chunkSizeWarningLimit: 1500,
    rolldownOptions: { checks: { bundlerTimings: false } },
    // The first with light-dark(), which cannot be rewritten for older ones without losing the sidebar's own scheme.
    cssTarget: ['chrome123', 'firefox120', 'safari17.5'],
  },
});
