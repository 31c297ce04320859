import { createNormalPredictive } from '../../econometrics/forecasting/predictive.ts';
import { at, multiply, sliceColumns } from '../../numerics/linear-algebra/matrix.ts';
import { drawNormalMatrix } from '../../numerics/random/normal-matrix.ts';
import type { Random } from '../../numerics/random/random.ts';
import { semidefiniteRoot } from '../../numerics/state-space/smoother.ts';
import { formatList } from '../../presentation/text.ts';
import { findRowAtOrAfter, sliceFrame } from '../../series/frame.ts';
import { createModelOptions, defineModel, type FittedModel, type ForecastRequest } from '../definition.ts';
import { getWindow, type InformationSet } from '../information-set.ts';
import { predictEachTarget } from '../per-target.ts';
import { nonRegressionStructure } from '../structure.ts';
import { fitArima, forecastFittedArima } from './fit.ts';
import { arimaOptions, arimaReference, validateArimaOptions, type ArimaOptions } from './options.ts';

function fitTarget(
  informationSet: InformationSet,
  target: string,
  { options, request }: { options: ArimaOptions; request: ForecastRequest },
  random: Random,
): FittedModel {
  const { horizons, volatility: volatilityOptions } = request;
  const [window, [ragged]] = [getWindow(informationSet), informationSet.frames];
  const fitted = fitArima(window, target, options, volatilityOptions);
  // The fit ends before the origin if a regressor is published late.
  const end = findRowAtOrAfter(window, fitted.frame.periods[fitted.frame.periods.length - 1]) + 1;
  const skipped = window.periods.length - end;
  const [later, horizon] = [sliceFrame(ragged, end), skipped + Math.max(...horizons)];
  const { means, covariance, warnings } = forecastFittedArima(fitted, { later, horizon, volatilityOptions }, random);
  const { order, seasonalOrder } = fitted.estimate.specification;
  const chosen = [...order, ...seasonalOrder];
  return {
    predictions: [
      horizons.map((h) => {
        const row = skipped + h - 1;
        return {
          point: means[row],
          distribution: createNormalPredictive(means[row], Math.sqrt(at(covariance, row, row))),
        };
      }),
    ],
    choices: options.order
      ? {}
      : Object.fromEntries(
          ['AR order', 'Differences', 'MA order', 'Seasonal AR order', 'Seasonal differences', 'Seasonal MA order']
            .slice(0, fitted.estimate.specification.period > 1 ? 6 : 3)
            .map((label, i) => [`${label}, ${target}`, chosen[i]]),
        ),
    warnings: [...fitted.warnings, ...warnings],
    extremePeriods: fitted.extremePeriods,
    simulatePaths(pathCount, source) {
      const paths = multiply(drawNormalMatrix(pathCount, horizon, source), semidefiniteRoot(covariance));
      for (let i = 0; i < paths.data.length; i++) paths.data[i] += means[i % horizon];
      return [sliceColumns(paths, skipped)];
    },
  };
}

function formatOrders({ order, seasonalOrder }: ArimaOptions): string {
  return order ? `(${order.join()})${seasonalOrder?.some(Boolean) ? `(${seasonalOrder.join()})` : ''}` : '';
}

export const arimaModel = defineModel({
  options: createModelOptions(
    {
      type: 'arima',
      title: 'ARIMA',
      description: 'A seasonal ARIMA model of each target, by exact maximum likelihood.',
    },
    arimaOptions,
  ),
  references: [arimaReference],
  label: (options) => `ARIMA${formatOrders(options)}`,
  getStructure: () => nonRegressionStructure,
  setUp(options, request) {
    const { order, regressors } = options;
    validateArimaOptions(options, request.targets, request.inspect(request.targets).frequency);
    return {
      series: regressors,
      description:
        `ARIMA${formatOrders(options)}${regressors.length > 0 ? ` with the regressors ${formatList(regressors)}` : ''}, by exact maximum likelihood.` +
        (order ? '' : ' The order is chosen in each window by the Hyndman–Khandakar search.'),
      uncertainty: regressors.length > 0 ? 'future shocks and the error in projected regressors' : 'future shocks',
      cost: (order ? 10 : 50) * request.targets.length,
      fit: (informationSet, random) =>
        predictEachTarget(request, (target) =>
          fitTarget(informationSet, target, { options, request }, random.split(target)),
        ),
    };
  },
});
