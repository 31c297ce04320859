import { expect, test } from 'vitest';
import { createArimaFilter } from '../../../src-main/econometrics/time-series/arima/filter.ts';
import { createArimaLikelihood } from '../../../src-main/econometrics/time-series/arima/likelihood.ts';
import { prepareArimaProblem } from '../../../src-main/econometrics/time-series/arima/problem.ts';
import { Random } from '../../../src-main/numerics/random/random.ts';
import { expectClose } from '../../support/close.ts';

const random = new Random(4);
const values = random.normals(120).map((value, t) => (t === 2 || t % 9 === 7 || (t > 60 && t < 67) ? NaN : value));
const sample = {
  values,
  regressors: [{ name: 'x', values: random.normals(120) }],
  scales: values.map((_, t) => ({ 1: 3, 40: 8, 41: 4, 42: 2 })[t] ?? 1),
  noisyRows: [1, 40, 41],
};

// The regression is compared with R's arima in the tests of the analysis.
test.for([
  { order: [0, 0, 0], seasonalOrder: [0, 0, 0], coefficients: [] },
  { order: [2, 0, 0], seasonalOrder: [0, 0, 0], coefficients: [0.5, 0.3] },
  { order: [0, 0, 3], seasonalOrder: [0, 0, 0], coefficients: [0.5, 0.3, -0.1] },
  { order: [1, 2, 1], seasonalOrder: [0, 0, 0], coefficients: [0.6, -1] },
  { order: [0, 1, 1], seasonalOrder: [0, 1, 1], coefficients: [-0.4, -0.9] },
  { order: [2, 1, 1], seasonalOrder: [2, 1, 1], coefficients: [0.4, -0.2, 0.3, 0.5, 0.2, -0.6] },
])('the filter and the regression give the same likelihood for $order and $seasonalOrder', (design) => {
  const specification = { ...design, period: 4, hasConstant: design.order[1] === 0 };
  const problem = prepareArimaProblem(sample, specification);
  const coefficients = Float64Array.from(design.coefficients);
  const evaluate = createArimaFilter(problem, specification);
  evaluate(coefficients.map((value) => value / 2));

  expectClose(evaluate(coefficients), createArimaLikelihood(problem, specification).evaluate(coefficients), 1e-10);
});

test('the filter rejects an explosive autoregression', () => {
  const specification = { order: [1, 0, 0], seasonalOrder: [0, 0, 0], period: 1, hasConstant: true };
  expect(createArimaFilter(prepareArimaProblem(sample, specification), specification)(Float64Array.of(1.1))).toBe(
    -Infinity,
  );
});
