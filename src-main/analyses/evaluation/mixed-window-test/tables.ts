import type { Table } from '../../../contract/result.ts';
import { describeEstimator } from '../../../models/inference-option.ts';
import { formatNumber } from '../../../presentation/numbers.ts';
import { formatLevelPercent } from '../../percentages.ts';
import { formatForecastSet } from '../forecast-set.ts';
import { formatBootstrapBlocks } from '../resampling-options.ts';
import type { Comparator } from './clark-west-comparators.ts';
import { type MixedWindowComparison, getSingleCriticalValue } from './comparisons.ts';
import type { MixedWindowDesign } from './inputs.ts';

export function buildMixedWindowTestsTable(
  design: MixedWindowDesign,
  comparisons: readonly MixedWindowComparison[],
): Table {
  const { set, problem, options, blocks, hypothesis } = design;
  const draws = problem.cosineCount
    ? 'random rotations of the cosine transform'
    : `${options.studentised ? '' : 'un'}studentised draws of ${formatBootstrapBlocks(blocks)}`;
  return {
    id: 'mixed-window-tests',
    title: 'Mixed-window tests',
    columns: [
      { label: 'Alternative' },
      { label: 'MSE ratio', decimals: 3 },
      { label: 'Adjusted difference' },
      { label: 'Statistic', decimals: 2 },
      { label: 'p-value alone', format: 'p-value' },
      { label: 'StepM p-value', format: 'p-value' },
      { label: 'Rejected at step', format: 'integer' },
    ],
    rows: comparisons.map(({ label, values }) => [
      label,
      values.mseRatio,
      values.meanDifference,
      { value: values.statistic, bold: values.step !== null },
      values.pValue,
      values.adjustedPValue,
      values.step,
    ]),
    note:
      `${formatForecastSet(set)}. The benchmark's window expands from ${problem.firstRows} observations. Null hypothesis: its errors are ` +
      `${hypothesis === 'unpredictable' ? 'unpredictable' : 'uncorrelated with the alternative'}; one-sided, with the ${describeEstimator(problem)}. ` +
      `StepM uses ${options.draws} ${draws}, at ${formatLevelPercent(options.level)}, and corrects only for the models in this table. ` +
      "A rejection does not mean a lower MSE, and a break in the benchmark's own coefficients also causes one.",
  };
}

export function buildStepMTable(
  design: MixedWindowDesign,
  comparisons: readonly MixedWindowComparison[],
  criticalValues: readonly number[],
): Table {
  return {
    id: 'stepm-steps',
    title: 'The steps of StepM',
    columns: [
      { label: 'Step', format: 'integer' },
      { label: 'Critical value' },
      { label: 'Rejected', format: 'integer' },
    ],
    rows: criticalValues.map((value, i) => [
      i + 1,
      value,
      comparisons.filter(({ values }) => values.step === i + 1).length,
    ]),
    note: `The ${formatLevelPercent(1 - design.options.level)} point of the largest draw among the alternatives still standing. For one statistic alone it is ${formatNumber(getSingleCriticalValue(design), 'fixed', 2)}.`,
  };
}

export function buildComparatorsTable(rows: readonly Comparator[], benchmark: string): Table {
  return {
    id: 'clark-west-statistics',
    title: 'Clark–West statistics, for comparison',
    columns: [
      { label: 'Alternative' },
      { label: 'Both rolling', decimals: 2 },
      { label: 'Both expanding', decimals: 2 },
    ],
    rows: rows.map(({ candidate, rolling, expanding }) => [candidate.label, rolling, expanding]),
    note: `Against ${benchmark}, for the same dates. They are only approximately normal, and are not corrected for the number of models.`,
  };
}
