/**
 * A shock holds a variable by offsetting its own past effects. At parameters where its effect on impact is near zero, each
 * period's shock is a multiple of the last, and a few such draws determine the mean and the variance of all.
 */
import { AnalysisError } from '../../../contract/errors.ts';
import { maxAbsoluteValue } from '../../../numerics/linear-algebra/vectors.ts';
import { mean, median } from '../../../numerics/statistics.ts';
import { formatNumber } from '../../../presentation/numbers.ts';

/** By parameter draw, the variances of a path: the variables at horizon 1, then those at horizon 2, and so on. */
type DrawVariances = readonly Float64Array[];

/** The pooled standard deviation may be this multiple of the median draw's, or of the unconditional one if that is larger. */
const maxSdRatio = 3;
/** A variance below this share of the largest is rounding error. */
const negligibleVarianceShare = 1e-20;

const getCellValues = (draws: DrawVariances, cell: number): number[] => draws.map((variances) => variances[cell]);

/** For each variable, its largest pooled variance at any horizon. */
function computePeakVariances(draws: DrawVariances, variableCount: number): Float64Array {
  const peaks = new Float64Array(variableCount);
  for (let cell = 0; cell < draws[0].length; cell++)
    peaks[cell % variableCount] = Math.max(peaks[cell % variableCount], mean(getCellValues(draws, cell)));
  const floor = negligibleVarianceShare * maxAbsoluteValue(peaks);
  return peaks.map((peak) => Math.max(peak, floor));
}

/**
 * @param option The option that names the shocks.
 * @throws {AnalysisError} `explosive-conditions`, for the first horizon that a few draws dominate.
 */
export function rejectExplosiveConditions(
  { baseline, conditioned }: Record<'baseline' | 'conditioned', DrawVariances>,
  variableNames: readonly string[],
  option: string,
): void {
  const peaks = computePeakVariances(baseline, variableNames.length);
  for (let cell = 0; cell < conditioned[0].length; cell++) {
    const [variances, variable] = [getCellValues(conditioned, cell), cell % variableNames.length];
    const pooled = mean(variances);
    if (pooled <= maxSdRatio ** 2 * peaks[variable]) continue;
    const typical = Math.max(peaks[variable], median(variances));
    if (pooled <= maxSdRatio ** 2 * typical) continue;
    const count = variances.filter((variance) => !(variance <= maxSdRatio ** 2 * typical)).length;
    const horizon = Math.floor(cell / variableNames.length) + 1;
    throw new AnalysisError({
      code: 'explosive-conditions',
      message:
        `The chosen shocks barely move the conditioned series at ${count} of ${variances.length} parameter draws, so they must be very large there. ` +
        `Those draws dominate the result: they multiply the standard deviation of "${variableNames[variable]}" at horizon ${horizon} by ${formatNumber(Math.sqrt(pooled / typical), 'fixed', 1)}, and the limit is ${maxSdRatio}.`,
      remedy:
        'Allow more shocks, or condition fewer periods. If the chains have not converged, estimate with more draws; a sample in which the series was held fixed, such as a rate at its lower bound, says little about its own shock.',
      place: { option },
    });
  }
}
