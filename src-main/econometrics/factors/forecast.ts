import { AnalysisError } from '../../contract/errors.ts';
import { column, dot, multiplyVector, type Matrix } from '../../numerics/linear-algebra/matrix.ts';
import { dropMissing, range } from '../../numerics/statistics.ts';
import {
  computeDirectForecast,
  fitDirectRegression,
  buildLaggedRegressors,
  listUsableDates,
  type Regressor,
} from '../forecasting/direct-regression.ts';
import { selectRegressorsByBic } from '../forecasting/lag-selection.ts';
import type { Prediction } from '../forecasting/predictive.ts';
import { buildLagMatrix } from '../regression/lag-matrix.ts';
import {
  getForecastScale,
  poolVariances,
  winsoriseExtremes,
  type SeriesVolatility,
} from '../time-series/volatility-scales.ts';

/** How many factors, and how many of the target's latest values, enter a regression. */
export interface Specification {
  readonly factors: number;
  readonly lags: number;
}

export function buildFactorRegressors(factors: Matrix): Regressor[] {
  return range(0, factors.columns - 1).map((j) => ({ name: `factor ${j + 1}`, values: column(factors, j) }));
}

/** The target, with any gap among its last `count` values filled by its regression on the factors of the same date. */
export function fillRecentGaps(target: Regressor, factors: readonly Regressor[], count: number): Regressor {
  const { length } = target.values;
  const gaps = range(Math.max(0, length - count), length - 1).filter((t) => Number.isNaN(target.values[t]));
  if (gaps.length === 0) return target;
  const fitted = multiplyVector(
    buildLagMatrix(['constant', ...factors], gaps),
    fitDirectRegression([target.values], factors, 0).coefficients.data,
  );
  const values = target.values.slice();
  gaps.forEach((t, i) => (values[t] = fitted[i]));
  return { ...target, values };
}

/**
 * The direct forecast from y(t + h) = a + b′F(t) + d(L) y(t) + e(t + h), for the specification with the lowest BIC.
 * Those with fewer than two observations for each coefficient are not tried, since BIC would reward their overfitting.
 * @param history The target as a regressor, which may have gaps filled; the response never has.
 * @param volatility The target's, which weights the rows and scales the band.
 * @param specifications The smallest first.
 */
export function computeFactorForecast(
  target: Float64Array,
  predictors: {
    readonly factors: readonly Regressor[];
    readonly history: Regressor;
    readonly volatility?: SeriesVolatility;
  },
  specifications: readonly Specification[],
  horizon: number,
): Prediction & Specification {
  const { history, volatility } = predictors;
  const maxLags = Math.max(...specifications.map(({ lags }) => lags));
  const lagged = buildLaggedRegressors([history], maxLags);
  const variances = volatility?.extremeRows.length ? poolVariances([volatility]) : undefined;
  const listRegressors = ({ factors, lags }: Specification, ownLags = lagged): Regressor[] => [
    ...predictors.factors.slice(0, factors),
    ...ownLags.slice(0, lags),
  ];
  const dateCount = listUsableDates([target], [...predictors.factors, ...lagged], horizon).length;
  const estimable = specifications.filter(({ factors, lags }, i) => i === 0 || 2 * (1 + factors + lags) <= dateCount);
  const best =
    estimable[
      estimable.length > 1
        ? selectRegressorsByBic(
            [target],
            estimable.map((each) => listRegressors(each)),
            horizon,
            variances,
          )
        : 0
    ];
  const scaling = volatility &&
    variances && {
      variances,
      volatility,
      winsorised: listRegressors(
        best,
        buildLaggedRegressors([{ ...history, values: winsoriseExtremes(history.values, volatility) }], maxLags),
      ),
    };
  return { ...best, ...computeDirectForecast(target, listRegressors(best), horizon, scaling) };
}

/**
 * A forecast that no regression made, with Student's t scaled by the same rule's errors inside the window.
 * @param projected At t, the forecast of the target at t + h.
 * @param coefficients How many the rule has, for the degrees of freedom.
 */
export function computeProjectionForecast(
  target: Float64Array,
  projected: Float64Array,
  horizon: number,
  coefficientCount: number,
  volatility: SeriesVolatility,
): Prediction {
  const errors = dropMissing(
    target.slice(horizon).map((value, t) => (value - projected[t]) / volatility.scales[t + horizon]),
  );
  const degreesOfFreedom = errors.length - coefficientCount;
  if (degreesOfFreedom < 1) {
    throw new AnalysisError({
      code: 'too-few-observations',
      message: `A projection with ${coefficientCount} coefficients has only ${errors.length} outturns at horizon ${horizon}.`,
      remedy: 'Use a longer window, fewer factors or a shorter horizon.',
    });
  }
  const location = projected[projected.length - 1];
  const scale = Math.sqrt(dot(errors, errors) / degreesOfFreedom) * getForecastScale(volatility, horizon);
  return { point: location, distribution: { kind: 'student-t', location, scale, degreesOfFreedom } };
}
