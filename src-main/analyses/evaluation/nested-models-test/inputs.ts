/** Builds the forecast errors and regressions of `nested-models-test` from its options. */
import { warnIf } from '../../../contract/conditional-warnings.ts';
import type { Column, Frame } from '../../../contract/data.ts';
import type { Frequency } from '../../../contract/periods.ts';
import type { Warning } from '../../../contract/result.ts';
import { requireForecasts } from '../../../econometrics/evaluation/errors.ts';
import {
  computeDirectErrors,
  getFirstResponseRow,
  hasAllTerms,
  type DirectComparison,
} from '../../../econometrics/evaluation/nested/direct-models.ts';
import { getModelStructure } from '../../../models/registry.ts';
import { getCompetitionRecord } from '../../competition-record.ts';
import { createInvalidOptionError } from '../../option-errors.ts';
import {
  getRecordedRegression,
  buildDirectRegressions,
  formatRegressionTerms,
  type Regressions,
} from '../direct-regressions.ts';
import { readForecastSet, type ForecastSet } from '../forecast-set.ts';
import {
  readCompetitionSample,
  createModelsNotCoveredError,
  readCompleteSample,
  readSelectedModels,
  requireDefaultModelOptions,
  requireWindow,
} from '../nested-inputs.ts';
import { findDirectTestsUnmetPrecondition } from '../preconditions.ts';
import { doesModelNest } from '../test-recommendation.ts';
import {
  buildDominantDateWarnings,
  buildScalingWarnings,
  listLatestVintageWarnings,
  listPersistenceWarnings,
} from '../warnings.ts';
import { nestedModelOptions, type NestedModelsTestOptions } from './options.ts';

/** In every list the benchmark is first. */
export interface NestedComparison {
  readonly target: Pick<Column, 'name' | 'description' | 'unit'>;
  readonly frequency: Frequency;
  /** The dates forecast. */
  readonly periods: Int32Array;
  readonly horizon: number;
  readonly labels: readonly string[];
  readonly errors: readonly Float64Array[];
  /** Whether the model in the row nests the one in the column; undefined if nothing is known of the models. */
  readonly nesting?: readonly (readonly boolean[])[];
  /** The regressions, where they are known. */
  readonly directComparison?: DirectComparison;
  readonly regressors?: readonly string[];
  readonly warnings: readonly Warning[];
}

function buildFromRegressions(
  frame: Frame,
  { names, models, labels }: Regressions,
  replay: Pick<DirectComparison, 'horizon' | 'scheme' | 'firstWindow'>,
): NestedComparison {
  const { horizon, firstWindow } = replay;
  const directComparison = { series: frame.columns.map(({ values }) => values), models, ...replay };
  const periods = frame.periods.slice(firstWindow + horizon - 1);
  requireForecasts(periods.length, 2);
  for (const terms of models) requireWindow(firstWindow - getFirstResponseRow(terms, horizon), terms.length);
  const errors = computeDirectErrors(directComparison);
  return {
    target: frame.columns[0],
    frequency: frame.frequency,
    periods,
    horizon,
    labels,
    errors,
    nesting: models.map((larger) => models.map((smaller) => hasAllTerms(larger, smaller))),
    directComparison,
    regressors: models.map((terms) => formatRegressionTerms(terms, names)),
    warnings: [
      ...listPersistenceWarnings(frame),
      ...buildDominantDateWarnings({ periods, frequency: frame.frequency }, errors),
    ],
  };
}

function buildFromForecasts({
  target,
  frequency,
  periods,
  horizon,
  forecasts,
  record,
  warnings,
}: ForecastSet): NestedComparison {
  const models = forecasts.flatMap(({ model }) => (record && model !== undefined ? [record.models[model]] : []));
  const isKnown =
    models.length === forecasts.length && models.every(({ options }) => !getModelStructure(options).isExternal);
  const unmetPrecondition = record && isKnown ? findDirectTestsUnmetPrecondition(record, models, horizon) : undefined;
  return {
    target,
    frequency,
    periods,
    horizon,
    labels: forecasts.map(({ label }) => label),
    errors: forecasts.map(({ errors }) => errors),
    nesting: isKnown ? models.map((larger) => models.map((smaller) => doesModelNest(larger, smaller))) : undefined,
    warnings: [
      ...warnings,
      ...warnIf(
        !isKnown,
        'making-unknown',
        'The tests hold only if every alternative nests the benchmark, all are direct least-squares forecasts, and the data are stationary and not revised.',
      ),
      ...warnIf(
        unmetPrecondition !== undefined,
        'outside-the-theory',
        `The tests are derived for direct least-squares forecasts with fixed regressors on unrevised data, but ${unmetPrecondition}.`,
      ),
    ],
  };
}

function buildFromCompetition(data: Frame, options: NestedModelsTestOptions): NestedComparison {
  const selection = readSelectedModels(data, options);
  const { record, set, models } = selection;
  const unmetPrecondition = findDirectTestsUnmetPrecondition(record, models, set.horizon);
  if (unmetPrecondition)
    throw createModelsNotCoveredError(
      unmetPrecondition,
      'Set "inference" to "normal", which needs only the forecasts, or run the competition with direct models that have fixed lags.',
    );
  const regressions = buildDirectRegressions(
    set.target.name,
    models.map((model) => getRecordedRegression(model, set.target.name)),
  );
  const { frame, firstWindow } = readCompetitionSample(selection, regressions.names);
  const comparison = buildFromRegressions(frame, regressions, {
    horizon: set.horizon,
    scheme: record.window.scheme,
    firstWindow,
  });
  return { ...comparison, warnings: [...buildScalingWarnings(models), ...comparison.warnings] };
}

export function readNestedComparison(data: Frame, options: NestedModelsTestOptions): NestedComparison {
  const { actual, forecasts, benchmark, alternatives, window, horizon = 1 } = options;
  if (forecasts) requireDefaultModelOptions(options, nestedModelOptions);
  if (getCompetitionRecord(data) && (!forecasts || options.inference !== 'normal'))
    return buildFromCompetition(data, options);
  if (forecasts) return buildFromForecasts(readForecastSet(data, { ...options, forecasts }));
  if (alternatives.length === 0)
    throw createInvalidOptionError(
      'alternatives',
      'Option "alternatives" is empty and "forecasts" is not set, so there is no model to compare with the benchmark.',
      'Describe the larger models, or name forecasts already made.',
    );
  const regressions = buildDirectRegressions(actual, [benchmark, ...alternatives]);
  const frame = readCompleteSample(data, regressions.names, options);
  const comparison = buildFromRegressions(frame, regressions, {
    horizon,
    scheme: window.scheme,
    firstWindow: window.length,
  });
  return { ...comparison, warnings: [...comparison.warnings, ...listLatestVintageWarnings(data, regressions.names)] };
}
