/** The task that fits one model at one origin, and computes the measures that the run needs from its joint paths. */
import { listMeasures, type Measure } from '../../contract/measures.ts';
import { formatPeriod } from '../../contract/periods.ts';
import type { Warning } from '../../contract/result.ts';
import { computeMeasureForecasts, type MeasureForecast } from '../../econometrics/forecasting/measure-forecasts.ts';
import { mapMixture, createNormalPredictive } from '../../econometrics/forecasting/predictive.ts';
import { fitSkewedPredictive } from '../../econometrics/forecasting/skewed-predictive.ts';
import type { FitSummary, FittedModel } from '../../models/definition.ts';
import type { PointAndDistribution } from '../../models/prediction.ts';
import type { InformationSet } from '../../models/information-set.ts';
import { simulateJointPaths } from '../../models/joint-paths.ts';
import type { Random } from '../../numerics/random/random.ts';
import { isConstant } from '../../numerics/statistics.ts';
import { formatList } from '../../presentation/text.ts';
import { findColumn, formatRowPeriod, findRowAtOrAfter } from '../../series/frame.ts';
import { warnIf } from '../../contract/conditional-warnings.ts';
import type { ForecastSetup, CandidateModel } from './setup.ts';
import { buildInformationSet, type WindowRequest } from './information-set.ts';

/** `predictions` are of the transformed targets, at the setup's `steps`. */
export interface WindowOutput extends FitSummary {
  /** For a forecast from today: by target and measure, at each step. */
  readonly measures?: readonly Partial<Record<Measure, readonly (MeasureForecast | null)[]>>[];
  /** For a competition that scores a measure: by target, at the setup's `horizons`. */
  readonly scored?: FitSummary['predictions'];
}

/** A competition averages the simulation error over its origins, and so needs fewer paths. */
const pathCounts = { fromToday: 10_000, competition: 1000 };
const maxPathValues = 1_000_000;

/** The cache key of a window's task: all that its output depends on. */
export function getWindowCacheKey(setup: ForecastSetup, windowRequest: WindowRequest): object[] {
  const { cacheKeyParts, getExternalInputs } = setup.models[windowRequest.model];
  const informationSet = buildInformationSet(setup, windowRequest);
  const outputs = { horizons: setup.horizons, measures: setup.scoredMeasures.map((measure) => measure ?? null) };
  return [
    ...cacheKeyParts,
    outputs,
    informationSet,
    getExternalInputs?.(informationSet) ?? [],
    windowRequest.estimates ?? [],
  ];
}

/** Where one target is published before another, its observed values replace every model's forecasts of them. */
function insertObservedTargets(
  setup: ForecastSetup,
  { frames: [frame], origin }: InformationSet,
  fitted: FittedModel,
): FittedModel {
  const originRow = findRowAtOrAfter(frame, origin);
  const predictions = fitted.predictions.map((own, target) => {
    const { values } = findColumn(frame, setup.targets[target].name);
    return own.map((prediction, h) => {
      const point = values[originRow + setup.steps[h]] ?? NaN;
      return Number.isNaN(point) ? prediction : { point, distribution: createNormalPredictive(point, 0) };
    });
  });
  return { ...fitted, predictions };
}

function listDataWarnings(
  setup: ForecastSetup,
  windowRequest: WindowRequest,
  { frames: [frame], origin }: InformationSet,
): Warning[] {
  const firstLaterRow = findRowAtOrAfter(frame, origin + 1);
  const earlySeriesNames = frame.columns
    .filter(({ values }) => values.subarray(firstLaterRow).some(Number.isFinite))
    .map(({ name }) => name);
  return [
    ...warnIf(
      frame.periods[0] > setup.frame.periods[windowRequest.start],
      'short-vintage',
      `The origin's vintage has the targets only from ${formatRowPeriod(frame, 0)}, so the window starts there.`,
    ),
    ...warnIf(
      earlySeriesNames.length > 0 && !setup.models[windowRequest.model].usesLaterObservations,
      'later-observations-unused',
      `This model cannot condition on the values of ${formatList(earlySeriesNames, 5)} after ${formatPeriod(origin, frame.frequency)}, the origin. A VAR or BVAR can.`,
    ),
  ];
}

/** The smooth distribution through a measure's quantiles, with its mean. */
function toPrediction(forecast: MeasureForecast | null | undefined): PointAndDistribution {
  if (!forecast?.quantiles || isConstant(forecast.quantiles)) return { point: forecast?.mean ?? NaN };
  const { point, distribution } = fitSkewedPredictive(forecast.quantiles);
  if (distribution.kind !== 'normal-mixture') return { point: forecast.mean, distribution };
  return { point: forecast.mean, distribution: mapMixture(distribution, { scale: 1, shift: forecast.mean - point }) };
}

function computeMeasures(
  setup: ForecastSetup,
  { request, usesLaterObservations }: CandidateModel,
  { informationSet, fitted }: { informationSet: InformationSet; fitted: FittedModel },
  random: Random,
): Pick<WindowOutput, 'measures' | 'scored'> {
  const { isFromToday, scoredMeasures, steps, horizons, frame } = setup;
  if (!isFromToday && !scoredMeasures.some(Boolean)) return {};
  const pathCount = Math.min(
    pathCounts[isFromToday ? 'fromToday' : 'competition'],
    2 * Math.ceil(maxPathValues / steps.length / 2),
  );
  const { origin, targetHistories } = informationSet;
  const measures = simulateJointPaths(
    fitted,
    { request, informationSet, usesLaterObservations },
    pathCount,
    random,
  ).map((paths, target) => {
    const own = {
      paths,
      predictions: fitted.predictions[target],
      ...targetHistories[target],
      origin,
      frequency: frame.frequency,
    };
    const scored = scoredMeasures[target];
    return computeMeasureForecasts(own, isFromToday ? listMeasures(frame.frequency) : scored ? [scored] : []);
  });
  if (isFromToday) return { measures };
  return {
    scored: scoredMeasures.map((measure, target) =>
      horizons.map((horizon) =>
        measure ? toPrediction(measures[target][measure]?.[horizon - 1]) : fitted.predictions[target][horizon - 1],
      ),
    ),
  };
}

/** Estimates a model that has an `estimation`, for the windows of one block of months. */
export const estimationTask = {
  name: 'estimation',
  execute({ setup }: { setup: ForecastSetup }, windowRequest: WindowRequest, random: Random): object {
    return (
      setup.models[windowRequest.model].estimation?.estimate(buildInformationSet(setup, windowRequest), random) ?? {}
    );
  },
};

export const windowTask = {
  name: 'window',
  execute({ setup }: { setup: ForecastSetup }, windowRequest: WindowRequest, random: Random): WindowOutput {
    const model = setup.models[windowRequest.model];
    const informationSet = buildInformationSet(setup, windowRequest);
    const fitted = insertObservedTargets(
      setup,
      informationSet,
      model.fit(informationSet, random, windowRequest.estimates),
    );
    const { predictions, choices, warnings = [], extremePeriods, targetFailures } = fitted;
    return {
      predictions,
      choices,
      extremePeriods,
      targetFailures,
      warnings: [...warnings, ...listDataWarnings(setup, windowRequest, informationSet)],
      ...computeMeasures(setup, model, { informationSet, fitted }, random.split('paths')),
    };
  },
};
