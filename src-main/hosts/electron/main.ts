/** Electron's entry. It must not await `ready`, which comes only after this module has finished. */
import { enableCompileCache, flushCompileCache } from 'node:module';
import electron from 'electron';
import envPaths from 'env-paths';

// The cache serves only what is loaded after this. Since the import is awaited, the shell still precedes `ready`.
enableCompileCache(envPaths('hindcast', { suffix: '' }).cache);
const { startShell } = await import('./shell.ts');
startShell(electron, process.argv);
flushCompileCache();
