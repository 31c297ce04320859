import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';

const hasGlibc = 'glibcVersionRuntime' in (process.report.getReport() as { header: object }).header;

export const canBuildShim = hasGlibc && spawnSync('cc', ['--version']).status === 0;

/** Compiles shim.c, and returns the value for `LD_PRELOAD`. */
export function buildShim(directory: string) {
  const library = join(directory, 'shim.so');
  execFileSync('cc', ['-shared', '-fPIC', '-o', library, join(import.meta.dirname, 'shim.c'), '-ldl']);
  return library;
}
