import type { Frame } from '../../../contract/data.ts';
import { buildDesign, type Design } from '../../../econometrics/quantile/design.ts';
import {
  buildAdditiveBasis,
  getDefaultBasisSize,
  type AdditiveBasis,
  type AdditivePredictor,
} from '../../../econometrics/quantile/structured/additive-basis.ts';
import { requireMinTailCount } from '../../../econometrics/quantile/structured/additive-quantile.ts';
import { pickElements } from '../../../numerics/linear-algebra/vectors.ts';
import { listNumericNames } from '../../../series/frame.ts';
import { createOptionError } from '../../option-errors.ts';
import { buildAllRowColumns } from '../sample-rows.ts';
import type { AdditiveOptions } from './options.ts';

export interface AdditiveInput {
  readonly options: AdditiveOptions;
  readonly table: Design;
  /** The response times `sign`, so that the tail of interest is the lower one. */
  readonly y: Float64Array;
  readonly sign: 1 | -1;
  readonly predictors: readonly AdditivePredictor[];
  readonly basis: AdditiveBasis;
  /** The predictors in every row of the sample, whether or not it has a response. */
  readonly allRowPredictors: readonly AdditivePredictor[];
  /** Whether the cross-validation folds are contiguous blocks of rows. */
  readonly hasContiguousFolds: boolean;
}

export function readAdditiveInput(options: AdditiveOptions, frame: Frame): AdditiveInput {
  const { response, tau, bandFrom } = options;
  const names = options.predictors ?? listNumericNames(frame).filter((name) => name !== response);
  if (names.length === 0) {
    throw createOptionError(
      'predictors',
      'bad-predictors',
      `predictors is not set, and the data have no numeric column other than the response "${response}".`,
      'Name the predictors.',
    );
  }
  if (bandFrom !== undefined && bandFrom >= tau) {
    const message = `bandFrom=${bandFrom} is not less than tau=${tau}, so the band is empty.`;
    throw createOptionError('bandFrom', 'empty-band', message, 'Make "bandFrom" less than "tau".');
  }
  const table = buildDesign(frame, { ...options, predictors: names }, { penalised: true });
  const n = table.y.length;
  requireMinTailCount(n, tau - (bandFrom ?? 0), 'tau');
  if (n < 5 * options.folds) {
    const message = `folds=${options.folds} requires at least ${5 * options.folds} complete rows; the sample has ${n}.`;
    throw createOptionError('folds', 'too-few-observations', message, 'Use fewer folds, or more data.');
  }
  const { columns } = buildAllRowColumns(table);
  const allRowPredictors = table.terms.map((term) => ({
    name: term.name,
    columns: term.columns.map((j) => columns[j]),
  }));
  const predictors = allRowPredictors.map((predictor) => ({
    ...predictor,
    columns: predictor.columns.map((values) => pickElements(values, table.rows)),
  }));
  const basis = buildAdditiveBasis(predictors, options.basisSize ?? getDefaultBasisSize(n));
  if (basis.regressors.rows === 1) {
    throw createOptionError(
      'predictors',
      'constant-series',
      `Every predictor is constant in the ${n} complete rows of the sample.`,
      'Choose predictors that vary in the sample.',
    );
  }
  const sign = options.tail === 'lower' ? 1 : -1;
  const scheme = options.foldScheme ?? (frame.frequency === 'undated' ? 'random' : 'contiguous');
  const y = table.y.map((value) => sign * value);
  return { options, table, y, sign, predictors, basis, allRowPredictors, hasContiguousFolds: scheme === 'contiguous' };
}
