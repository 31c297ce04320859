import type { Frame } from '../../../contract/data.ts';
import { AnalysisError } from '../../../contract/errors.ts';
import type { Warning } from '../../../contract/result.ts';
import { errorDistributions } from '../../../econometrics/risk/error-distributions.ts';
import { fitGarch, type Estimate, type Filtered } from '../../../econometrics/risk/garch.ts';
import { varianceEquations } from '../../../econometrics/risk/variance-equations.ts';
import { findNumericColumn, formatRowPeriod } from '../../../series/frame.ts';
import { createInvalidOptionError } from '../../option-errors.ts';
import { readPositionSample } from '../position.ts';
import { requireMatchingUnits } from '../../return-units.ts';
import type { BandOptions } from './options.ts';

export interface BandSample {
  readonly options: BandOptions;
  readonly returns: Float64Array;
  readonly calendar: Frame;
  /** From the user's own mean and volatility. */
  readonly given?: Filtered;
  readonly warnings: readonly Warning[];
}

const minReturnCount = 250;

/** The column on each day of the sample, and on the row after it. */
function readForecastColumn(
  frame: Frame,
  rows: readonly number[],
  name: string,
  option: 'volatilitySeries' | 'meanSeries',
): Float64Array {
  const { values } = findNumericColumn(frame, name, option);
  const last = rows[rows.length - 1];
  const forecasts = Float64Array.from([...rows, last + 1], (row) => values.at(row) ?? NaN);
  const invalidIndex = forecasts.findIndex((value) => !(value > (option === 'meanSeries' ? -Infinity : 0)));
  if (invalidIndex < 0) return forecasts;
  const day =
    invalidIndex < rows.length
      ? formatRowPeriod(frame, rows[invalidIndex])
      : `the day after ${formatRowPeriod(frame, last)}`;
  throw new AnalysisError({
    code: 'missing-forecast',
    message: `${name} has no ${option === 'meanSeries' ? '' : 'positive '}value for ${day}.`,
    remedy:
      invalidIndex < rows.length
        ? 'Fill it in, or choose a sample without that day.'
        : 'Add a row with the forecast for that day and no return, or end the sample a day earlier.',
    place: { option },
  });
}

function readUserFilter(
  { volatilitySeries, meanSeries, position }: BandOptions,
  frame: Frame,
  returns: Float64Array,
  rows: readonly number[],
): Filtered | undefined {
  if (volatilitySeries === undefined) {
    if (meanSeries === undefined) return undefined;
    throw createInvalidOptionError(
      'meanSeries',
      `meanSeries="${meanSeries}" requires volatilitySeries, which is not set.`,
      'Give both, or neither.',
    );
  }
  const volatility = readForecastColumn(frame, rows, volatilitySeries, 'volatilitySeries');
  const means =
    meanSeries === undefined
      ? volatility.map(() => 0)
      : readForecastColumn(frame, rows, meanSeries, 'meanSeries').map((mean) => (position === 'long' ? mean : -mean));
  requireMatchingUnits(
    { name: volatilitySeries, values: volatility, option: 'volatilitySeries' },
    returns,
    'volatility',
  );
  return {
    mean: means[rows.length],
    nextVolatility: volatility[rows.length],
    residuals: returns.map((value, t) => (value - means[t]) / volatility[t]),
    converged: true,
  };
}

export function prepareRiskBandSample(options: BandOptions, frame: Frame): BandSample {
  if (options.lowestTail > options.highestTail) {
    throw createInvalidOptionError(
      'lowestTail',
      `lowestTail=${options.lowestTail} must not exceed highestTail=${options.highestTail}.`,
      'Exchange them.',
    );
  }
  const { returns, rows, calendar, warnings } = readPositionSample(
    options,
    frame,
    minReturnCount,
    'a simultaneous band',
  );
  const given = readUserFilter(options, frame, returns, rows);
  return { options, returns, calendar, given, warnings };
}

export function resolveBandFilter({ options, returns, given }: BandSample): {
  filtered: Filtered;
  estimates: Estimate[];
  volatilityError: number;
} {
  if (given) return { filtered: given, estimates: [], volatilityError: 0 };
  const fit = fitGarch(returns, varianceEquations[options.variance], errorDistributions.normal, options.mean);
  const volatilityError = options.inference === 'published' ? 0 : fit.getVolatilityError();
  return { filtered: fit, estimates: fit.computeEstimates(), volatilityError };
}
