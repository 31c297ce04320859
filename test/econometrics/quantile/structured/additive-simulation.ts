/** Case 1 of Honda and Peng (2025, section 4.1), and their measures. */
import {
  buildAdditiveBasis,
  getDefaultBasisSize,
  predictAdditive,
  type AdditiveFit,
} from '../../../../src-main/econometrics/quantile/structured/additive-basis.ts';
import {
  drawMaxScores,
  refitQuantile,
  selectForQuantile,
  computeShortfallResponse,
  computeSimulatedPenalty,
} from '../../../../src-main/econometrics/quantile/structured/additive-quantile.ts';
import {
  prepareFold,
  refitShortfall,
  selectForShortfall,
} from '../../../../src-main/econometrics/quantile/structured/additive-shortfall.ts';
import { makeFolds } from '../../../../src-main/numerics/optimization/cross-validation.ts';
import { normalLogDensity, normalQuantile } from '../../../../src-main/numerics/distributions/distributions.ts';
import { lasso, type Penalty } from '../../../../src-main/numerics/optimization/group-penalty.ts';
import type { Random } from '../../../../src-main/numerics/random/random.ts';
import { range } from '../../../../src-main/numerics/statistics.ts';

export interface AdditiveCase {
  n: number;
  p: number;
  tau: number;
}

export function simulateAdditive({ n, p, tau }: AdditiveCase, random: Random) {
  const x = range(1, p).map(() => {
    const values = new Float64Array(n);
    for (let i = 0; i < n; i++) values[i] = random.uniform();
    return values;
  });
  const buildResponse = (error: () => number) =>
    x[0].map((x1, i) => {
      const location = 3 * (Math.sin(2 * Math.PI * x1) + Math.cos(2 * Math.PI * x[1][i]) + Math.exp(x[2][i]));
      return location + (Math.exp(-x1) + x[1][i] ** 2 + x[2][i] ** 3) * error();
    });
  const z = normalQuantile(tau);
  return {
    predictors: x.map((values, j) => ({ name: `x${j + 1}`, columns: [values] })),
    y: buildResponse(() => random.normal()),
    quantile: buildResponse(() => z),
    shortfall: buildResponse(() => -Math.exp(normalLogDensity(z)) / tau),
  };
}

const computeRelativeError = (values: Float64Array, truth: Float64Array) =>
  Math.hypot(...values.map((value, i) => value - truth[i])) / Math.hypot(...truth);

/** One replication: errors in the sample and on as many new rows, and true and false selections. */
export function measureAdditiveFit(design: AdditiveCase, random: Random) {
  const { n, tau } = design;
  const [sample, testSample] = [simulateAdditive(design, random), simulateAdditive(design, random)];
  const { y } = sample;
  const basis = buildAdditiveBasis(sample.predictors, getDefaultBasisSize(n));
  const measureFit = (fit: AdditiveFit, target: 'quantile' | 'shortfall') => ({
    estimation: computeRelativeError(fit.fitted, sample[target]),
    prediction: computeRelativeError(predictAdditive(basis, fit, testSample.predictors), testSample[target]),
    truePositives: fit.selected.filter((j) => j < 3).length,
    falsePositives: fit.selected.filter((j) => j >= 3).length,
  });
  const lambda = computeSimulatedPenalty(drawMaxScores(basis, tau, 1000, random));
  const quantile = refitQuantile(basis, y, tau, selectForQuantile(basis, y, tau, lambda));
  const z = computeShortfallResponse(y, quantile.fitted, tau);
  const folds = makeFolds(n, 2, random).map((fold) => prepareFold(basis, fold));
  const measureShortfall = (penalty: Penalty) =>
    measureFit(refitShortfall(basis, z, selectForShortfall(basis, z, penalty, folds).selected), 'shortfall');
  return {
    quantile: measureFit(quantile, 'quantile'),
    benchmark: measureFit(refitQuantile(basis, y, tau, [0, 1, 2]), 'quantile'),
    lasso: measureShortfall(lasso),
    scad: measureShortfall({ kind: 'scad', concavity: 3.7 }),
  };
}
