import type { Table } from '../../../contract/result.ts';
import { describeEstimator } from '../../../models/inference-option.ts';
import { formatNumber } from '../../../presentation/numbers.ts';
import { formatCount } from '../../../presentation/text.ts';
import { formatForecastSet } from '../forecast-set.ts';
import { buildPairwiseTestsTable } from '../tables.ts';
import { type GmmTestResults, labelEstimates, getSampleSizes } from './estimates.ts';
import type { GmmDesign } from './inputs.ts';

export function buildGmmEstimatesTable(design: GmmDesign, { estimates, fewestLags }: GmmTestResults): Table {
  const { set } = design;
  const { firstRows, estimationWeight } = getSampleSizes(design);
  const hasDifferentLags =
    !design.estimator.cosineCount && labelEstimates(estimates).some(([, { lags }]) => lags !== set.horizon - 1);
  return {
    id: 'equal-mse-tests',
    title: 'Tests of equal MSE',
    columns: [
      { label: 'Test' },
      { label: 'Lags', format: 'integer' },
      { label: 'MSE difference' },
      { label: 'Standard error' },
      { label: 'Statistic', decimals: 2 },
      { label: 'p-value', format: 'p-value' },
      { label: 'Relative variance', decimals: 2 },
    ],
    rows: (hasDifferentLags ? [estimates, fewestLags] : [estimates]).flatMap((group) =>
      labelEstimates(group).map(([label, { lags, estimate, standardError, statistic, pValue }]) => {
        return [
          label,
          design.estimator.cosineCount ? null : lags,
          estimate,
          standardError,
          statistic,
          pValue,
          (standardError / group.plain.standardError) ** 2,
        ];
      }),
    ),
    note:
      `${formatForecastSet(set)}, on a window that expands from ${firstRows} observations (Π = ${formatNumber(estimationWeight, 'fixed', 3)}). Null hypothesis: equal MSE at the population coefficients; ` +
      `two-sided, with the ${describeEstimator(estimates.plain)}. A positive difference favours ${set.forecasts[1].label}. The variance is relative to that of the plain Diebold–Mariano–West test.` +
      (hasDifferentLags
        ? ` The second set of rows has ${formatCount(set.horizon - 1, 'lag')}, which keeps the size better in short samples.`
        : ''),
  };
}

export function buildConditionsTable(
  { options }: GmmDesign,
  { chosen: { orthogonality }, overlap }: GmmTestResults,
): Table {
  const first = overlap
    ? `Overlap, which must be rejected: neither model's own regressors matter; ${options.draws} wild bootstrap draws. `
    : '';
  return buildPairwiseTestsTable(
    "The test's conditions",
    [...(overlap ? [['Overlap', overlap] as const] : []), ['Orthogonality (J)', orthogonality]],
    `${first}Orthogonality, which must not be rejected: the restrictions hold out of sample; ${orthogonality.degreesOfFreedom} restrictions, the rank of their covariance.`,
  );
}
