import type { Table } from '../../../contract/result.ts';
import {
  createChiSquareTest,
  testArchEffects,
  testNormality,
} from '../../../econometrics/regression/residual-diagnostics.ts';
import { formatArimaSpecification, type ArimaSummary } from '../../../econometrics/time-series/arima/estimate.ts';
import { listLjungBoxTests } from '../../../econometrics/time-series/autocorrelation.ts';
import type { FittedArima } from '../../../models/arima/fit.ts';
import { twoSidedNormalPValue } from '../../../numerics/distributions/distributions.ts';
import { dropMissing } from '../../../numerics/statistics.ts';
import type { NamedEstimates, ReportedTest } from '../../regression/tables.ts';

const shownCandidateCount = 5;
/** Student's t with this many degrees of freedom is normal to six digits. */
const normalDegreesOfFreedom = 1e8;

export function listEstimates({ names, coefficients, standardErrors }: ArimaSummary): NamedEstimates {
  return {
    // A regressor may have the name of one of the model's own coefficients.
    names: names.map((name, i) => (names.indexOf(name) < i ? `${name} (regressor)` : name)),
    estimates: Array.from(coefficients, (value, i) => ({
      value,
      standardError: standardErrors[i],
      degreesOfFreedom: normalDegreesOfFreedom,
      pValue: twoSidedNormalPValue(value / standardErrors[i]),
    })),
  };
}

/** The Ljung–Box lags follow R's `checkresiduals`: two years or 10, at most a fifth of the sample, and 3 more than the ARMA coefficients. */
export function listResidualTests({ estimate }: FittedArima, residuals: Float64Array): ReportedTest[] {
  const observed = dropMissing(residuals);
  const [{ period }, armaCount] = [estimate.specification, estimate.armaCoefficients.length];
  const lags = Math.max(armaCount + 3, Math.min(period > 1 ? 2 * period : 10, Math.round(observed.length / 5)));
  const isLongEnough = observed.length > Math.max(lags + 1, 11);
  return [
    {
      id: 'ljungBox',
      title: `Ljung–Box, ${lags} lags`,
      nullHypothesis: 'No autocorrelation',
      test: isLongEnough
        ? createChiSquareTest(listLjungBoxTests(residuals, lags)[lags - 1].statistic, lags - armaCount)
        : undefined,
    },
    {
      id: 'arch',
      title: 'ARCH, 4 lags',
      nullHypothesis: 'Constant variance',
      test: isLongEnough ? testArchEffects(observed, 4) : undefined,
    },
    { id: 'normality', title: 'Jarque–Bera', nullHypothesis: 'Normal innovations', test: testNormality(observed) },
  ];
}

/** One table, or none if the order was given. */
export function buildCandidateTables({ candidates }: FittedArima): Table[] {
  const ranked = candidates.filter(({ aicc }) => aicc < Infinity).sort((a, b) => a.aicc - b.aicc);
  if (ranked.length === 0) return [];
  return [
    {
      id: 'order-search',
      title: 'The best orders',
      columns: [{ label: 'Model' }, { label: 'AICc', decimals: 2 }],
      rows: ranked
        .slice(0, shownCandidateCount)
        .map(({ specification, aicc }) => [formatArimaSpecification(specification), aicc]),
      note: `Of ${candidates.length} models in a stepwise search. Seasonal strength and KPSS tests chose the differences first. A model with a root within 1% of the unit circle is not admitted.`,
    },
  ];
}
