/** The forecasting regressions of Inoue, Jin and Rossi (2016), equations (19) and (20), and the choice of their lags. */
import { dot } from '../../../numerics/linear-algebra/matrix.ts';
import { mean, range } from '../../../numerics/statistics.ts';
import { findMinIndex } from '../../../numerics/linear-algebra/vectors.ts';
import { fitDirectRegression, buildLaggedRegressors, listUsableDates, type Regressor } from '../direct-regression.ts';
import { buildDirectSample, type DirectSample } from './direct-sample.ts';

export interface RegressionForm {
  /** y(t + h); the mean of y(t + 1) to y(t + h); or that mean less y(t), with changes in y as the own lags. */
  readonly form: 'value' | 'average' | 'average-change';
  readonly lags: number | 'aic' | 'bic';
  readonly maxLags: number;
}

export const lagChoiceSpan = 40;

/** What is forecast, at the date on which it becomes known. */
export function buildTargetResponse(values: Float64Array, form: RegressionForm['form'], horizon: number): Float64Array {
  if (form === 'value') return values;
  return values.map((_, t) => {
    if (t < horizon) return NaN;
    return mean(values.subarray(t - horizon + 1, t + 1)) - (form === 'average' ? 0 : values[t - horizon]);
  });
}

export interface LagCounts {
  readonly own: number;
  readonly predictors: number;
}

function listRegressors(
  [target, ...predictors]: readonly Regressor[],
  form: RegressionForm['form'],
  lagCounts: LagCounts,
): Regressor[] {
  const own =
    form === 'average-change'
      ? { name: `Δ${target.name}`, values: buildTargetResponse(target.values, form, 1) }
      : target;
  return [...buildLaggedRegressors([own], lagCounts.own), ...buildLaggedRegressors(predictors, lagCounts.predictors)];
}

/**
 * A criterion chooses the own lags and the predictors' apart, on the last 40 pairs. Predictors have at least one.
 * @param series The target, then the predictors.
 * @param variances The relative variance of each period, which weights the rows.
 */
export function chooseLagCounts(
  series: readonly Regressor[],
  horizon: number,
  { form, lags, maxLags }: RegressionForm,
  variances?: Float64Array,
): LagCounts {
  if (typeof lags === 'number') return { own: lags, predictors: Math.max(1, lags) };
  const response = buildTargetResponse(series[0].values, form, horizon);
  const allRegressors = listRegressors(series, form, { own: maxLags, predictors: maxLags });
  const dates = listUsableDates([response], allRegressors, horizon).slice(-lagChoiceSpan);
  const candidates = range(1, maxLags).flatMap((own) =>
    range(1, series.length > 1 ? maxLags : 1).map((predictors) => ({ own, predictors })),
  );
  const criteria = candidates.map((lagCounts) => {
    const regressors = listRegressors(series, form, lagCounts);
    const { data } = fitDirectRegression([response], regressors, horizon, { dates, variances }).residuals;
    return dates.length * Math.log(dot(data, data)) + regressors.length * (lags === 'aic' ? 2 : Math.log(dates.length));
  });
  return candidates[Math.max(0, findMinIndex(criteria))];
}

/** @param series The target, then the predictors. */
export function buildLaggedSample(
  series: readonly Regressor[],
  horizon: number,
  form: RegressionForm['form'],
  lagCounts: LagCounts,
): DirectSample {
  return buildDirectSample(
    buildTargetResponse(series[0].values, form, horizon),
    listRegressors(series, form, lagCounts),
    horizon,
  );
}
