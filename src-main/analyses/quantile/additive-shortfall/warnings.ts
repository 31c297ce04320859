import { warnIf } from '../../../contract/conditional-warnings.ts';
import type { Warning } from '../../../contract/result.ts';
import { extent } from '../../../numerics/linear-algebra/vectors.ts';
import { sum } from '../../../numerics/statistics.ts';
import { formatCount, formatList } from '../../../presentation/text.ts';
import { formatRowPeriod } from '../../../series/frame.ts';
import { formatSharePercent } from '../../percentages.ts';
import { getNoInferenceWarnings } from '../covariance.ts';
import { getCorrelatedPredictorWarnings } from '../warnings.ts';
import type { AdditiveInput } from './inputs.ts';
import type { AdditiveModel } from './tasks.ts';

export function getAdditiveTailWarnings(
  { y, options, table }: AdditiveInput,
  { quantile, shortfall, response }: AdditiveModel,
): Warning[] {
  const tailRowCount = y.length * options.tau;
  const squares = response.map((value, i) => (value - shortfall.fitted[i]) ** 2);
  const [, worst] = extent(squares);
  const crossingShare = shortfall.fitted.filter((value, i) => value > quantile.fitted[i]).length / y.length;
  return [
    ...warnIf(
      tailRowCount < 30 * Math.max(1, shortfall.selected.length),
      'thin-tail',
      `About ${Math.round(tailRowCount)} rows lie in the tail, for ${formatCount(shortfall.selected.length, 'selected predictor')}. The method needs some 30 for each, so both the selection and the shapes are unreliable.`,
    ),
    ...warnIf(
      worst > 0.3 * sum(squares),
      'heavy-tail',
      `Row ${formatRowPeriod(table.sample, table.rows[squares.indexOf(worst)])} alone makes up ${formatSharePercent(worst / sum(squares))} of the squared error, and may decide the selection. Consider the mean of a band, with "bandFrom".`,
    ),
    ...warnIf(
      crossingShare > 0,
      'shortfall-crosses-quantile',
      `In ${formatSharePercent(crossingShare)} of rows the fitted mean of the tail is less extreme than the fitted quantile, which cannot be true.`,
    ),
    ...getNoInferenceWarnings(
      [{ tailShare: Math.min(options.tau, 1 - (options.bandFrom ?? 0)), degreesOfFreedom: shortfall.degreesOfFreedom }],
      y.length,
      shortfall.coefficients.length,
    ),
  ];
}

export function getAdditiveSelectionWarnings(
  { basis, predictors, allRowPredictors: all }: AdditiveInput,
  model: AdditiveModel,
): Warning[] {
  const { quantile, shortfall, selections } = model;
  const formatNames = (chosen: readonly number[]): string =>
    formatList(
      chosen.map((j) => basis.names[j]),
      5,
    );
  const omitted = shortfall.selected.filter((j) => !quantile.selected.includes(j));
  const used = [...quantile.selected, ...omitted];
  const clamped = used.filter((j) => {
    const [min, max] = extent(predictors[j].columns[0]);
    return all[j].columns[0].some((value) => value < min || value > max);
  });
  const constant = [...basis.groups.keys()].filter((j) => basis.groups[j].size === 0);
  const firstColumns = predictors.map(({ columns }) => columns[0]);
  return [
    ...warnIf(
      quantile.selected.length === 0 || omitted.length > 0,
      'quantile-omits',
      `The quantile stage ${quantile.selected.length === 0 ? 'selects nothing' : `leaves out ${formatNames(omitted)}, which the second stage selects`}. If the quantile does depend on what it leaves out, the shortfall is biased.`,
    ),
    ...warnIf(
      selections[0].cutShort,
      'not-converged',
      'The solver has not converged at the smallest penalties, which cross-validation therefore left out.',
    ),
    ...warnIf(
      clamped.length > 0,
      'outside-range',
      `Some rows to predict have ${formatNames(clamped)} outside the range of the rows fitted. The nearest fitted value is used.`,
    ),
    ...warnIf(
      constant.length > 0,
      'constant-predictors',
      `Constant in the rows used, and so ignored: ${formatNames(constant)}.`,
    ),
    ...getCorrelatedPredictorWarnings(basis.names, firstColumns, used),
  ];
}
