import { fork, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Project } from '../../../src-main/project/project.ts';
import { createTempDirectory } from '../../support/cli.ts';
import { buildShim, canBuildShim } from './shim.ts';

describe.skipIf(!canBuildShim)('on a simulated network drive', () => {
  test('a stale descriptor is replaced, and no write is lost or repeated', () => {
    const directory = createTempDirectory();
    const env = { ...process.env, LD_PRELOAD: buildShim(directory), DRIVE_LATENCY_MICROSECONDS: '200' };
    const args = [join(import.meta.dirname, 'failures.cases.ts'), directory];
    const { stdout, stderr } = spawnSync(process.execPath, args, { env, encoding: 'utf8' });
    expect(stdout, stderr).toBe('passed\n');
  });

  test('two computers lose no update although byte-range locks have no effect', async () => {
    const directory = createTempDirectory();
    const path = join(directory, 'p.hindcast');
    const created = Project.open(path, { create: true });
    created.runs.create({ analysis: 'x', name: 'x', call: { options: {} }, seed: 0 }, []);
    created.close();
    const env = { ...process.env, LD_PRELOAD: buildShim(directory), DRIVE_IGNORES_LOCKS: '1' };
    const children = ['first', 'second'].map((name) =>
      fork(join(import.meta.dirname, 'contention.cases.ts'), [path, '15'], {
        env: { ...env, DRIVE_HOST_NAME: name },
        execArgv: [],
      }),
    );
    await Promise.all(children.map((child) => once(child, 'message')));
    for (const child of children) child.send('start');
    expect(await Promise.all(children.map(async (child) => (await once(child, 'exit'))[0]))).toEqual([0, 0]);
    const project = Project.open(path);
    expect(project.runs.getSummary(1).seed).toBe(30);
    project.close();
  });
});
