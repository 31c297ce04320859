import { withContext } from '../../../contract/errors.ts';
import { formatPeriodCount } from '../../../contract/periods.ts';
import { predictiveCdf } from '../../../econometrics/forecasting/predictive.ts';
import { quantileGrid, fitSkewedPredictive } from '../../../econometrics/forecasting/skewed-predictive.ts';
import { fitQuantileForecaster, getRegressorRow } from '../../../econometrics/quantile/growth-at-risk.ts';
import {
  fitInterquantile,
  predictWithStandardError,
  type InterquantileFit,
} from '../../../econometrics/quantile/interquantile.ts';
import type { RowDependence } from '../../../econometrics/quantile/sandwich.ts';
import {
  computeRemainingScale,
  prepareHorizon,
  scaleAbout,
  type HorizonRegression,
} from '../../../models/quantile/target-regression.ts';
import { dot } from '../../../numerics/linear-algebra/matrix.ts';
import { selectDependence } from '../covariance.ts';
import type { GrowthAtRiskInputs } from './inputs.ts';

/** One horizon. Arrays run over origins, with NaN where a regressor is missing. */
export interface GrowthAtRiskOutlook extends HorizonRegression {
  readonly horizon: number;
  /** By level. They never cross. */
  readonly quantiles: readonly Float64Array[];
  /** Never above the quantile τ. */
  readonly shortfall: Float64Array;
  /** The exact regressions for the quantile τ and the mean below it. */
  readonly tail: InterquantileFit;
  readonly dependence: RowDependence;
  /** At how many origins the quantiles were sorted, and the shortfall was lowered to the quantile. */
  readonly sortedCount: number;
  readonly loweredCount: number;
  /** At the last origin. */
  readonly shortfallError: number;
  readonly probabilityBelow: number;
}

export function computeOutlook(inputs: GrowthAtRiskInputs, horizon: number): GrowthAtRiskOutlook {
  const { options, regressors, levels, origin } = inputs;
  const regression = withContext({ subject: `At horizon ${horizon}` }, () =>
    prepareHorizon(inputs, horizon, options.measure),
  );
  const { outcomes, sample, estimationScale } = regression;
  const dependence = selectDependence(options.covariance, {
    rowCount: sample.y.length,
    horizon,
    positions: sample.origins,
  });
  const settings = { bands: [{ lower: 0, upper: options.tau }], dependence };
  const [predict, tail] = withContext(
    { subject: `At horizon ${horizon}` },
    () => [fitQuantileForecaster(sample, levels, options.method), fitInterquantile(sample, settings)] as const,
  );
  const rowsOfX = Array.from(outcomes, (_, row) => getRegressorRow(regressors, row));
  const predicted = rowsOfX.map((x) => x && predict(x));
  const fitted = levels.map((_, level) =>
    Float64Array.from(predicted, (prediction) => prediction?.quantiles[level] ?? NaN),
  );
  const medians = fitted[levels.indexOf(0.5)];
  const scales = predicted.map((prediction, row) =>
    prediction ? computeRemainingScale(regression, predict, row, prediction.quantiles) : 1,
  );
  const scaleAboutMedian = (value: number, row: number): number => scaleAbout(value, medians[row], scales[row]);
  const quantiles = fitted.map((values) => values.map(scaleAboutMedian));
  const atRisk = quantiles[levels.indexOf(options.tau)];
  const linear = Float64Array.from(rowsOfX, (x) => (x ? dot(x, tail.bands[0].coefficients) : NaN)).map(
    scaleAboutMedian,
  );
  const { distribution } = fitSkewedPredictive(
    quantileGrid.map((level) => scaleAbout(quantiles[levels.indexOf(level)][origin], medians[origin], estimationScale)),
  );
  return {
    ...regression,
    horizon,
    quantiles,
    shortfall: linear.map((value, row) => Math.min(value, atRisk[row])),
    tail,
    dependence,
    sortedCount: predicted.filter((prediction) => prediction?.crossed).length,
    loweredCount: linear.filter((value, row) => value > atRisk[row]).length,
    shortfallError:
      scales[origin] * predictWithStandardError(tail.bands[0], rowsOfX[origin] ?? new Float64Array()).standardError,
    probabilityBelow: predictiveCdf(distribution, options.threshold),
  };
}

export function getOutlookQuantile(
  { levels }: GrowthAtRiskInputs,
  { quantiles }: GrowthAtRiskOutlook,
  level: number,
): Float64Array {
  return quantiles[levels.findIndex((candidate) => Math.abs(candidate - level) < 1e-12)];
}

/** A quantile of the forecast from the last origin, including the error in the coefficients. */
export function computeFanQuantile(inputs: GrowthAtRiskInputs, outlook: GrowthAtRiskOutlook, level: number): number {
  const [quantile, median] = [level, 0.5].map((each) => getOutlookQuantile(inputs, outlook, each)[inputs.origin]);
  return scaleAbout(quantile, median, outlook.estimationScale);
}

export function formatOutlookHorizon({ frame, options }: GrowthAtRiskInputs, horizon: number): string {
  const periods = formatPeriodCount(horizon, frame.frequency);
  return options.measure === 'average' && horizon > 1 ? `on average over the next ${periods}` : `${periods} ahead`;
}
