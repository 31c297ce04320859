import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import type { Frame } from '../../../src-main/contract/data.ts';
import { Random } from '../../../src-main/numerics/random/random.ts';
import { captureFailure, runAnalysis } from '../../support/analysis.ts';
import { createTempDirectory } from '../../support/cli.ts';
import { expectClose } from '../../support/close.ts';
import { createTestFrame } from '../../support/frames.ts';

const y = new Random(2).normals(40).map((value) => 2 + value);
const data = createTestFrame({ y });
/** Row t holds a forecast of y(t + h) that is too low by h / 10. */
const createForecastsByOrigin = (h: number, scale = 1) => y.map((_, t) => scale * (y[t + h] - h / 10));

function runCompetition(file: Frame, model: object = {}) {
  const models = [{ type: 'imported', dataset: 'file', ...model }];
  return runAnalysis('competition', {
    data,
    datasets: { file },
    options: { targets: ['y'], models, window: { length: 20 }, horizons: [1, 2] },
  });
}

const createLongTable = (origins: number[]): Frame => {
  const plain = createTestFrame(
    {
      origin: origins.flatMap((t) => [t, t]),
      horizon: origins.flatMap(() => [1, 2]),
      forecast: origins.flatMap((t) => [createForecastsByOrigin(1)[t], createForecastsByOrigin(2)[t]]),
    },
    null,
  );
  const levels = Array.from(y, (_, t) => `${1980 + Math.floor(t / 4)}Q${(t % 4) + 1}`);
  return { ...plain, columns: [{ ...plain.columns[0], levels }, ...plain.columns.slice(1)] };
};

test.for([
  [
    'by origin',
    createTestFrame({ h1: createForecastsByOrigin(1), h2: createForecastsByOrigin(2) }),
    { datedBy: 'origin' },
  ],
  [
    'by origin, starting later',
    createTestFrame({ y_h1: createForecastsByOrigin(1).slice(6), y_h2: createForecastsByOrigin(2).slice(6) }, '1981Q3'),
    { datedBy: 'origin' },
  ],
  [
    'by outturn',
    createTestFrame({ y, 'y staff h1': y.map((v) => v - 0.1), 'y staff h2': y.map((v) => v - 0.2) }),
    { datedBy: 'outturn', source: 'staff' },
  ],
  [
    'annualised, with named columns',
    createTestFrame({ a: createForecastsByOrigin(1, 4), b: createForecastsByOrigin(2, 4) }),
    {
      datedBy: 'origin',
      scale: 0.25,
      columns: [
        { column: 'a', horizon: 1 },
        { column: 'b', horizon: 2 },
      ],
    },
  ],
  ['long, newest first', createLongTable(Array.from(y.keys()).reverse()), {}],
] as const)('forecasts %s align by date', async ([, file, model]) => {
  const { values } = await runCompetition(file, model);
  expectClose(
    values.scores.map(({ count, rmse, bias }) => [count, rmse, bias]),
    [
      [20, 0.1, 0.1],
      [19, 0.2, 0.2],
    ],
    1e-12,
  );
});

test.for([
  ['annualised', createTestFrame({ h1: createForecastsByOrigin(1, 4) }), { datedBy: 'origin' }, 'unit-mismatch'],
  ['fractions', createTestFrame({ h1: createForecastsByOrigin(1, 0.01) }), { datedBy: 'origin' }, 'unit-mismatch'],
  [
    'not per head, by their own outturns',
    createTestFrame({ actual: y.map((v) => v + 0.3), h1: y }),
    { datedBy: 'outturn' },
    'unit-mismatch',
  ],
  ['of unclear date', createTestFrame({ h1: createForecastsByOrigin(1) }), {}, 'forecast-file'],
  ['monthly', createTestFrame({ h1: createForecastsByOrigin(1) }, '1980-01'), { datedBy: 'origin' }, 'forecast-file'],
  ['given twice', createLongTable([20, 21, 21]), {}, 'forecast-file'],
] as const)('forecasts that are %s are rejected', async ([, file, model, code]) => {
  expect(await captureFailure(runCompetition(file, model))).toMatchObject({ code, place: { option: 'models.0' } });
});

test('the band is as wide as the errors known at the origin', async () => {
  const file = createTestFrame({ h2: createForecastsByOrigin(2).map((value, t) => (t > 27 ? value + 1 : value)) });
  const models = [{ type: 'imported', dataset: 'file', datedBy: 'origin' }];
  const { values } = await runAnalysis('forecast', {
    data,
    datasets: { file },
    options: { targets: ['y'], models, horizons: [2], to: '1987Q2' },
  });
  const [{ forecast, quantiles }] = values.forecasts;
  expectClose(quantiles[0.95] - forecast, 0.2 * 1.6448536269514722, 1e-10);
});

const formatQuarter = (t: number) => `${1980 + Math.floor(t / 4)}Q${(t % 4) + 1}`;

test.for([
  ['origin,horizon,forecast', [1, 2]],
  ['origin,horizon,forecast', [1]],
  ['origin,model,horizon,forecast', [2]],
  ['date,origin,target,model,horizon,forecast', [2]],
  ['model,target,origin,horizon,forecast', [1, 2]],
] as const)('a CSV file of %s at the horizons %j is read through its path', async ([header, horizons]) => {
  const names = header.split(',');
  const sources = names.includes('model') ? ['staff', 'survey'] : ['staff'];
  const lines = sources.flatMap((model) =>
    Array.from({ length: 38 }).flatMap((_, t) =>
      horizons.map((horizon) => {
        const forecast = createForecastsByOrigin(horizon)[t] + (model === 'staff' ? 0 : 1);
        const row = {
          date: formatQuarter(t + horizon),
          origin: formatQuarter(t),
          target: 'y',
          model,
          horizon,
          forecast,
        };
        return names.map((name) => row[name]).join(',');
      }),
    ),
  );
  const dataset = join(createTempDirectory(), 'staff.csv');
  writeFileSync(dataset, [header, ...lines].join('\n'));
  const { values } = await runCompetition(data, { dataset, ...(sources.length > 1 && { source: 'staff' }) });
  expectClose(
    values.scores.map(({ count, bias }) => [count, bias]),
    horizons.map((horizon) => [19, horizon / 10]),
    1e-12,
  );
});
