/**
 * Follow-up suggestions: the robust tests that are valid for two of a competition's models, besides that of
 * `recommendTest`.
 */
import type { FollowUp } from '../../contract/result.ts';
import { getModelStructure } from '../../models/registry.ts';
import { getMinForecastCount, type Inference } from '../../econometrics/evaluation/inference.ts';
import { hasEnoughBlocks } from '../../econometrics/evaluation/robust/window-sign-flips.ts';
import type { Sample } from '../../series/frame.ts';
import type { ForecastSet } from './forecast-set.ts';
import { recommendTest } from './test-recommendation.ts';
import {
  findScalingUnmetPrecondition,
  findGapUnmetPrecondition,
  hasAllRegressors,
  getRecordedLags,
  findDistinctRegressorsUnmetPrecondition,
  listRegressorSeries,
  findDirectTestsUnmetPrecondition,
  type ForecastProvenance,
  type RecordedModel,
} from './preconditions.ts';

/** The options that a follow-up copies from the analysis that suggests it. */
interface InheritedOptions extends Sample {
  readonly inference?: Inference;
}

interface Pairing extends InheritedOptions {
  readonly actual: string;
  /** Indices into the competition's models. */
  readonly benchmark: number;
  readonly rival: number;
  readonly horizon: number;
  /** How many forecasts the two have in the sample. */
  readonly count: number;
}

/** The default of `window-robust-tests`. */
const trimming = 0.15;

/** Whether the smallest window can fit the larger model, and the largest leaves forecasts to test. */
function canSweepWindows(
  { window }: ForecastProvenance,
  pair: readonly RecordedModel[],
  { actual, horizon, count, from }: Pairing,
): boolean {
  const lags = Math.max(...pair.map(getRecordedLags));
  const coefficients =
    1 +
    Math.max(
      ...pair.map((model) => getRecordedLags(model) * new Set([actual, ...listRegressorSeries(model, actual)]).size),
    );
  const sampleSize = count + (from === undefined ? window.length - lags : 0);
  const smallest = Math.floor(trimming * sampleSize);
  return (
    smallest > coefficients &&
    hasEnoughBlocks(sampleSize - smallest - horizon + 1, horizon) &&
    smallest - horizon + 1 >= Math.max(5, Math.ceil(1.5 * horizon) + 1)
  );
}

/** The follow-ups omit `data`, so they run on the same input. None of these tests allows for revisions or gaps. */
function buildFollowUps(provenance: ForecastProvenance, pairing: Pairing): FollowUp[] {
  const { actual, benchmark, rival, horizon, count, from, to, inference } = pairing;
  const pair = recommendTest(provenance, benchmark, rival, horizon).order.map((index) => provenance.models[index]);
  const [first, second] = pair;
  const isRegression = (model: RecordedModel): boolean =>
    !findDirectTestsUnmetPrecondition(provenance, [model], horizon);
  if (
    !isRegression(first) ||
    findGapUnmetPrecondition(provenance, pair) ||
    findScalingUnmetPrecondition(pair) ||
    count < getMinForecastCount(horizon)
  )
    return [];
  const areBothRegressions = isRegression(second);
  if (areBothRegressions && findDistinctRegressorsUnmetPrecondition(pair)) return [];
  const isRolling = provenance.window.scheme === 'rolling';
  // Imported forecasts and learnt weights may rest on a sample that grows, whatever the competition's window.
  const { estimationSample } = getModelStructure(second.options);
  const hasFixedWindow = estimationSample === 'none' || (isRolling && estimationSample === 'window');
  const options = { actual, forecasts: [first.id, second.id], horizon, from, to, inference };
  const buildFollowUp = (isValid: boolean, analysis: string, title: string): FollowUp[] =>
    isValid ? [{ title: `${title} (${actual}, h = ${horizon})`, analysis, options }] : [];
  return [
    ...buildFollowUp(
      areBothRegressions && canSweepWindows(provenance, pair, pairing),
      'window-robust-tests',
      "Does the verdict hang on the window's size?",
    ),
    ...buildFollowUp(
      areBothRegressions || hasFixedWindow,
      'mixed-window-test',
      `Does ${second.label} hold information that ${first.label} lacks?`,
    ),
    ...buildFollowUp(
      areBothRegressions && !isRolling && !hasAllRegressors(first, second) && !hasAllRegressors(second, first),
      'gmm-accuracy-test',
      'Test their accuracy by GMM',
    ),
  ];
}

/** For a test of the set's first two forecasts. Empty unless they are a competition's. */
export function listFurtherTests(
  { record, target, horizon, periods, forecasts }: ForecastSet,
  { from, to, inference }: InheritedOptions,
): FollowUp[] {
  const [benchmark, rival] = forecasts.map(({ model }) => model);
  if (!record || benchmark === undefined || rival === undefined) return [];
  return buildFollowUps(record, {
    actual: target.name,
    benchmark,
    rival,
    horizon,
    count: periods.length,
    from,
    to,
    inference,
  });
}
