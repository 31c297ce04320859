import type { Frame } from '../../contract/data.ts';
import { AnalysisError, withContext } from '../../contract/errors.ts';
import type { Regressor } from '../../econometrics/forecasting/direct-regression.ts';
import { fitQuantileForecaster, getRegressorRow } from '../../econometrics/quantile/growth-at-risk.ts';
import type { QuantileMethod } from '../../econometrics/quantile/inference.ts';
import { quantileGrid, fitSkewedPredictive } from '../../econometrics/forecasting/skewed-predictive.ts';
import { formatList } from '../../presentation/text.ts';
import { formatRowPeriod, requireVariation } from '../../series/frame.ts';
import { warnIf } from '../../contract/conditional-warnings.ts';
import { resolvePanelNames } from '../factors/factor-regression.ts';
import { defineModel, createModelOptions, type FitSummary } from '../definition.ts';
import {
  computeComponentRegressors,
  regressorOptions,
  formatRegressorOptions,
  listRequiredSeries,
} from './regressors.ts';
import { getWindow } from '../information-set.ts';
import { predictEachTarget } from '../per-target.ts';
import { nonRegressionStructure } from '../structure.ts';
import {
  computeRemainingScale,
  prepareHorizon,
  prepareTargetRegression,
  scaleAbout,
  type TargetRegression,
} from './target-regression.ts';

function requireRegressorsAtOrigin(window: Frame, regressors: readonly Regressor[]): Float64Array {
  const last = window.periods.length - 1;
  const x = getRegressorRow(regressors, last);
  if (x) return x;
  const missing = regressors.filter(({ values }) => Number.isNaN(values[last])).map(({ name }) => name);
  throw new AnalysisError({
    code: 'missing-at-origin',
    message: `There is no value of ${formatList(missing, 5)} in ${formatRowPeriod(window, last)}, the origin.`,
    remedy: 'End the sample earlier, or choose predictors that are published sooner.',
  });
}

function predictTarget(
  window: Frame,
  regression: TargetRegression,
  horizons: readonly number[],
  method: QuantileMethod,
): FitSummary {
  const x = requireRegressorsAtOrigin(window, regression.regressors);
  const prepared = horizons.map((horizon) => prepareHorizon(regression, horizon, 'period'));
  const predictions = prepared.map((horizon) => {
    const predict = fitQuantileForecaster(horizon.sample, quantileGrid, method);
    const { quantiles } = predict(x);
    const { point } = fitSkewedPredictive(quantiles);
    const scale =
      horizon.estimationScale * computeRemainingScale(horizon, predict, window.periods.length - 1, quantiles);
    return fitSkewedPredictive(quantiles.map((quantile) => scaleAbout(quantile, point, scale)));
  });
  return {
    predictions: [predictions],
    extremePeriods: regression.extremePeriods,
    warnings: warnIf(
      prepared.some(({ sample }) => sample.y.length * quantileGrid[0] < x.length),
      'few-tail-observations',
      'The 5% tails hold fewer observations than the regression has coefficients, so their shape is poorly estimated. Use a longer window or fewer predictors.',
    ),
  };
}

export const growthAtRiskModel = defineModel({
  options: createModelOptions(
    {
      type: 'growth-at-risk',
      title: 'Growth-at-risk',
      description:
        'Quantile regressions on predictors or factors, whose distribution can be skewed and can change its shape.',
    },
    regressorOptions,
  ),
  references: [],
  getStructure: () => nonRegressionStructure,
  label: () => 'Growth-at-risk',
  setUp(options, request) {
    withContext({ place: { option: 'predictors' } }, () => request.inspect(options.predictors));
    if (options.factors > 0) resolvePanelNames(request, options.series, { factors: options.factors });
    return {
      series: listRequiredSeries(options, request.seriesNames),
      description:
        `For each horizon, direct ${options.method} quantile regressions at 5%, 10%, …, 95% on ${formatRegressorOptions(options)}. ` +
        'The quantiles are sorted and a skewed distribution is fitted through them; the point forecast is its mean.',
      uncertainty: 'future shocks, with their skew, and the error in the coefficients',
      cost: 10 * Number(options.factors > 0) + 4 * request.targets.length * request.horizons.length,
      fit(informationSet) {
        const window = getWindow(informationSet);
        const components = computeComponentRegressors(window, options, request.seriesNames, request.volatility);
        const fitted = predictEachTarget(request, (target) => {
          requireVariation(window, target);
          const regression = prepareTargetRegression(window, target, { ...options, ...request.volatility }, components);
          return predictTarget(window, regression, request.horizons, options.method);
        });
        return { ...fitted, warnings: [...components.warnings, ...(fitted.warnings ?? [])] };
      },
    };
  },
});
