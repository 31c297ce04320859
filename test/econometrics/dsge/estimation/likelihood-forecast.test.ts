import { expect, test } from 'vitest';
import { Likelihood } from '../../../../src-main/econometrics/dsge/estimation/likelihood.ts';
import { readModel } from '../../../../src-main/econometrics/dsge/model/read-model.ts';
import { fromColumns } from '../../../../src-main/numerics/linear-algebra/matrix.ts';
import { expectClose } from '../../../support/close.ts';

const text = 'var y; varexo e; model; y = 1 + 0.5*y(-1) + e; end; shocks; var e = 4; end; varobs y;';

function computeForecast(source: string, data: number[]) {
  const model = readModel({ name: 'ar.mod', text: source });
  return new Likelihood(model, fromColumns([data])).forecast(model.estimation.calibration, 2);
}

test("an AR(1)'s forecast has its closed-form mean and variance, across a ragged edge too", () => {
  const { means, variances } = computeForecast(text, [1, 6, NaN]);
  expectClose(
    [means.data, variances.data],
    [
      [3, 2.5],
      [5, 5.25],
    ],
    1e-12,
  );
});

test('with prefilter the forecast returns to the sample mean', () => {
  expectClose(
    computeForecast(`${text.replace('1 + ', '')} estimation(prefilter=1);`, [8, 12]).means.data,
    [11, 10.5],
    1e-12,
  );
});

test('a measurement error widens the forecast', () => {
  const noisy = `${text.replace('0.5*y(-1) + ', '')} shocks; var y = 9; end;`;
  expect([...computeForecast(noisy, [1, 2]).variances.data]).toEqual([13, 13]);
});
