/** Builds the VAR comparison of `var-forecast-tests` from its options. */
import type { Frame } from '../../../contract/data.ts';
import type { Warning } from '../../../contract/result.ts';
import { requireForecasts } from '../../../econometrics/evaluation/errors.ts';
import {
  countVarForecasts,
  type VarComparison,
  type VarModel,
} from '../../../econometrics/evaluation/nested/system.ts';
import type { MinnesotaPrior } from '../../../econometrics/var/minnesota-prior.ts';
import { fromColumns } from '../../../numerics/linear-algebra/matrix.ts';
import { formatList } from '../../../presentation/text.ts';
import { warnIf } from '../../../contract/conditional-warnings.ts';
import { getCompetitionRecord } from '../../competition-record.ts';
import { createInvalidOptionError } from '../../option-errors.ts';
import { buildScalingWarnings, listLatestVintageWarnings } from '../warnings.ts';
import {
  hasAllRegressors,
  isBayesian,
  isIterated,
  getRecordedLags,
  listRegressorSeries,
  findVarTestsUnmetPrecondition,
  type RecordedModel,
} from '../preconditions.ts';
import {
  readCompetitionSample,
  createModelsNotCoveredError,
  createNotNestedError,
  readCompleteSample,
  readSelectedModels,
  requireDefaultModelOptions,
  requireWindow,
  type SelectedModels,
} from '../nested-inputs.ts';
import { varModelOptions, type VarTestOptions } from './options.ts';

export interface VarDesign {
  readonly options: VarTestOptions;
  /** `comparison.data`, with its dates and column names. */
  readonly frame: Frame;
  readonly comparison: VarComparison;
  readonly labels: readonly [benchmark: string, rival: string];
  readonly nested: boolean;
  /** If the models are a competition's. */
  readonly selectedModels?: SelectedModels;
  readonly warnings: readonly Warning[];
}

const toDataMatrix = ({ columns }: Frame): VarComparison['data'] => fromColumns(columns.map(({ values }) => values));

function buildCompetitionDesign(data: Frame, options: VarTestOptions): VarDesign {
  const selectedModels = readSelectedModels(data, options);
  requireDefaultModelOptions(options, varModelOptions);
  const { record, set, models } = selectedModels;
  const [benchmark, rival] = models;
  const unmetPrecondition = findVarTestsUnmetPrecondition(record, models);
  if (unmetPrecondition)
    throw createModelsNotCoveredError(
      unmetPrecondition,
      `Give the competition's models fixed lags, or use ${record.realTime ? 'real-time-accuracy' : 'clark-west or diebold-mariano'}.`,
    );
  if (hasAllRegressors(benchmark, rival))
    throw createNotNestedError(
      `The benchmark ${benchmark.label} nests the rival ${rival.label}; the benchmark must be the smaller model.`,
      'forecasts',
      'Name the smaller model first.',
    );
  const names = [
    ...new Set([set.target.name, ...models.flatMap((model) => listRegressorSeries(model, set.target.name))]),
  ];
  const { frame, firstWindow } = readCompetitionSample(selectedModels, names);
  const rebuildModel = (model: RecordedModel): VarModel => ({
    series: listRegressorSeries(model, set.target.name).map((name) => names.indexOf(name)),
    lags: getRecordedLags(model),
    // The mean is the same by either method, and so is any forecast one step ahead.
    method: set.horizon === 1 || isIterated(getRecordedLags(model) === 0 ? rival : model) ? 'iterated' : 'direct',
    prior: isBayesian(model) ? (model.options as unknown as MinnesotaPrior) : undefined,
  });
  const { scheme } = record.window;
  const message = `The test iterates ${rival.label} on its posterior mean, whereas the competition averaged over draws, so the RMSE differs a little from the competition's.`;
  return {
    options,
    frame,
    comparison: {
      data: toDataMatrix(frame),
      targets: [0],
      horizons: [set.horizon],
      scheme,
      firstWindow,
      benchmark: [rebuildModel(benchmark)],
      rival: rebuildModel(rival),
    },
    labels: [benchmark.label, rival.label],
    nested: hasAllRegressors(rival, benchmark),
    selectedModels,
    warnings: [
      ...buildScalingWarnings(models),
      ...warnIf(isBayesian(rival) && set.horizon > 1, 'posterior-mean-forecasts', message),
    ],
  };
}

