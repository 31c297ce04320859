import type { Frame } from '../../../contract/data.ts';
import { AnalysisError } from '../../../contract/errors.ts';
import type { Warning } from '../../../contract/result.ts';
import type { Regressor } from '../../../econometrics/forecasting/direct-regression.ts';
import {
  buildQuantileSample,
  shiftRegressor,
  type QuantileSample,
} from '../../../econometrics/quantile/growth-at-risk.ts';
import { computeTrailingMean } from '../../../econometrics/quantile/har.ts';
import { findColumn } from '../../../series/frame.ts';
import { prepareSeries } from '../../../series/transform.ts';
import { requireMatchingUnits } from '../../return-units.ts';
import { checkStalePrices } from '../../stale-prices.ts';
import { formatOriginLabel } from '../design-notes.ts';
import type { HarOptions } from './options.ts';

export interface HarInputs {
  readonly options: HarOptions;
  readonly frame: Frame;
  /** The daily, weekly and monthly means of realised volatility. */
  readonly regressors: readonly Regressor[];
  readonly sample: QuantileSample;
  readonly warnings: readonly Warning[];
  /** The next day's realised volatility, for each row of `sample`. */
  readonly volatilities: Float64Array;
}

export function readHarInputs(options: HarOptions, data: Frame): HarInputs {
  const frame = prepareSeries(data, [options.returns, options.volatility], options);
  const { values } = findColumn(frame, options.volatility);
  const invalidRow = values.findIndex((value) => value <= 0);
  if (invalidRow >= 0) {
    throw new AnalysisError({
      code: 'volatility-not-positive',
      message: `The volatility "${options.volatility}" is ${values[invalidRow]} in ${formatOriginLabel(frame, invalidRow)}; it must be positive.`,
      remedy: 'Choose the realised volatility, untransformed, or mark that day as missing.',
      place: { option: 'volatility' },
    });
  }
  const returns = frame.columns[0].values;
  const warnings = checkStalePrices({ name: options.returns, returns, option: 'returns' }, (row) =>
    formatOriginLabel(frame, row),
  );
  requireMatchingUnits({ name: options.volatility, values, option: 'volatility' }, returns, 'volatility');
  const regressors = Object.entries({ Daily: 1, Weekly: 5, Monthly: 25 }).map(([name, days]) => ({
    name,
    values: computeTrailingMean(values, days),
  }));
  const outcomes = shiftRegressor(frame.columns[0], 1).values.map((value, t) =>
    Number.isNaN(values[t + 1]) ? NaN : value,
  );
  const sample = buildQuantileSample(outcomes, regressors);
  return {
    options,
    frame,
    regressors,
    sample,
    warnings,
    volatilities: Float64Array.from(sample.origins, (t) => values[t + 1]),
  };
}
