/** Significance tests of the differences between the models' scores. */
import { computeSquaredLossDifference } from '../../../econometrics/evaluation/accuracy.ts';
import { compareAccuracy, type AccuracyComparison } from '../../../econometrics/evaluation/accuracy-comparison.ts';
import {
  testConditionalAbility,
  testUnconditionalAbility,
  type PredictiveAbilityTest,
} from '../../../econometrics/evaluation/giacomini-white.ts';
import { getMinForecastCount } from '../../../econometrics/evaluation/inference.ts';
import {
  computeConfidenceSet,
  listConfidenceSetMembers,
} from '../../../econometrics/evaluation/confidence-set/confidence-set.ts';
import { getModelStructure } from '../../../models/registry.ts';
import { isNestedIn } from '../../../models/structure.ts';
import type { Random } from '../../../numerics/random/random.ts';
import { dropMissing } from '../../../numerics/statistics.ts';
import { catchAnalysisError } from '../../catch-analysis-error.ts';
import type { CompetitionDesign } from './inputs.ts';
import type { HorizonComparison } from './scoreboard.ts';

export interface PairTests {
  /** Positive when the first model of the pair has the lower loss. */
  readonly unconditional?: PredictiveAbilityTest;
  readonly conditional?: PredictiveAbilityTest;
}

export const confidenceSetLevel = 0.9;
const confidenceSetDraws = 2000;

/** Whether there are enough forecasts, for their overlap, for a test to have its stated size. */
export function isTestable({ count, horizon }: HorizonComparison): boolean {
  return count >= getMinForecastCount(horizon);
}

/** Positive where `model` has the lower loss. */
export function computeLossDifference(
  { options }: CompetitionDesign,
  { errors, losses }: HorizonComparison,
  model: number,
  against: number,
): Float64Array {
  if (options.score === 'rmse') return computeSquaredLossDifference(errors[against], errors[model]);
  return losses[against].map((loss, t) =>
    Math.abs(loss - losses[model][t]) <= 1e-11 * loss ? 0 : loss - losses[model][t],
  );
}

/** Giacomini and White's two tests, whatever the window. */
export function testPredictiveAbility(
  design: CompetitionDesign,
  comparison: HorizonComparison,
  model: number,
  against: number,
): PairTests {
  const differences = computeLossDifference(design, comparison, model, against);
  const { inference } = design.options;
  return {
    unconditional: catchAnalysisError(() => testUnconditionalAbility(differences, comparison.horizon, inference)),
    conditional: catchAnalysisError(() => testConditionalAbility(differences, comparison.horizon, inference)),
  };
}

function findLargerModel(
  { setup }: CompetitionDesign,
  model: number,
  against: number,
): 'rival' | 'benchmark' | undefined {
  const [rival, benchmark] = [model, against].map((index) => {
    const { options, series, mixedSeries = series } = setup.models[index];
    return { structure: getModelStructure(options), series: mixedSeries };
  });
  return isNestedIn(benchmark, rival) ? 'rival' : isNestedIn(rival, benchmark) ? 'benchmark' : undefined;
}

/**
 * The test that gives the significance stars, which is valid for this pair and this window. It is undefined if there is none: with too
 * few forecasts, or for nested models on an expanding window under another loss than the squared error.
 */
function runAccuracyTest(
  design: CompetitionDesign,
  comparison: HorizonComparison,
  model: number,
  against: number,
): AccuracyComparison | undefined {
  const { horizon, errors } = comparison;
  const {
    inference,
    score,
    window: { scheme },
  } = design.options;
  const largerModel = findLargerModel(design, model, against);
  if (score === 'rmse')
    return compareAccuracy({
      benchmarkErrors: errors[against],
      rivalErrors: errors[model],
      horizon,
      scheme,
      largerModel,
      inference,
    });
  if (!isTestable(comparison) || (scheme === 'expanding' && largerModel)) return undefined;
  const test = catchAnalysisError(() =>
    testUnconditionalAbility(computeLossDifference(design, comparison, model, against), horizon, inference),
  );
  return test && { ...test, method: scheme === 'rolling' ? 'giacomini-white' : 'diebold-mariano' };
}

/** Summary, tables and values all ask for the same tests. */
const accuracyTests = new WeakMap<HorizonComparison, Map<string, AccuracyComparison | undefined>>();

/** `runAccuracyTest`, computed once for each pair of models in a comparison. */
export function testAccuracy(
  design: CompetitionDesign,
  comparison: HorizonComparison,
  model: number,
  against: number,
): AccuracyComparison | undefined {
  const known = accuracyTests.get(comparison) ?? new Map<string, AccuracyComparison | undefined>();
  accuracyTests.set(comparison, known);
  const key = `${model} ${against}`;
  if (!known.has(key)) known.set(key, runAccuracyTest(design, comparison, model, against));
  return known.get(key);
}

/** The models that cannot be told from the best, allowing for the number of comparisons; undefined if it cannot be tested. */
export function findConfidenceSet(comparison: HorizonComparison, random: Random): number[] | undefined {
  const scored = [...comparison.scores.keys()].filter((model) => comparison.scores[model] !== undefined);
  if (scored.length < 2 || !isTestable(comparison)) return undefined;
  const losses = scored.map((model) => dropMissing(comparison.losses[model]));
  const settings = { statistic: 'max', draws: confidenceSetDraws, horizon: comparison.horizon } as const;
  const set = computeConfidenceSet(losses, settings, random.split(`${comparison.target} ${comparison.horizon}`));
  return listConfidenceSetMembers(set, 1 - confidenceSetLevel).map((index) => scored[index]);
}
