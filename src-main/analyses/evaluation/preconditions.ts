/**
 * Which of a competition's models each test can re-estimate. A `find…UnmetPrecondition` function returns the reason
 * why not, as a clause, or undefined. `recommendTest` and the tests call the same functions, so a recommended test
 * accepts the pair.
 */
import { getModelStructure } from '../../models/registry.ts';
import { type ModelStructure } from '../../models/structure.ts';
import { findColumn } from '../../series/frame.ts';
import type { CompetitionRecord } from '../competition-record.ts';

export type RecordedModel = Omit<CompetitionRecord['models'][number], 'predictions'> &
  Partial<Pick<CompetitionRecord['models'][number], 'predictions'>>;

/**
 * The fields of a competition's record that determine the valid test. Gaps are detected only if the optional fields
 * are present.
 */
export interface ForecastProvenance
  extends
    Pick<CompetitionRecord, 'window' | 'realTime'>,
    Partial<
      Pick<
        CompetitionRecord,
        'frame' | 'targets' | 'horizons' | 'origins' | 'outturnRelease' | 'source' | 'scoresMeasures' | 'filtersWindows'
      >
    > {
  readonly models: readonly RecordedModel[];
}

export const getRecordedLags = ({ options }: RecordedModel): number =>
  getModelStructure(options).regression?.maxLags ?? NaN;

export const isIterated = ({ options }: RecordedModel): boolean => getModelStructure(options).isIterated === true;

export const isBayesian = ({ options }: RecordedModel): boolean => getModelStructure(options).estimator === 'minnesota';

const isSystem = ({ options }: RecordedModel): boolean =>
  getModelStructure(options).regression?.regressors === 'system';

/** The series whose lags explain a target. */
export const listRegressorSeries = (model: RecordedModel, target: string): readonly string[] =>
  isSystem(model) ? model.series : [target];

/** For models with fixed lags: whether the first has every regressor of the second. */
export function hasAllRegressors(larger: RecordedModel, smaller: RecordedModel): boolean {
  const hasOtherSeries = (model: RecordedModel): boolean => isSystem(model) && model.series.length !== 1;
  if (getRecordedLags(smaller) > getRecordedLags(larger)) return false;
  return (
    !hasOtherSeries(smaller) || (hasOtherSeries(larger) && smaller.series.every((name) => larger.series.includes(name)))
  );
}

function findModelUnmetPrecondition(
  { label, options }: RecordedModel,
  estimators: readonly ModelStructure['estimator'][],
): string | undefined {
  const { estimator, windowChoice, extension } = getModelStructure(options);
  if (!estimators.includes(estimator))
    return `${label} is not a mean, an AR or a ${estimators.includes('minnesota') ? '' : 'least-squares '}VAR`;
  if (windowChoice) return `${label} chooses its ${windowChoice} afresh in each window`;
  return extension && `${label} cannot be estimated again with its ${extension}`;
}

/** The tests estimate a model again with a constant variance, which then gives other forecasts than the competition's. */
export function findScalingUnmetPrecondition(models: readonly RecordedModel[]): string | undefined {
  const scaled = models.find(({ scalesExtremePeriods }) => scalesExtremePeriods);
  return scaled && `${scaled.label} gives extreme periods less weight`;
}

export function findDistinctRegressorsUnmetPrecondition([first, second]: readonly RecordedModel[]): string | undefined {
  return hasAllRegressors(first, second) && hasAllRegressors(second, first)
    ? `${first.label} and ${second.label} have the same regressors`
    : undefined;
}

/** @param horizon Default: any. One step ahead an iterated forecast is a direct one. */
function findDirectUnmetPrecondition(models: readonly RecordedModel[], horizon?: number): string | undefined {
  const iterated = horizon === 1 ? undefined : models.find(isIterated);
  const unmetPrecondition = models.map((model) => findModelUnmetPrecondition(model, ['least-squares'])).find(Boolean);
  return unmetPrecondition ?? (iterated && `${iterated.label} is iterated, not direct`);
}

