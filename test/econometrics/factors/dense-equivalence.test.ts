/** The fast algorithms against their definitions, computed with dense n × n matrices. */
import { describe, expect, test } from 'vitest';
import { fillGaps } from '../../../src-main/econometrics/factors/gap-filling.ts';
import { computeTwoSidedCommon, fitGdfm, projectCommon } from '../../../src-main/econometrics/factors/gdfm.ts';
import {
  computeCommonComponent,
  computePrincipalComponents,
} from '../../../src-main/econometrics/factors/principal-components.ts';
import { computeSpectralEigen, requireSpectrum } from '../../../src-main/econometrics/factors/spectral-eigen.ts';
import { computeSpectralTraces } from '../../../src-main/econometrics/factors/spectrum.ts';
import {
  buildLaggedRegressors,
  fitDirectRegression,
  listUsableDates,
} from '../../../src-main/econometrics/forecasting/direct-regression.ts';
import { selectRegressorsByBic } from '../../../src-main/econometrics/forecasting/lag-selection.ts';
import { cholesky, choleskySolve } from '../../../src-main/numerics/linear-algebra/cholesky.ts';
import { symmetricEigen } from '../../../src-main/numerics/linear-algebra/eigen.ts';
import {
  add,
  at,
  buildMatrix,
  column,
  crossProduct,
  dot,
  fromRows,
  multiply,
  sandwich,
  scaleMatrix,
  sliceRows,
  transpose,
  zeros,
  type Matrix,
} from '../../../src-main/numerics/linear-algebra/matrix.ts';
import { Random } from '../../../src-main/numerics/random/random.ts';
import { mean, range, sum } from '../../../src-main/numerics/statistics.ts';
import { captureFailure } from '../../support/analysis.ts';
import { expectClose } from '../../support/close.ts';
import { embedAsReal, expectLeadingEigenpairs } from '../../support/complex-matrices.ts';
import { simulatePanel } from './simulate.ts';

const bandwidth = 4;
const frequencies = range(0, 2 * bandwidth).map((j) => (2 * Math.PI * j) / (2 * bandwidth + 1));
const lags = range(-bandwidth, bandwidth);
const drawPanel = (series: number, periods: number) =>
  simulatePanel({ series, periods, shocks: 2, persistence: 0.8, shareHalfWidth: 0.3 }, new Random(series)).panel.x;
const sumMatrices = (terms: Matrix[]) => terms.reduce((total, term) => add(total, term));

/** Row t is x(t − lag), and zero outside the sample. */
const shiftRows = (x: Matrix, lag: number) =>
  buildMatrix(x.rows, x.columns, (t, i) => (t - lag >= 0 && t - lag < x.rows ? at(x, t - lag, i) : 0));

function computeDenseSpectrum(x: Matrix, frequency: number) {
  const terms = lags.map((k) =>
    scaleMatrix(crossProduct(x, shiftRows(x, k)), (1 - Math.abs(k) / (bandwidth + 1)) / x.rows),
  );
  const sumTerms = (wave: (angle: number) => number) =>
    sumMatrices(terms.map((term, j) => scaleMatrix(term, wave(-lags[j] * frequency))));
  return { real: sumTerms(Math.cos), imaginary: sumTerms(Math.sin) };
}

describe.for([
  ['long', drawPanel(45, 130)],
  ['nearly square', drawPanel(40, 70)],
  ['wide', drawPanel(70, 45)],
] as const)('a %s panel', ([, x]) => {
  const n = x.columns;
  const spectra = frequencies.map((frequency) => computeDenseSpectrum(x, frequency));

  test('has the eigenpairs and traces of the dense spectrum', () => {
    const [results] = computeSpectralEigen(
      x,
      bandwidth,
      { order: range(0, n - 1), sizes: [n] },
      { valueCount: 5, vectorCount: 3 },
    );

    results.forEach((result, j) => expectLeadingEigenpairs(embedAsReal(spectra[j]), result));
    const traces = spectra.slice(0, bandwidth + 1).map(({ real }) => sum(range(0, n - 1).map((i) => at(real, i, i))));
    expectClose(computeSpectralTraces(x, bandwidth), traces, 1e-12);
  });

  test('has the eigenvalues of each shuffled subsample', () => {
    const [order, sizes] = [new Random(1).shuffled(range(0, n - 1)), [3, 33, n]];
    const results = computeSpectralEigen(x, bandwidth, { order, sizes }, { valueCount: 8, vectorCount: 0 });

    const shuffled = buildMatrix(x.rows, n, (t, i) => at(x, t, order[i]));
    for (const j of [0, 3]) {
      const spectrum = computeDenseSpectrum(shuffled, frequencies[j]);
      sizes.forEach((size, i) => expectLeadingEigenpairs(embedAsReal(spectrum, size), results[i][j]));
    }
  });

  test('has the common components of the dense formulas', () => {
    const model = fitGdfm(x, { dynamicFactors: 2, factors: 4, bandwidth });

    const decompositions = spectra.map((spectrum) => symmetricEigen(embedAsReal(spectrum), 4));
    const computeInverseTransform = (lag: number, gain: (value: number) => number) =>
      sumMatrices(
        decompositions.map(({ values, vectors }, j) => {
          const part = sandwich(
            vectors,
            buildMatrix(4, 4, (a, b) => (a === b ? gain(values[a]) / frequencies.length : 0)),
          );
          const [cos, sin] = [Math.cos(lag * frequencies[j]), Math.sin(lag * frequencies[j])];
          return buildMatrix(n, n, (a, b) => cos * at(part, a, b) - sin * at(part, n + a, b));
        }),
      );
    const twoSided = sumMatrices(
      lags.map((k) => multiply(shiftRows(x, k), transpose(computeInverseTransform(k, () => 1)))),
    );
    expectClose(computeTwoSidedCommon(model).data, twoSided.data, 1e-10);

    const common = computeInverseTransform(0, (value) => value);
    const whitening = buildMatrix(n, n, (i, j) => (i === j ? ((x.rows - 1) / x.rows - at(common, i, i)) ** -0.5 : 0));
    const weights = multiply(whitening, symmetricEigen(sandwich(whitening, common), 4).vectors);
    const factors = multiply(x, weights);
    const covariances = multiply(
      computeInverseTransform(2, (value) => value),
      weights,
    );
    const coefficients = choleskySolve(
      cholesky(scaleMatrix(crossProduct(factors), 1 / x.rows))!,
      transpose(covariances),
    );
    expectClose(projectCommon(model, 2).data, multiply(factors, coefficients).data, 1e-10);
  });
});

