/** Coefficient estimates with their tests and intervals, as the quantile analyses report them. */
import {
  computeInterval,
  extractStandardErrors,
  type CoefficientEstimate,
} from '../../econometrics/quantile/sandwich.ts';
import { studentTCdf, twoSidedNormalPValue } from '../../numerics/distributions/distributions.ts';
import { formatNumber } from '../../presentation/numbers.ts';
import { formatList } from '../../presentation/text.ts';
import { toFiniteOrNull } from '../finite-or-null.ts';
import { formatLevelPercent } from '../percentages.ts';

/** One coefficient. All but the estimate are NaN where there is no inference. */
export interface CoefficientRow {
  readonly name: string;
  readonly estimate: number;
  readonly standardError: number;
  readonly pValue: number;
  readonly lower: number;
  readonly upper: number;
  /** Of the Student's t distribution used for the p-value and interval; undefined if the normal is used. */
  readonly degreesOfFreedom?: number;
}

/** The level in per cent as a column-name suffix: `5`, `2_5`. */
export const formatLevelSuffix = (level: number): string => formatLevelPercent(level).slice(0, -1).replace('.', '_');

export function buildCoefficientRows(
  names: readonly string[],
  { coefficients, covariance, degreesOfFreedom }: CoefficientEstimate,
  confidence: number,
): CoefficientRow[] {
  const errors = extractStandardErrors(covariance);
  return names.map((name, j) => {
    const [estimate, standardError] = [coefficients[j], errors[j] || NaN];
    const [lower, upper] = computeInterval(estimate, standardError, confidence, degreesOfFreedom);
    const size = Math.abs(estimate / standardError);
    const pValue =
      degreesOfFreedom === undefined ? twoSidedNormalPValue(size) : 2 * studentTCdf(-size, degreesOfFreedom);
    return { name, estimate, standardError, pValue, lower, upper, degreesOfFreedom };
  });
}

/** The fields that every fit has in `values`, each by coefficient. */
export function buildCoefficientValues(rows: readonly CoefficientRow[]): Record<string, unknown> {
  const indexByName = (pick: (row: CoefficientRow) => unknown): object =>
    Object.fromEntries(rows.map((row) => [row.name, pick(row)]));
  return {
    coefficients: indexByName(({ estimate }) => estimate),
    standardErrors: indexByName(({ standardError }) => toFiniteOrNull(standardError)),
    pValues: indexByName(({ pValue }) => toFiniteOrNull(pValue)),
    intervals: indexByName(({ lower, upper }) => (Number.isNaN(lower) ? null : [lower, upper])),
    degreesOfFreedom: rows[0].degreesOfFreedom ?? null,
  };
}

/**
 * A predicate for the summary, such as `rises with a (0.4 a unit)`. It lists the predictors whose intervals exclude
 * zero.
 */
export function describeSignificantEffects([intercept, ...slopes]: readonly CoefficientRow[]): string {
  if (slopes.length === 0) return `is ${formatNumber(intercept.estimate)}`;
  if (slopes.every(({ lower }) => Number.isNaN(lower)))
    return 'is estimated, but the sample supports no test of its predictors';
  const effects = slopes
    .filter(({ lower, upper }) => lower > 0 || upper < 0)
    .map(({ name, estimate }) => `${estimate > 0 ? 'rises' : 'falls'} with ${name} (${formatNumber(estimate)} a unit)`);
  return effects.length > 0 ? formatList(effects, 4) : 'moves clearly with no predictor';
}
