import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { getInstalledPath } from '../../src-main/application/installation.ts';
import { createTempDirectory } from '../support/cli.ts';

test.each([
  ['every feature', '', false],
  ['Node-API 9', 'Object.defineProperty(process.versions, "napi", { value: "9" })', true],
  ['no threadCpuUsage', 'delete process.threadCpuUsage', true],
])('the launcher under a Node with %s switches to the bundled Node only if it must', (_, patch, isSwitched) => {
  const script = join(createTempDirectory(), 'script.mjs');
  // Only a child of the launcher has an IPC channel.
  writeFileSync(script, 'console.log(Boolean(process.send))');
  const args = ['--import', `data:text/javascript,${patch}`, getInstalledPath('build/launcher/with-node.js'), script];
  expect(execFileSync(process.execPath, args, { encoding: 'utf8' }).trim()).toBe(String(isSwitched));
});
