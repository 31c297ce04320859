import { spawnSync } from 'node:child_process';

/** Runs a peer on one thread and returns the JSON on the last line that it prints; undefined if it cannot run. */
export function runPeer(command: string, commandArguments: readonly string[], cwd?: string) {
  const env: NodeJS.ProcessEnv = { ...process.env, OMP_NUM_THREADS: '1', OPENBLAS_NUM_THREADS: '1' };
  // OpenBLAS gets to choose its own best kernels.
  delete env.OPENBLAS_CORETYPE;
  delete env.OPENBLAS_L2_SIZE;
  const { status, stdout, stderr, error } = spawnSync(command, commandArguments, {
    cwd,
    env,
    encoding: 'utf8',
    maxBuffer: 1e9,
  });
  const line = stdout?.split('\n').findLast((text) => text.startsWith('{'));
  if (status === 0 && line) return JSON.parse(line);
  console.error(`${command} did not run: ${error?.message ?? stderr.trim().split('\n').at(-1)}`);
  return undefined;
}

/** Debian's Python, which has its NumPy and statsmodels, unless PYTHON names another. */
export const python = process.env.PYTHON ?? '/usr/bin/python3';
