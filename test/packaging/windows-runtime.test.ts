import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { copyRuntimeLibraries, readImportedLibraries } from '../../build/scripts/windows-runtime.ts';
import { getInstalledPath } from '../../src-main/application/installation.ts';
import { createTempDirectory } from '../support/cli.ts';

const sqliteAddon = getInstalledPath('node_modules/better-sqlite3/prebuilds/win32-x64.node');

/** Writes SQLite's Windows addon with its one import renamed to `library`, a name of at most 12 characters. */
function writeBinary(path: string, library: string) {
  writeFileSync(
    path,
    readFileSync(sqliteAddon, 'latin1').replaceAll('KERNEL32.dll', library.padEnd(12, '\0')),
    'latin1',
  );
}

test('the import table is the one that objdump reads', () => {
  // GNU binutils 2.40: x86_64-w64-mingw32-objdump -p win32-x64.node
  expect(readImportedLibraries(sqliteAddon)).toEqual(['kernel32.dll']);
});

test('packaging copies the DLLs that an addon needs, directly or not, and fails if one is missing', () => {
  const [app, runtime] = [createTempDirectory(), createTempDirectory()];
  mkdirSync(join(app, 'addon'));
  writeBinary(join(app, 'addon/a.node'), 'MSVCP140.dll');
  expect(() => copyRuntimeLibraries(app, undefined)).toThrow(/a\.node imports msvcp140\.dll.*HINDCAST_VC_RUNTIME/);
  expect(() => copyRuntimeLibraries(app, runtime)).toThrow(/imports msvcp140\.dll/);

  writeBinary(join(runtime, 'msvcp140.dll'), 'VCOMP140.dll');
  writeBinary(join(runtime, 'vcomp140.dll'), 'KERNEL32.dll');
  writeBinary(join(runtime, 'unused.dll'), 'KERNEL32.dll');
  copyRuntimeLibraries(app, runtime);
  expect(readdirSync(join(app, 'addon'))).toEqual(['a.node', 'msvcp140.dll', 'vcomp140.dll']);
});
