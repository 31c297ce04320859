/** How the chi-square tests depend on the bandwidth of the density, as in Liu's Table 3. */
import {
  evaluateCombination,
  computeRiskEncompassingTest,
} from '../../../econometrics/risk/encompassing/combination.ts';
import { selectDensityBandwidth } from '../../../econometrics/risk/encompassing/moments.ts';
import { catchAnalysisError } from '../../catch-analysis-error.ts';
import { hasChiSquarePValue, type EncompassingComparison } from './comparison.ts';

export interface Sensitivity {
  readonly multiple: number;
  readonly bandwidth: number;
  /** By model. */
  readonly tests: readonly { readonly statistic: number; readonly chiSquarePValue: number | null }[];
}

const multiples = [0.25, 0.5, 1, 2, 4, 8];

/** A bandwidth too narrow to give standard errors is left out. */
export function computeBandwidthSensitivity({ problem, fit, tests: names }: EncompassingComparison): Sensitivity[] {
  return multiples.flatMap((multiple) => {
    const bandwidth = multiple * selectDensityBandwidth(fit.residuals, problem.settings);
    const tests = catchAnalysisError(() => {
      const other = evaluateCombination({ ...problem, settings: { ...problem.settings, bandwidth } }, fit);
      return names
        .map((_, model) => computeRiskEncompassingTest(problem, other, model))
        .map(({ statistic, pValue }) => ({ statistic, chiSquarePValue: hasChiSquarePValue(problem) ? pValue : null }));
    });
    return tests ? [{ multiple, bandwidth, tests }] : [];
  });
}
