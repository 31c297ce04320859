// The sample, the units and the posterior draws that a DSGE analysis is given.
import { resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import { loadExampleDataset } from '../../../src-main/application/import/examples.ts';
import type { Frame } from '../../../src-main/contract/data.ts';
import { readModel } from '../../../src-main/econometrics/dsge/model/read-model.ts';
import { Random } from '../../../src-main/numerics/random/random.ts';
import { captureFailure, runAnalysis } from '../../support/analysis.ts';
import { createTestFrame } from '../../support/frames.ts';
import { openProject } from '../../support/project.ts';
import { prepareSample } from '../../../src-main/models/dsge/sample.ts';

const autoregression = `var y; varexo e; parameters rho mu; rho = 0.5; mu = 0;
  model(linear); y = mu + rho*y(-1) + e; end; shocks; var e; stderr 1; end;
  varobs y; estimated_params; rho, beta_pdf, 0.5, 0.2; end;`;
const y = new Random(1).normals(110);

describe("rows count from the observed series' own data", () => {
  const observables = createTestFrame({ y }, '1982Q1');
  const longerData = createTestFrame({ other: new Random(2).normals(260) }, '1959Q1');

  test.for([
    ['estimation(first_obs=5, nobs=96);', '96 quarters, 1983Q1 to 2006Q4'],
    ['estimation(presample=4);', '106 quarters, 1983Q1 to 2009Q2'],
  ])('under %s', async ([command, span]) => {
    const modelText = autoregression + command;
    const alone = await runAnalysis('dsge-likelihood', { modelText, data: observables });
    const joined = await runAnalysis('dsge-likelihood', { modelText, data: [observables, longerData] });
    expect(joined.summary).toContain(span);
    expect(joined.values).toEqual(alone.values);
  });

  test('so nobs cannot reach into the rows of other series', async () => {
    const call = { modelText: `${autoregression}estimation(nobs=120);`, data: [observables, longerData] };
    expect((await captureFailure(runAnalysis('dsge-likelihood', call))).message).toContain(
      '110 rows, 1982Q1 to 2009Q2',
    );
  });

  test("but a datafile's leading empty rows count, as in Dynare", () => {
    const content = createTestFrame({ y: [NaN, ...y] });
    const text = `${autoregression}estimation(datafile=d, first_obs=3, nobs=2);`;
    const model = readModel({ name: 'm.mod', text, datafile: { name: 'd', selection: '!', content } });
    const sample = prepareSample(model, content, { observables: {}, transforms: {} });
    expect([sample.firstObservation, ...sample.data.data]).toEqual([3, y[1], y[2]]);
  });
});

describe('the units of the data', async () => {
  const model = 'example:smets-wouters';
  const { frame } = await loadExampleDataset('example:sw-observables');
  const mapValues = (map: (value: number, row: number) => number): Frame => ({
    ...frame,
    columns: frame.columns.map((column) => ({ ...column, values: column.values.map(map) })),
  });
  const getUnitWarnings = async (analysis: string, data: Frame | string) =>
    (await runAnalysis(analysis, { model, data })).warnings.filter(({ message }) => message.includes('units'));

  test.for(['dsge-forecast', 'dsge-history', 'dsge-news', 'dsge-likelihood'])(
    'are flagged by %s if 100 times too large',
    async (analysis) => {
      const warnings = await getUnitWarnings(
        analysis,
        resolve(import.meta.dirname, '../../fixtures/models/sw-times-100.csv'),
      );
      expect(warnings).toContainEqual({ code: 'units-differ', message: expect.stringContaining('dy (') });
    },
  );

  test('are flagged if 100 times too small', async () => {
    const warnings = await getUnitWarnings(
      'dsge-forecast',
      mapValues((value) => value / 100),
    );
    expect(warnings.map(({ code }) => code)).toContain('units-differ');
  });

  test('are not flagged for two quarters of the size of 2020', async () => {
    const outliers = new Map([
      [100, -20],
      [101, 18],
    ]);
    expect(
      await getUnitWarnings(
        'dsge-forecast',
        mapValues((value, row) => value + (outliers.get(row) ?? 0)),
      ),
    ).toEqual([]);
  });
});

test('posterior draws are accepted only by the model that they were estimated with', async () => {
  const { call, importText, run, result } = await openProject();
  await importText(`date,y\n${Array.from(y.slice(0, 30), (value, t) => `${1990 + t},${value}`).join('\n')}`);
  const importModel = async (name: string, text: string) =>
    (await call('model.import', { files: [{ name: `${name}.mod`, bytes: Buffer.from(text) }] })).name;
  const model = await importModel('estimated', autoregression);
  const estimation = await run({
    analysis: 'dsge-estimate',
    model,
    data: ['data'],
    options: { draws: 20, restarts: 0 },
  });
  const options = { draws: `run:${estimation}/draws` };

  const reformatted = `// A comment.\n${autoregression.replace('rho = 0.5', 'rho = 0.6')}\nstoch_simul(order=1);`;
  const accepted = await run({ analysis: 'dsge-responses', model: await importModel('same', reformatted), options });
  expect((await result(accepted)).summary).toContain('draws');

  const edits = [
    ['rho*y(-1)', '0.5*rho*y(-1)'],
    ['mu = 0', 'mu = 1'],
    ['stderr 1', 'stderr 2'],
    ['0.5, 0.2', '0.5, 0.1'],
  ];
  for (const [index, [before, after]] of edits.entries()) {
    const other = await importModel(`other${index}`, autoregression.replace(before, after));
    expect(
      await captureFailure(call('run.start', { analysis: 'dsge-responses', model: other, options })),
    ).toMatchObject({
      code: 'draws-do-not-fit',
      message: expect.stringMatching(/another model: estimated\.mod with hash \w{8}/),
      place: { option: 'draws' },
    });
  }
});
