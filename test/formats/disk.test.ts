import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { createExportFile } from '../../src-main/application/export/operations.ts';
import { toFailure } from '../../src-main/contract/errors.ts';
import { requireOutputPath, writeUserFile } from '../../src-main/formats/disk.ts';
import { createTempDirectory } from '../support/cli.ts';
import { mockFileSystem } from '../support/file-system-mock.ts';

test.skipIf(process.platform === 'win32')('a truncated write fails, and leaves the earlier file', () => {
  const directory = createTempDirectory();
  const path = join(directory, 'output.csv');
  writeFileSync(path, 'earlier');
  const script = `
    import { writeUserFile } from ${JSON.stringify(import.meta.resolve('../../src-main/formats/disk.ts'))};
    writeUserFile(${JSON.stringify(path)}, 'x'.repeat(3e6));`;
  const { stderr } = spawnSync('sh', ['-c', 'ulimit -f 1000; exec "$0" -e "$1"', process.execPath, script]);
  expect(String(stderr)).toContain('cannot-write');
  expect(readFileSync(path, 'utf8')).toBe('earlier');
  expect(readdirSync(directory)).toEqual(['output.csv']);
});

const createPermissionError = (syscall: string) => Object.assign(new Error(), { code: 'EPERM', syscall });

test('an output path whose root does not exist, as on an absent drive, is refused', () => {
  const existsSync = mockFileSystem('existsSync').mockReturnValue(false);
  expect(() => requireOutputPath('/reports/x.pdf')).toThrow(/drive or network share .* is not available/);
  existsSync.mockRestore();
});

test('an existing directory is not created again, which Windows refuses for the root of a drive', () => {
  const path = join(createTempDirectory(), 'output.csv');
  mockFileSystem('mkdirSync').mockThrow(createPermissionError('mkdir'));
  writeUserFile(path, 'new');
  expect(readFileSync(path, 'utf8')).toBe('new');
});

test('a rename is retried while another program has the file open, and then reported', () => {
  const directory = createTempDirectory();
  const path = join(directory, 'output.csv');
  const renameSync = mockFileSystem('renameSync').mockThrowOnce(createPermissionError('rename'));
  writeUserFile(path, 'first');
  renameSync.mockThrow(createPermissionError('rename'));
  expect(() => writeUserFile(path, 'second')).toThrow(/Cannot write/);
  expect(readFileSync(path, 'utf8')).toBe('first');
  expect(readdirSync(directory)).toEqual(['output.csv']);
});

test.for(['ECONNRESET', 'ETIMEDOUT', 'UNKNOWN', 'EIO'])(
  '%s from a drive is an input error that names the file',
  (code) => {
    const path = join(createTempDirectory(), 'output.csv');
    const error = Object.assign(new Error(), { code, syscall: 'rename', path });
    const cause = `${path}: the drive or its network connection failed (${code}).`;
    mockFileSystem('renameSync').mockThrow(error);
    expect(() => writeUserFile(path, 'new')).toThrow(`Cannot write ${cause}`);
    expect(toFailure(error)).toMatchObject({ fault: 'input', message: `Cannot access ${cause}` });
  },
);

test('an exported file never has the name of a Windows device', () => {
  const names = ['CON', 'aux.real', 'com1', 'consumption', 'Nul rate'].map(
    (title) => createExportFile(title, 'csv', new Uint8Array()).name,
  );
  expect(names).toEqual(['CON_.csv', 'aux_.real.csv', 'com1_.csv', 'consumption.csv', 'Nul rate.csv']);
});
