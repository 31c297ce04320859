/** The two benchmarks that estimate no dynamics: the mean and the random walk. */
import { warnIf } from '../../contract/conditional-warnings.ts';
import type { Transform } from '../../contract/data.ts';
import { AnalysisError } from '../../contract/errors.ts';
import type { Warning } from '../../contract/result.ts';
import { computeForecastVariances } from '../../econometrics/dynamics/forecast.ts';
import { fitDirectRegression } from '../../econometrics/forecasting/direct-regression.ts';
import { createNormalPredictive } from '../../econometrics/forecasting/predictive.ts';
import { scaleShocks, type StateSpaceModel } from '../../econometrics/state-space/model.ts';
import { getForecastScale } from '../../econometrics/time-series/volatility-scales.ts';
import { leverage } from '../../econometrics/regression/least-squares.ts';
import { at, buildMatrix, dot, fromRows, type Matrix } from '../../numerics/linear-algebra/matrix.ts';
import { mean, dropMissing } from '../../numerics/statistics.ts';
import { findColumn } from '../../series/frame.ts';
import { createModelOptions, defineModel, type FittedModel, type ForecastRequest } from '../definition.ts';
import type { InformationSet } from '../information-set.ts';
import { predictEachTarget } from '../per-target.ts';
import { buildScaledSample, type ScaledSample } from '../scaled-sample.ts';

/** For horizons 1 to the longest, as one column. It is 0 where the target is already observed. */
function listShockScales(
  { series: [{ values }], originRow, volatilities: [volatility] }: ScaledSample,
  horizons: readonly number[],
): Matrix {
  const observedCount = values.length - 1 - originRow;
  return buildMatrix(Math.max(...horizons), 1, (t) =>
    t < observedCount ? 0 : getForecastScale(volatility, t + 1 - observedCount),
  );
}

/** y(t) = s(t − 1) + e(t). The shock stays in the state if it is permanent. */
function buildLevelModel(variance: number, scales: Matrix, { isPermanent }: { isPermanent: boolean }): StateSpaceModel {
  const [system, impact] = [fromRows([[1], [1]]), fromRows([[Number(isPermanent)], [1]])];
  return scaleShocks(
    { intercept: new Float64Array(2), system, impact, shockCovariance: fromRows([[variance]]) },
    scales,
  );
}

/** The window's mean, at any horizon, with the interval for one more independent normal draw. */
function fitMean(
  informationSet: InformationSet,
  target: string,
  { horizons, volatility }: ForecastRequest,
): FittedModel {
  const sample = buildScaledSample(informationSet, [target], volatility);
  const fit = fitDirectRegression([sample.series[0].values], [], 0, { variances: sample.variances });
  const { coefficients, residuals, degreesOfFreedom } = fit;
  const [location] = coefficients.data;
  const variance = dot(residuals.data, residuals.data) / degreesOfFreedom;
  const meanVariance = variance * leverage(fit, Float64Array.of(1));
  const scales = listShockScales(sample, horizons);
  return {
    predictions: [
      horizons.map((horizon) => {
        const scale = Math.sqrt(variance * scales.data[horizon - 1] ** 2 + meanVariance);
        return { point: location, distribution: { kind: 'student-t', location, scale, degreesOfFreedom } };
      }),
    ],
    extremePeriods: sample.extremePeriods,
    toStateSpace: () => ({
      model: buildLevelModel(variance, scales, { isPermanent: false }),
      state: { mean: coefficients.data, covariance: fromRows([[meanVariance]]) },
    }),
  };
}

/** The last value, with a variance that grows by the mean squared change in each period. */
export function fitRandomWalk(
  informationSet: InformationSet,
  target: string,
  { horizons, volatility }: ForecastRequest,
): FittedModel {
  const sample = buildScaledSample(informationSet, [target], volatility);
  const [{ values }] = sample.series;
  const [{ scales }] = sample.volatilities;
  const point = sample.winsorised[0].values[values.length - 1];
  if (Number.isNaN(point)) {
    throw new AnalysisError({
      code: 'missing-at-origin',
      message: `The random walk requires ${target} at the forecast origin, where it is missing.`,
      remedy: 'End the sample earlier. An autoregression or a VAR can skip a short gap.',
    });
  }
  // A change out of an extreme period is as extreme as the change into it.
  const squaredChanges = dropMissing(
    values.subarray(1).map((value, t) => ((value - values[t]) / Math.max(scales[t], scales[t + 1])) ** 2),
  );
  if (squaredChanges.length === 0) {
    throw new AnalysisError({
      code: 'too-few-observations',
      message: `The variance of the random walk cannot be estimated: ${target} has no two consecutive observations in the window.`,
      remedy: 'Use a longer window, or a series with fewer gaps.',
    });
  }
  const model = buildLevelModel(mean(squaredChanges), listShockScales(sample, horizons), { isPermanent: true });
  const variances = computeForecastVariances(model, Math.max(...horizons));
  return {
    predictions: [
      horizons.map((horizon) => ({
        point,
        distribution: createNormalPredictive(point, Math.sqrt(at(variances, horizon - 1, 0))),
      })),
    ],
    extremePeriods: sample.extremePeriods,
    toStateSpace: () => ({ model, state: { mean: Float64Array.of(point) } }),
    computeRevisionEffects: (revisions) => [
      new Float64Array(Math.max(...horizons)).fill(findColumn(revisions, target).values[values.length - 1]),
    ],
  };
}

function listAccelerationWarnings(target: string, transform: Transform): Warning[] {
  return warnIf(
    ['diff2', 'dlog2', 'growth-change'].includes(transform),
    'random-walk-accelerates',
    `${target} is differenced twice ("${transform}"), so a random walk repeats the last change in its growth in every period. For unchanged growth, use the transformation "${transform === 'diff2' ? 'diff' : 'annualised'}".`,
  );
}

export const meanModel = defineModel({
  options: createModelOptions({ type: 'mean', title: 'Mean', description: "The target's mean over the window." }, {}),
  references: [],
  label: () => 'Mean',
  getStructure: () => ({
    regression: { regressors: 'own-lags', minLags: 0, maxLags: 0 },
    estimationSample: 'window',
    estimator: 'least-squares',
  }),
  setUp: (_, request) => ({
    series: [],
    usesLaterObservations: true,
    description: "The target's mean over the window.",
    uncertainty: 'future shocks and the error in the mean',
    cost: 1,
    fit: (informationSet) => predictEachTarget(request, (target) => fitMean(informationSet, target, request)),
  }),
});

export const randomWalkModel = defineModel({
  options: createModelOptions(
    { type: 'random-walk', title: 'Random walk', description: "The target's last value." },
    {},
  ),
  references: [],
  label: () => 'Random walk',
  getStructure: () => ({
    regression: { regressors: 'own-lags', minLags: 1, maxLags: 1, hasFixedCoefficients: true },
    estimationSample: 'none',
  }),
  setUp: (_, request) => ({
    series: [],
    usesLaterObservations: true,
    description: "The target's last value.",
    uncertainty: 'future shocks',
    cost: 1,
    fit: (informationSet) =>
      predictEachTarget(request, (target) => ({
        ...fitRandomWalk(informationSet, target, request),
        warnings: listAccelerationWarnings(target, request.getTransform(target)),
      })),
  }),
});
