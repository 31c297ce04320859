/** The direct regressions of one target, with its extreme periods handled, for the analysis and the forecaster. */
import type { Frame } from '../../contract/data.ts';
import type { Regressor } from '../../econometrics/forecasting/direct-regression.ts';
import { computeOutcomeScales, limitOutcomes, limitPredictor } from '../../econometrics/quantile/extreme-periods.ts';
import {
  averageAhead,
  buildQuantileSample,
  buildLagRegressors,
  shiftRegressor,
  type QuantileSample,
  type RearrangedQuantiles,
} from '../../econometrics/quantile/growth-at-risk.ts';
import { fitWorkingModel } from '../../econometrics/quantile/small-sample.ts';
import { standardise } from '../../econometrics/quantile/standardise.ts';
import { winsoriseExtremes, type SeriesVolatility } from '../../econometrics/time-series/volatility-scales.ts';
import { column } from '../../numerics/linear-algebra/matrix.ts';
import { mean } from '../../numerics/statistics.ts';
import { findColumn } from '../../series/frame.ts';
import {
  createVolatilityRule,
  estimateFrameVolatility,
  listExtremePeriods,
  type ExtremePeriod,
  type VolatilityOptions,
} from '../volatility.ts';
import type { Components, RegressorOptions } from './regressors.ts';

export interface TargetRegression {
  readonly target: Regressor;
  readonly regressors: readonly Regressor[];
  /** Of the target. */
  readonly volatility: SeriesVolatility;
  /** The target's extreme periods that the user added. */
  readonly addedRows: readonly number[];
  /** Of the target, the predictors and the factors' panel. */
  readonly extremePeriods: readonly ExtremePeriod[];
}

export function prepareTargetRegression(
  frame: Frame,
  targetName: string,
  options: RegressorOptions & VolatilityOptions,
  components: Components,
): TargetRegression {
  const names = [targetName, ...options.predictors.filter((name) => name !== targetName || options.lags === 0)];
  const volatilities = estimateFrameVolatility(frame, names, options);
  const [target, ...predictors] = names.map((name) => findColumn(frame, name));
  const [volatility] = volatilities;
  const regressors = [
    ...buildLagRegressors({ name: targetName, values: winsoriseExtremes(target.values, volatility) }, options.lags),
    ...predictors.map(({ name, values }, i) => ({ name, values: limitPredictor(values, volatilities[i + 1]) })),
    ...components.regressors,
  ];
  const { addedRows = [] } = createVolatilityRule(frame, options);
  return {
    target,
    regressors,
    volatility,
    addedRows: addedRows.filter((row) => volatility.extremeRows.includes(row)),
    extremePeriods: [
      ...listExtremePeriods(frame, names, volatilities),
      ...components.extremePeriods.filter(({ series }) => !names.includes(series)),
    ],
  };
}

export interface HorizonRegression {
  /** By origin, as observed. */
  readonly outcomes: Float64Array;
  /** With extreme outcomes limited. */
  readonly sample: QuantileSample;
  /** By origin: the factor by which an extreme period widens the distribution about its median. */
  readonly outcomeScales: Float64Array;
  /** The factor by which the error in the coefficients widens a forecast's bands. */
  readonly estimationScale: number;
}

export function prepareHorizon(
  { target, regressors, volatility, addedRows }: TargetRegression,
  horizon: number,
  measure: 'period' | 'average',
): HorizonRegression {
  const outcomes =
    measure === 'average' ? averageAhead(target.values, horizon) : shiftRegressor(target, horizon).values;
  const window = { first: measure === 'average' ? 1 : horizon, last: horizon };
  const sample = limitOutcomes(buildQuantileSample(outcomes, regressors), volatility, window, addedRows);
  return {
    outcomes,
    sample,
    outcomeScales: computeOutcomeScales(target.values, volatility, window),
    // With mean leverage a, residuals have the variance 1 − a and forecast errors 1 + a: √((1 + a)/(1 − a)) ≈ 1/(1 − a).
    estimationScale: fitWorkingModel(standardise(sample), { lags: 1, positions: sample.origins }).varianceFactor,
  };
}

/**
 * The factor by which an extreme period widens the `quantiles` at an origin. Extreme predictors may already have made
 * them wider than at the mean predictors, and that part of the outcome scale is not applied again.
 */
export function computeRemainingScale(
  { sample, outcomeScales }: HorizonRegression,
  predict: (x: Float64Array) => RearrangedQuantiles,
  origin: number,
  quantiles: Float64Array,
): number {
  if (outcomeScales[origin] === 1) return 1;
  const means = Float64Array.from(sample.names, (_, j) => mean(column(sample.x, j)));
  const [width, usualWidth] = [quantiles, predict(means).quantiles].map((each) => each[each.length - 1] - each[0]);
  return Math.max(1, outcomeScales[origin] / Math.max(1, width / usualWidth || 1));
}

/** Moves `value` away from `centre` by the factor `scale`. */
export function scaleAbout(value: number, centre: number, scale: number): number {
  return scale === 1 ? value : centre + scale * (value - centre);
}