const measureUnmetPrecondition =
  'the competition scored a measure of the target, not the series that the models forecast';

function findRevisionUnmetPrecondition({
  realTime,
  outturnRelease = 'latest',
  scoresMeasures,
  filtersWindows,
}: ForecastProvenance): string | undefined {
  if (scoresMeasures) return measureUnmetPrecondition;
  if (filtersWindows) return 'a series was filtered again in each window';
  if (realTime) return 'each origin saw its own vintage of the data';
  return outturnRelease === 'latest' ? undefined : 'the outturns are an earlier release than the models saw';
}

/** Whether an origin between the first and the last scored one is not scored, at some target and horizon. */
function hasUnscoredOrigin({ predictions = [] }: RecordedModel): boolean {
  return predictions
    .flat()
    .some((byOrigin) => byOrigin.slice(byOrigin.findIndex(Boolean), byOrigin.findLastIndex(Boolean)).includes(null));
}

/** A missing value anywhere from the first window to the last outturn, or a period among them that is not scored. */
export function findGapUnmetPrecondition(
  provenance: ForecastProvenance,
  pair: readonly RecordedModel[],
): string | undefined {
  const { frame, targets = [], origins = [], horizons = [], window } = provenance;
  if (!frame) return undefined;
  const start = window.scheme === 'rolling' ? origins[0] + 1 - window.length : 0;
  const end = origins[origins.length - 1] + Math.max(...horizons) + 1;
  const names = [...targets, ...pair.flatMap(({ series }) => series)];
  const incompleteName = names.find((name) => findColumn(frame, name).values.subarray(start, end).some(Number.isNaN));
  if (incompleteName) return `${incompleteName} has missing values`;
  return pair.some(hasUnscoredOrigin) ? 'some periods inside the sample are not scored' : undefined;
}

/** For `var-forecast-tests`. The pair is the benchmark and its rival, of which only one that nests may be Bayesian. */
export function findVarTestsUnmetPrecondition(
  provenance: ForecastProvenance,
  pair: readonly RecordedModel[],
): string | undefined {
  const [benchmark, rival] = pair;
  const unmetPrecondition =
    findRevisionUnmetPrecondition(provenance) ??
    findModelUnmetPrecondition(benchmark, ['least-squares']) ??
    findModelUnmetPrecondition(rival, ['least-squares', 'minnesota']) ??
    findDistinctRegressorsUnmetPrecondition(pair);
  const isUncovered = isBayesian(rival) && !hasAllRegressors(rival, benchmark);
  return (
    unmetPrecondition ?? (isUncovered ? `${rival.label} is Bayesian and does not nest ${benchmark.label}` : undefined)
  );
}

/** For the bootstrap of `nested-models-test`, and for the robust tests, which rebuild direct regressions too. */
export function findDirectTestsUnmetPrecondition(
  provenance: ForecastProvenance,
  models: readonly RecordedModel[],
  horizon: number,
): string | undefined {
  return findRevisionUnmetPrecondition(provenance) ?? findDirectUnmetPrecondition(models, horizon);
}

/** For `real-time-accuracy`. */
export function findRealTimeUnmetPrecondition(
  provenance: ForecastProvenance,
  pair: readonly RecordedModel[],
  horizon?: number,
): string | undefined {
  if (provenance.scoresMeasures) return measureUnmetPrecondition;
  if (!provenance.realTime) return 'the competition did not run in real time';
  if (provenance.window.scheme === 'rolling') return 'the window rolls, and the theory is for one that expands';
  const lacksVintages = provenance.frame && !provenance.source;
  return (
    findDirectUnmetPrecondition(pair, horizon) ??
    findDistinctRegressorsUnmetPrecondition(pair) ??
    (lacksVintages ? 'the competition was saved without its vintages, and must be run again' : undefined)
  );
}
