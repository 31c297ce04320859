import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { onTestFinished, vi } from 'vitest';

/** Replaces a function of `node:fs` until the test ends, also for modules that import it by name. */
export function mockFileSystem(name: 'existsSync' | 'mkdirSync' | 'renameSync' | 'statSync') {
  const mock = vi.spyOn(fs, name);
  syncBuiltinESMExports();
  onTestFinished(() => {
    mock.mockRestore();
    syncBuiltinESMExports();
  });
  return mock;
}
