/** Recursive and rolling estimates. */
import type { CoefficientEstimate } from '../../../econometrics/regression/coefficient-inference.ts';
import { buildLinearGrid } from '../../../numerics/linear-algebra/vectors.ts';
import { catchAnalysisError } from '../../catch-analysis-error.ts';
import { createInvalidOptionError } from '../../option-errors.ts';
import { fitSpecification, removeZeroTerms, type EstimatedSpecification } from './estimation.ts';
import type { RegressionOptions } from './options.ts';

export interface CoefficientPaths {
  readonly windowLength: number;
  /** The last period of each window. */
  readonly periods: readonly number[];
  /** By term and window; undefined where the window cannot identify the coefficient. */
  readonly estimates: readonly (readonly (CoefficientEstimate | undefined)[])[];
}

/** Windows are evenly spaced if there would be more than this, or if they would hold more than `maxTotalRows` in all. */
const maxWindowCount = 800;
const maxTotalRows = 1e6;
const minWindowCount = 20;

export function estimateCoefficientPaths(
  main: EstimatedSpecification,
  options: RegressionOptions,
): CoefficientPaths | undefined {
  if (options.coefficientPaths === 'none') return undefined;
  const { rows, periods } = main.sample;
  const windowLength = options.windowLength ?? Math.max(Math.ceil(rows.length / 4), 4 * main.names.length);
  if (windowLength >= rows.length || windowLength <= main.names.length + 1) {
    const message = `windowLength=${windowLength} must be above ${main.names.length + 1} (the coefficients, plus one) and below the ${rows.length} observations.`;
    throw createInvalidOptionError('windowLength', message, 'Choose a length in that range.');
  }
  const count = Math.min(
    maxWindowCount,
    rows.length - windowLength + 1,
    Math.max(minWindowCount, Math.floor(maxTotalRows / rows.length)),
  );
  const ends = Array.from(buildLinearGrid(windowLength, rows.length, count), Math.round);
  const byWindow = ends.map((end) => {
    const window = rows.subarray(options.coefficientPaths === 'rolling' ? end - windowLength : 0, end);
    const fitted = catchAnalysisError(() => fitSpecification(removeZeroTerms(main, window), options, window));
    return main.names.map((name) =>
      fitted?.names.includes(name) ? fitted.inference.getEstimate(fitted.names.indexOf(name)) : undefined,
    );
  });
  return {
    windowLength,
    periods: ends.map((end) => periods[end - 1]),
    estimates: main.names.map((_, j) => byWindow.map((each) => each[j])),
  };
}