test('only a panel that is both very wide and very long is refused', async () => {
  const describePanel = (rows: number, columns: number) => ({ ...zeros(0, 0), rows, columns });

  requireSpectrum(describePanel(5000, 10_000), 70);
  requireSpectrum(describePanel(40_000, 600), 200);
  expect(await captureFailure(() => requireSpectrum(describePanel(10_000, 2000), 100))).toMatchObject({
    code: 'too-many-series',
    message: expect.stringContaining('at most 861 series'),
  });
});

test.for([1, 4, 5])(
  'gaps filled from %i factors are a fixed point of the EM step with an eigendecomposition',
  (count) => {
    const { x } = simulatePanel(
      { series: 30, periods: 60, shocks: count, persistence: 0, shareHalfWidth: 0 },
      new Random(2),
    ).panel;
    const centre = (matrix: Matrix) => {
      const means = range(0, 29).map((i) => mean(column(matrix, i)));
      return buildMatrix(60, 30, (t, i) => at(matrix, t, i) - means[i]);
    };
    const gaps = range(0, 1799).filter((cell) => cell % 47 === 0 || (cell % 30 === 3 && cell < 300));
    const observedMeans = range(0, 29).map((i) => mean(column(x, i).filter((_, t) => !gaps.includes(30 * t + i))));
    const start = buildMatrix(60, 30, (t, i) => (gaps.includes(30 * t + i) ? 0 : at(x, t, i) - observedMeans[i]));

    const { values, converged, iterations } = fillGaps(start, gaps, count);

    const completed = { ...start, data: start.data.map((value, cell) => values[gaps.indexOf(cell)] ?? value) };
    const residuals = add(
      centre(completed),
      computeCommonComponent(computePrincipalComponents(centre(completed), count)),
      -1,
    );
    expect(converged).toBe(true);
    expect(iterations).toBeLessThan(25);
    expect(Math.max(...gaps.map((gap) => Math.abs(residuals.data[gap])))).toBeLessThan(1e-4);
  },
);

test('gaps that the data do not determine are reported as not converged, and not extrapolated', () => {
  // The exact fit has ±200 in the gaps, since the first series is nearly flat where the second is observed.
  const start = fromRows(
    [
      [0, 1],
      [0, -1],
      [0, 1],
      [0, -1],
      [2, 0],
      [-2, 0],
    ].map(([a, b], t) => [a + (t < 4 ? 0.01 * b : 0), b]),
  );

  const { values, converged, iterations } = fillGaps(start, [9, 11], 1);

  expect({ converged, iterations }).toEqual({ converged: false, iterations: 1000 });
  expect(Math.abs(values[0])).toBeLessThan(50);
});

test.for([12, 60])('BIC on the triangular factor of %i periods chooses as separate regressions do', (periodCount) => {
  const x = sliceRows(drawPanel(30, 60), 0, periodCount);
  const variances = new Float64Array(periodCount).map((_, t) => 1 + (t % 5));
  const series = range(0, 29).map((i) => ({ name: `x${i}`, values: column(x, i) }));
  // The union of the candidates is collinear, and with 12 periods it has more columns than rows.
  const regressors = [...series.slice(15), ...buildLaggedRegressors(series.slice(15, 16), 2)];
  const candidates = range(0, 14).flatMap((i) => [1, 3].map((length) => regressors.slice(i, i + length)));
  for (const { values } of series.slice(0, 15)) {
    const dates = listUsableDates([values], regressors, 1);
    const criteria = candidates.map((candidate) => {
      const { data } = fitDirectRegression([values], candidate, 1, { dates, variances }).residuals;
      return Math.log(dot(data, data)) + (candidate.length * Math.log(dates.length)) / dates.length;
    });
    expect(selectRegressorsByBic([values], candidates, 1, variances)).toBe(criteria.indexOf(Math.min(...criteria)));
  }
});
