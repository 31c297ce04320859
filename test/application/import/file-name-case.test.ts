import { lstatSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readModelFromFiles, readModelFromPath } from '../../../src-main/application/import/files.ts';
import { createTempDirectory } from '../../support/cli.ts';
import { mockFileSystem } from '../../support/file-system-mock.ts';

const model =
  'var y; varexo e; parameters rho;\nvalue = median([0.5 0.5]);\nrho = value;\nmodel(linear); y = rho*y(-1) + e; end;\nstoch_simul(order=1);\n';
const program = 'function m = Median(x)\nm = 0;\nend\n';

test('a dropped include is found in another case, as on Windows, but a MATLAB program is not', async () => {
  const texts = {
    'a.mod': `${model}@#include "Parts\\shocks.inc"\n`,
    'SHOCKS.INC': 'shocks; var e = 1; end;',
    'Median.m': program,
  };
  const { source } = await readModelFromFiles(
    Object.entries(texts).map(([name, text]) => ({ name, bytes: Buffer.from(text) })),
  );
  expect(Object.keys(source.files)).toEqual(['Parts\\shocks.inc']);
});

test('on a file system that ignores case, Median.m is not taken for the function median', async () => {
  const directory = createTempDirectory();
  writeFileSync(join(directory, 'a.mod'), model);
  writeFileSync(join(directory, 'Median.m'), program);
  const statSync = mockFileSystem('statSync').mockImplementation((path) =>
    lstatSync(String(path).replace('median.m', 'Median.m')),
  );
  const { source } = await readModelFromPath(join(directory, 'a.mod'));
  expect(statSync).toHaveBeenCalledWith(join(directory, 'median.m'));
  expect(source.files).toEqual({});
});
