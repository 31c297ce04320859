// Dynare 5.3's numbers: see test/reference/dsge/language/make.ts.
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join, parse } from 'node:path';
import { utils, write } from '@e965/xlsx';
import { describe, expect, test } from 'vitest';
import {
  estimationDirectory,
  examples,
  examplesDirectory,
  hasExamples,
  ownModels,
} from '../../reference/dsge/language/cases.ts';
import { smetsWouters } from '../../reference/dsge/cases.ts';
import dynare from '../../reference/dsge/language/dynare.json' with { type: 'json' };
import { captureFailure, runAnalysis } from '../../support/analysis.ts';
import { createTempDirectory } from '../../support/cli.ts';
import { expectClose } from '../../support/close.ts';
import { hasShared, getSharedPath } from '../../support/shared.ts';

const pairWithNames = (paths: string[]) => paths.map((path) => [parse(path).name, path]);

async function expectSolution([name, model]: string[]) {
  const { steadyState, irf } = (dynare as Record<string, any>)[name];
  const { values } = await runAnalysis('dsge-solve', { model, options: { order: 1, periods: 12 } });
  expect(Object.keys(values.steadyState)).toEqual(Object.keys(steadyState));
  expectClose(Object.values(values.steadyState), Object.values(steadyState), 1e-6);
  const actual = Object.entries<Record<string, number[]>>(values.irf).flatMap(([shock, responses]) =>
    Object.entries(responses).map(([variable, path]) => [`${variable}_${shock}`, path] as const),
  );
  expect(actual.map(([key]) => key).sort()).toEqual(Object.keys(irf).sort());
  // Relative to the largest response, since most are far below 1.
  const largest = Math.min(1, Math.max(...Object.values<number[]>(irf).flat().map(Math.abs)));
  for (const [key, path] of actual) expectClose(path, irf[key], 1e-6 * largest);
}

test.for(pairWithNames(ownModels))("%s has Dynare's steady state and responses", expectSolution);

describe.skipIf(!hasExamples)("Dynare's own examples", () => {
  test.for(pairWithNames(examples))("%s has Dynare's steady state and responses", expectSolution);

  test("fs2000 has Dynare's likelihood on its own data file", async () => {
    // The reference was made with use_calibration.
    const call = { model: join(examplesDirectory, 'fs2000.mod'), options: { at: 'assigned' } };
    const { values } = await runAnalysis('dsge-likelihood', call);
    const { logLikelihood, logPrior } = dynare['fs2000-likelihood'];
    expectClose([values.logLikelihood, values.logPrior], [logLikelihood, logPrior], 1e-8);
  });
});

describe('datafile and mode_file', () => {
  const readFixture = (name: string) => readFileSync(join(estimationDirectory, name), 'utf8');
  const rows = readFixture('made_up.m')
    .match(/\d\.\d+ \d\.\d+/g)!
    .map((pair) => pair.split(' ').map(Number));

  /** The model with another `datafile`, beside these files and the mode that Dynare saved. */
  function createVariant(datafile: string, files: Record<string, string | Uint8Array>, hasMode = true) {
    const directory = createTempDirectory();
    const text = readFixture('growth.mod').replace('made_up', datafile);
    for (const [name, content] of Object.entries({ ...files, 'growth.mod': text }))
      writeFileSync(join(directory, name), content);
    if (hasMode) copyFileSync(join(estimationDirectory, 'saved_mode.mat'), join(directory, 'saved_mode.mat'));
    return join(directory, 'growth.mod');
  }

  function createWorkbook() {
    const book = utils.book_new();
    utils.book_append_sheet(
      book,
      utils.aoa_to_sheet([
        ['c', 'gc'],
        [1, 2],
        [3, 4],
      ]),
      'Other',
    );
    utils.book_append_sheet(book, utils.aoa_to_sheet([['c', 'c', 'gc'], ...rows.map((row) => [7, ...row])]), 'Levels');
    return write(book, { type: 'buffer', bookType: 'xlsx' });
  }

  const formatCsv = (change = (x: number) => x) => ['c,gc', ...rows.map((row) => row.map(change).join())].join('\n');

  test.for<[string, () => Record<string, string | Uint8Array>]>([
    ['made_up', () => ({ 'made_up.m': readFixture('made_up.m') })],
    ["'levels.csv'", () => ({ 'levels.csv': formatCsv() })],
    ['logs, logdata', () => ({ 'logs.csv': formatCsv(Math.log) })],
    ['book, xls_sheet=Levels, xls_range=B1:C13', () => ({ 'book.xlsx': createWorkbook() })],
  ])("with %s, the likelihood and prior at the saved mode are Dynare's", async ([datafile, files]) => {
    const { values } = await runAnalysis('dsge-likelihood', { model: createVariant(datafile, files()) });
    expectClose([values.logLikelihood, values.logPrior], [dynare.growth.logLikelihood, dynare.growth.logPrior], 1e-8);
  });

  test.skipIf(!hasShared)('a MAT-file gives the likelihood that the same series give as a table', async () => {
    const model = join(createTempDirectory(), 'sw.mod');
    writeFileSync(model, smetsWouters.replace("'sw_observables.csv'", 'usmodel_data, first_obs=71'));
    copyFileSync(getSharedPath('data/public/smets-wouters/usmodel_data.mat'), join(model, '../usmodel_data.mat'));
    const data = getSharedPath('reference/smets-wouters/usmodel_data.csv');
    const [fromDatafile, given] = [
      await runAnalysis('dsge-likelihood', { model }),
      await runAnalysis('dsge-likelihood', { model, data }),
    ];
    expectClose(fromDatafile.values.logLikelihood, given.values.logLikelihood, 1e-9);
  });

  test('missing files do not stop a solution, and are named when they matter', async () => {
    const model = createVariant('absent', {}, false);
    expect((await runAnalysis('dsge-solve', { model })).values.steadyState.k).toBe(3);
    expect(await captureFailure(runAnalysis('dsge-likelihood', { model }))).toMatchObject({
      message: expect.stringContaining('"absent" was not found'),
      place: { line: 26 },
    });
    const { warnings } = await runAnalysis('dsge-likelihood', {
      model: createVariant('x', { 'x.csv': formatCsv() }, false),
    });
    expect(warnings.map(({ code }) => code)).toContain('mode-file-unused');
  });

  test('a data file outside the MATLAB subset is refused at its line', async () => {
    const model = createVariant('x', { 'x.m': 'c = [1 2 3];\ngc = hpfilter(c);' });
    expect((await captureFailure(runAnalysis('dsge-likelihood', { model }))).place).toMatchObject({
      file: 'x.m',
      line: 2,
    });
  });
});
