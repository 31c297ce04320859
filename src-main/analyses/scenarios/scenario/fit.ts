/** The second stage: the fitted model, as a linear map from shocks to paths at each of its parameter draws. */
import { fromFailure } from '../../../contract/errors.ts';
import { buildPathModel, type PathModel } from '../../../econometrics/dynamics/scenario/path-model.ts';
import type { AnnouncedCell, AnnouncedSystem, FitSummary, FittedModel } from '../../../models/definition.ts';
import type { Random } from '../../../numerics/random/random.ts';
import { mean, range } from '../../../numerics/statistics.ts';
import type { ScenarioCondition } from './conditions.ts';
import { createNoDynamicsError, type ScenarioData } from './data.ts';
import { createCellConstraint } from './measures.ts';

export interface FitDescription extends Pick<FitSummary, 'choices' | 'warnings' | 'extremePeriods'> {
  /** The names of the first shocks. Any others are measurement errors. */
  readonly shockNames: readonly string[];
  readonly drawCount: number;
  /** To follow "The bands include". */
  readonly uncertainty: string;
}

export interface ScenarioFit {
  readonly description: FitDescription;
  /** By parameter draw. */
  readonly models: readonly PathModel[];
  /** Published values that the model's own forecast does not use. Every stage is conditioned on them. */
  readonly observations: readonly ScenarioCondition[];
  /** For a model with expectations. `index` is that of `models`. */
  getAnnouncedSystem?(index: number, cells: readonly AnnouncedCell[]): AnnouncedSystem;
}

const drawLimits = { min: 40, max: 200 };
/** Larger models get fewer parameter draws, so that all draws together have about this many loadings. */
const defaultLoadingCount = 2_000_000;

/** Evenly spaced pairs, since consecutive draws may be antithetic. */
function selectDraws({ series, periods }: ScenarioData, availableCount: number, loadingCount: number): number[] {
  const affordableCount = loadingCount / (periods.length * series.length ** 2);
  const pairCount = Math.floor(Math.min(drawLimits.max, Math.max(drawLimits.min, affordableCount)) / 2);
  if (availableCount <= 2 * pairCount) return range(0, availableCount - 1);
  return range(0, pairCount - 1).flatMap((pair) => {
    const first = 2 * Math.floor((pair * availableCount) / 2 / pairCount);
    return [first, first + 1];
  });
}

/** Shifts the draws' means so that they average to the model's point forecast, which rests on all of its draws. */
function centreOnForecastInPlace(models: readonly PathModel[], { predictions }: FitSummary): void {
  predictions.forEach((own, variable) =>
    own.forEach(({ point }, step) => {
      const cell = step * predictions.length + variable;
      const shift = point - mean(models.map((model) => model.mean[cell]));
      for (const model of models) model.mean[cell] += shift;
    }),
  );
}

/** Writes each published value into the means if the model treats it as known, and returns the others as conditions. */
function applyObservations(data: ScenarioData, models: readonly PathModel[]): ScenarioCondition[] {
  const [{ variances, variableCount }] = models;
  return data.series.flatMap(({ observed }, variable) =>
    Array.from(observed).flatMap((value, step): ScenarioCondition[] => {
      if (Number.isNaN(value)) return [];
      const cell = step * variableCount + variable;
      const ownVariances = variances.filter((_, i) => i % variableCount === variable);
      const typicalVariance = Math.max(...ownVariances, 1e-6 * value ** 2);
      if (variances[cell] > 1e-9 * typicalVariance) {
        const constraint = createCellConstraint(data, { variable, measure: 'transformed', step });
        return [{ ...constraint, target: { kind: 'value', value }, option: 'to', source: 'data' }];
      }
      for (const model of models) [model.mean[cell], model.variances[cell]] = [value, 0];
      return [];
    }),
  );
}

/** @param fitted A fit to the information set of `data`. */
export function buildScenarioFit(
  data: ScenarioData,
  fitted: FittedModel,
  loadingCount = defaultLoadingCount,
): ScenarioFit {
  const { label, uncertainty } = data.forecastInputs.setup.models[0];
  const { toStateSpace, toEstimatedStateSpace, targetFailures = [], choices, warnings, extremePeriods } = fitted;
  if (targetFailures.length > 0) throw fromFailure(targetFailures[0].failure);
  if (!toStateSpace) throw createNoDynamicsError(`The model ${label}`);
  const { toAnnouncedStateSpace } = fitted;
  const draws = selectDraws(data, fitted.drawCount ?? 1, loadingCount);
  const models = toEstimatedStateSpace
    ? [buildPathModel(toEstimatedStateSpace(), data.periods.length)]
    : draws.map((draw) => buildPathModel(toStateSpace(draw), data.periods.length));
  if (models.length > 1 && !models[0].simulate) centreOnForecastInPlace(models, fitted);
  const shockCount = models[0].blocks[models[0].blocks.length - 1].loadings.columns;
  const defaultNames =
    shockCount === data.series.length
      ? data.series.map(({ name }) => name)
      : range(1, shockCount).map((i) => `shock ${i}`);
  return {
    description: {
      choices,
      warnings,
      extremePeriods,
      shockNames: fitted.shockNames ?? defaultNames,
      drawCount: models.length,
      uncertainty: toEstimatedStateSpace ? 'future shocks, at the estimated parameters' : uncertainty,
    },
    models,
    observations: applyObservations(data, models),
    getAnnouncedSystem: toAnnouncedStateSpace && ((index, cells) => toAnnouncedStateSpace(draws[index], cells)),
  };
}

export function fitScenarioModel(data: ScenarioData, random: Random, loadingCount = defaultLoadingCount): ScenarioFit {
  return buildScenarioFit(data, data.forecastInputs.setup.models[0].fit(data.informationSet, random), loadingCount);
}

/**
 * The fit at the same parameters, for data with revised or further observations.
 * @param shifts By series and step, the effect of revisions on the mean path.
 */
export function reviseFit(data: ScenarioData, fit: ScenarioFit, shifts?: readonly Float64Array[]): ScenarioFit {
  const count = data.series.length;
  const models = fit.models.map((model) => ({
    ...model,
    mean: model.mean.map((value, cell) => value + (shifts?.[cell % count][Math.floor(cell / count)] ?? 0)),
    variances: model.variances.slice(),
  }));
  return { ...fit, models, observations: applyObservations(data, models) };
}
