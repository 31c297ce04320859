/** Direct forecasts that are estimated afresh on each vintage (Clark and McCracken 2007, section 2). */
import { AnalysisError } from '../../../contract/errors.ts';
import { zeros } from '../../../numerics/linear-algebra/matrix.ts';
import { UpdatingRegression } from '../../regression/updating-regression.ts';
import { getTermValue, type DirectRegressionTerm } from './direct-models.ts';

/** The series as published at one time, on rows that all vintages share. The first is the target; NaN is missing. */
export type Vintage = readonly Float64Array[];

export interface OutcomeDefinition {
  readonly horizon: number;
  /** The target at the horizon, its mean up to there, or that mean less its value at the origin. */
  readonly outcome: 'value' | 'average' | 'average-change';
}

/** What is forecast from the origin `date` − horizon. */
export function computeOutcome(target: Float64Array, date: number, { horizon, outcome }: OutcomeDefinition): number {
  if (outcome === 'value') return target[date];
  let total = 0;
  for (let back = 0; back < horizon; back++) total += target[date - back] ?? NaN;
  return total / horizon - (outcome === 'average' ? 0 : (target[date - horizon] ?? NaN));
}

export interface RealTimeForecast {
  readonly forecast: number;
  /** x(t), as published at the origin. */
  readonly regressors: Float64Array;
}

/**
 * Estimates on the vintage's complete rows up to the origin, and reads no later one. Undefined if a regressor is missing
 * at the origin.
 */
export function forecastFromVintage(
  vintage: Vintage,
  origin: number,
  terms: readonly DirectRegressionTerm[],
  outcomeDefinition: OutcomeDefinition,
): RealTimeForecast | undefined {
  const [x, y, regression] = [zeros(1, terms.length), zeros(1, 1), new UpdatingRegression(terms.length)];
  const loadRegressors = (t: number): boolean => {
    let total = 0;
    for (let j = 0; j < terms.length; j++) total += x.data[j] = getTermValue(vintage, terms[j], t);
    return !Number.isNaN(total);
  };
  let count = 0;
  for (let date = 0; date <= origin; date++) {
    y.data[0] = computeOutcome(vintage[0], date, outcomeDefinition);
    if (Number.isNaN(y.data[0]) || !loadRegressors(date - outcomeDefinition.horizon)) continue;
    regression.add(x, y, 0);
    count++;
  }
  if (!loadRegressors(origin)) return undefined;
  if (count > terms.length && regression.solve()) return { forecast: regression.predict(x, 0), regressors: x.data };
  const isShort = count <= terms.length;
  throw new AnalysisError({
    code: isShort ? 'too-few-observations' : 'collinear-regressors',
    message: `A regression with ${terms.length} coefficients has ${isShort ? `only ${count} complete observations` : 'collinear regressors'}.`,
    remedy: 'Start the forecasts later, or use fewer lags and predictors.',
  });
}