function checkPlainModels(
  options: VarTestOptions,
  { benchmark, rival }: Pick<VarComparison, 'benchmark' | 'rival'>,
): boolean {
  const isNesting = (larger: VarModel, smaller: VarModel): boolean =>
    smaller.lags <= larger.lags && smaller.series.every((series) => larger.series.includes(series));
  if (benchmark.some((model) => isNesting(model, rival)))
    throw createNotNestedError(
      `The benchmark nests the VAR(${rival.lags}): it has all of its series and lags.`,
      'series',
      'Give the VAR more series or lags than the benchmark.',
    );
  const nested = benchmark.every((model) => isNesting(rival, model));
  if (rival.prior && !nested)
    throw createNotNestedError(
      "The Bayesian VAR does not nest the benchmark, and West's test needs least squares.",
      'estimator',
      "Use least squares, or give the VAR all the benchmark's series and lags.",
    );
  if (rival.prior && options.method === 'direct')
    throw createInvalidOptionError(
      'method',
      'Option "method" is "direct", but "estimator" is "bayesian", which supports only iterated forecasts.',
      'Remove "method".',
    );
  return nested;
}

function buildSeriesDesign(data: Frame, options: VarTestOptions): VarDesign {
  const { actual, lags, benchmarkLags = lags, method, window, tightness, ownLag } = options;
  const system = [...new Set([...(actual ? [actual] : []), ...options.series])];
  if (system.length === 0)
    throw createInvalidOptionError(
      'series',
      'Option "series" is empty and "actual" is not set.',
      'Name the series of the VAR.',
    );
  const targets = actual ? [actual] : system;
  const others = benchmarkLags === 0 ? [] : options.benchmarkSeries;
  const names = [...new Set([...system, ...others])];
  const frame = readCompleteSample(data, names, options);
  const findIndices = (list: readonly string[]): number[] => [...new Set(list)].map((name) => names.indexOf(name));
  const blocks =
    others.length > 0 ? [findIndices([...targets, ...others])] : targets.map((name) => findIndices([name]));
  const models = {
    benchmark: blocks.map((series) => ({ series, lags: benchmarkLags, method })),
    rival: {
      series: findIndices(system),
      lags,
      method,
      prior: options.estimator === 'bayesian' ? { tightness, ownLag } : undefined,
    },
  };
  const horizons = options.horizon ? [options.horizon] : options.horizons.toSorted((a, b) => a - b);
  const univariateLabel = benchmarkLags === 0 ? 'Mean' : `AR(${benchmarkLags})`;
  return {
    options,
    frame,
    comparison: {
      data: toDataMatrix(frame),
      targets: findIndices(targets),
      horizons,
      scheme: window.scheme,
      firstWindow: window.length,
      ...models,
    },
    labels: [
      others.length > 0 ? `VAR(${benchmarkLags}) with ${formatList(others, 3)}` : univariateLabel,
      `${models.rival.prior ? 'B' : ''}VAR(${lags})`,
    ],
    nested: checkPlainModels(options, models),
    warnings: listLatestVintageWarnings(data, names),
  };
}

export function buildVarTestsDesign(data: Frame, options: VarTestOptions): VarDesign {
  const design =
    options.forecasts || getCompetitionRecord(data)
      ? buildCompetitionDesign(data, options)
      : buildSeriesDesign(data, options);
  const { comparison } = design;
  const longest = Math.max(...comparison.horizons);
  requireForecasts(Math.max(0, countVarForecasts(comparison, longest)), Math.max(8, 2 * longest));
  for (const { series, lags, method, prior } of [...comparison.benchmark, comparison.rival])
    requireWindow(
      comparison.firstWindow - lags - (method === 'direct' ? longest - 1 : 0),
      1 + lags * (prior ? 1 : series.length),
    );
  if (
    design.nested &&
    options.bootstrap === 'fixed-regressor' &&
    comparison.benchmark[0].method !== comparison.rival.method
  )
    throw createInvalidOptionError(
      'bootstrap',
      `Option "bootstrap" is "fixed-regressor", which requires one forecast method, but the benchmark is ${comparison.benchmark[0].method} and the rival is ${comparison.rival.method}.`,
      'Set "bootstrap" to "restricted-var".',
    );
  return design;
}
