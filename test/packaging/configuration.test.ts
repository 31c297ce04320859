import { existsSync, readFileSync } from 'node:fs';
import { getConfig, validateConfiguration } from 'app-builder-lib/out/util/config/config.js';
import { expect, test } from 'vitest';
import { buildLicencesText } from '../../build/scripts/licences.ts';
import { getInstalledPath } from '../../src-main/application/installation.ts';

const silent: any = { isEnabled: false };

test('the installers’ configuration, as the builder loads it, fits its schema and names files that exist', async () => {
  const configuration: any = await getConfig(getInstalledPath(), 'electron.config.ts', null);
  await validateConfiguration(configuration, silent);
  await expect(validateConfiguration({ ...configuration, nsis: { perMashine: false } }, silent)).rejects.toThrow(
    /nsis/,
  );

  const { nsis, win, mac, linux } = configuration;
  expect(nsis).toMatchObject({ oneClick: true, perMachine: false });
  expect(win.target).toContain('msi');
  expect(configuration).toMatchObject({ msi: { perMachine: true }, portable: { unpackDirName: true } });
  const named = [nsis.include, 'build/icon.png', ...[win, mac, linux].map((each) => each.extraResources[0].from)];
  expect(named.filter((path) => !existsSync(getInstalledPath(path)))).toEqual([]);
});

test('the Windows kernels are compiled with C++ exceptions, which Node’s defaults turn off', () => {
  const gyp = JSON.parse(readFileSync(getInstalledPath('native/binding.gyp'), 'utf8').replace(/^\s*#.*$/gm, ''));
  expect(gyp.target_defaults.conditions).toContainEqual([
    "OS=='win'",
    { 'defines!': ['_HAS_EXCEPTIONS=0'], defines: ['_HAS_EXCEPTIONS=1'] },
  ]);
});

test('the licences cover bundled packages, those shipped as files with what they need, and fonts', () => {
  const text = buildLicencesText([
    getInstalledPath('node_modules/@lucide/svelte/dist/Icon.svelte'),
    getInstalledPath('src-main/a.ts'),
  ]);
  for (const name of ['@lucide/svelte', 'better-sqlite3', 'default-browser', 'source-sans'])
    expect(text).toMatch(new RegExp(`^${name} \\d`, 'm'));
  expect(text).toContain('SIL OPEN FONT LICENSE');
  expect(text).not.toMatch(/^vitest /m);
});
