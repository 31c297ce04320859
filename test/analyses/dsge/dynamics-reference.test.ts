import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { getFileValues } from '../../../src-main/econometrics/dsge/estimation/parameter-space.ts';
import { readModel } from '../../../src-main/econometrics/dsge/model/read-model.ts';
import { readBundledRows, observables } from '../../reference/dsge/cases.ts';
import { decomposedPeriods, horizons, policyCases } from '../../reference/dsge/policy/cases.ts';
import dynare from '../../reference/dsge/policy/dynare.json' with { type: 'json' };
import { runAnalysis } from '../../support/analysis.ts';
import { expectClose } from '../../support/close.ts';
import { createTestFrame } from '../../support/frames.ts';
import { hasShared, getSharedPath } from '../../support/shared.ts';

const createFrameFromRows = (rows: number[][], start: string) =>
  createTestFrame(Object.fromEntries(observables.map((name, j) => [name, rows.map((row) => row[j])])), start);

const listMeans = (record: object): any[] => Object.values(record).map(({ mean }) => mean);

describe.for(Object.entries(policyCases))("Dynare's numbers: %s", ([name, { text, gaps, variables, conditions }]) => {
  const expected = (dynare as any)[name];
  const { estimation } = readModel({ name: 'test.mod', text });
  const start = getFileValues(estimation);
  const draws = createTestFrame(
    Object.fromEntries(estimation.estimated.map(({ name }, i) => [name, [start[i]]])),
    null,
  );
  const data = createFrameFromRows(readBundledRows(gaps), '1954Q3');
  const run = async (analysis: string, options: object, withData = true) => {
    const call = { modelText: text, data: withData ? data : [], datasets: { draws } };
    return (await runAnalysis(analysis, { ...call, options: { variables, draws: 'draws', ...options } })).values;
  };

  test('smoothed variables, shocks and the shock decomposition', async () => {
    const { periods, smoothed, shocks, decomposition } = await run('dsge-history', { drawsUsed: 20 });
    const wide = estimation.filterStart === 'wide';
    expect(periods).toHaveLength(expected.smoothed.robs.length - Number(wide));
    for (const shock in shocks) expectClose(shocks[shock].mean, expected.shocks[shock].slice(Number(wide)), 1e-6);
    for (const variable of variables) {
      expectClose(smoothed[variable].mean, expected.smoothed[variable].slice(Number(wide)), 1e-6);
      const parts = Object.values<number[]>(decomposition[variable]).map((part) => part.slice(-decomposedPeriods));
      // Dynare's last row is the total.
      expectClose(parts, expected.decomposition[variable].slice(0, -1), 1e-6);
    }
  });

  test.runIf(expected.scenario)('forecasts, with and without conditions, and the implied shocks', async () => {
    const { forecast, scenario } = await run('dsge-forecast', { conditions, horizon: 8 });
    for (const variable of variables) {
      expectClose(forecast[variable].mean, expected.forecast[variable], 1e-6);
      expectClose(scenario.forecast[variable].mean, expected.scenario[variable], 1e-6);
    }
    for (const { shock } of conditions)
      expectClose(scenario.shocks[shock].mean.slice(0, 4), expected.implied[shock], 1e-6);
  });

  test('moments and variance decompositions', async () => {
    const { moments, varianceShares, varianceSharesByHorizon } = await run('dsge-responses', { horizons }, false);
    variables.forEach((variable, i) => {
      const { sd, autocorrelation, correlation } = moments[variable];
      const covariances = variables.map((other) => {
        const { mean } = correlation[other];
        return mean === null ? null : mean * sd.mean * moments[other].sd.mean;
      });
      expectClose(covariances, expected.covariance[i], 1e-6);
      expectClose(autocorrelation.mean, expected.autocorrelation[i], 1e-6);
      expectClose(listMeans(varianceShares[variable]), expected.shares[i], 1e-6);
      const byHorizon = horizons.map((horizon) => listMeans(varianceSharesByHorizon[horizon][variable]));
      expectClose(byHorizon, expected.sharesByHorizon[i], 1e-6);
    });
  });
});

test.skipIf(!hasShared)("Smets–Wouters at the authors' mode, on their data, is Dynare's", async () => {
  const readFixture = (file: string) => readFileSync(getSharedPath(`reference/smets-wouters/${file}`), 'utf8');
  const { atMode } = JSON.parse(readFixture('reference.json'));
  const [header, ...lines] = readFixture('usmodel_data.csv')
    .trim()
    .split('\n')
    .map((line) => line.trim().split(','));
  const rows = lines.slice(70).map((cells) => observables.map((name) => Number(cells[header.indexOf(name)])));
  const call = { model: 'example:smets-wouters', options: { variables: observables } };
  const data = createFrameFromRows(rows, '1965Q1');

  const { moments, varianceShares, irf } = (await runAnalysis('dsge-responses', call)).values;
  const { shocks } = (await runAnalysis('dsge-history', { ...call, data, options: { drawsUsed: 20 } })).values;
  const { forecast } = (await runAnalysis('dsge-forecast', { ...call, data })).values;

  for (const name of observables) {
    expectClose(moments[name].sd.mean ** 2, atMode.variance[name], 1e-8);
    expectClose(forecast[name].mean, atMode.forecastMean.values[name], 1e-8);
    for (const shock in atMode.irf) {
      expectClose(100 * varianceShares[name][shock].mean, atMode.varianceDecompositionPercent[name][shock], 1e-8);
      expectClose(irf[shock][name].mean, atMode.irf[shock][name], 1e-8);
    }
  }
  for (const shock in atMode.irf) expectClose(shocks[shock].mean, atMode.smoothedShocks.values[shock], 1e-8);
});
