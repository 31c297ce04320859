import type { KnipConfig } from 'knip';

export default {
  // The files that a script, a process or a test runner loads by path.
  entry: [
    'src-main/**/*-entry.ts',
    'src-main/hosts/{cli,electron}/main.ts',
    'src-main/hosts/electron/preload.ts',
    'src-renderer/main.ts',
    'build/launcher/*.js',
    'build/scripts/{icon,simulate-*}.ts',
    'test/**/*.{test,spec,check,bench,replication,cases,config}.ts',
    'test/{reference,fixtures}/**/*.ts',
  ],
  // The fonts are loaded by a computed path, and app-builder-lib comes with electron-builder.
  ignoreDependencies: ['source-sans', 'app-builder-lib'],
  ignoreBinaries: ['node-gyp', 'cc', 'x86_64-w64-mingw32-objdump', 'x86_64-w64-mingw32-g++-posix', 'wine'],
  // `#native/*` is loaded by a computed path.
  rules: { subpaths: 'off' },
} satisfies KnipConfig;
