/** One fit assembled from separate fits of some of the targets, so that a failing target affects only itself. */
import { AnalysisError, toFailure } from '../contract/errors.ts';
import { selectVariables } from '../econometrics/state-space/model.ts';
import { stackSystems } from '../econometrics/state-space/stack.ts';
import type { FittedModel, ForecastRequest, ForecastSystem } from './definition.ts';
import { simulateModelPaths } from './joint-paths.ts';

export interface TargetGroup {
  readonly targets: readonly string[];
  /** Its predictions are those of `targets`, in that order. */
  fit(): FittedModel;
}

/** The groups' state-space forms as one, if each group has one. */
function stackGroupSystems(
  targets: readonly string[],
  fits: readonly { targets: readonly string[]; fitted: FittedModel }[],
): Pick<FittedModel, 'drawCount' | 'toStateSpace' | 'toEstimatedStateSpace' | 'shockNames'> {
  const fittedTargets = fits.flatMap((each) => each.targets);
  const converters = fits.flatMap(({ fitted }) => fitted.toStateSpace?.bind(fitted) ?? []);
  if (converters.length < fits.length || fittedTargets.length < targets.length) return {};
  const stack = (systems: readonly ForecastSystem[]): ForecastSystem => {
    const { model, state } = stackSystems(systems);
    const order = targets.map((target) => fittedTargets.indexOf(target));
    return { model: selectVariables(model, order), state };
  };
  const drawCounts = fits.map(({ fitted }) => fitted.drawCount ?? 1);
  const hasEstimate = fits.every(({ fitted }, i) => fitted.toEstimatedStateSpace ?? drawCounts[i] === 1);
  return {
    drawCount: Math.max(...drawCounts),
    shockNames: fits.flatMap((each) => each.fitted.shockNames ?? each.targets),
    toStateSpace: (draw) => stack(converters.map((convert, i) => convert(draw % drawCounts[i]))),
    ...(hasEstimate && {
      toEstimatedStateSpace: () =>
        stack(fits.map(({ fitted }, i) => fitted.toEstimatedStateSpace?.() ?? converters[i](0))),
    }),
  };
}

/**
 * @param groups Together they cover the request's targets. Their paths are independent of each other.
 * @throws {AnalysisError} The first group's, if every group fails.
 */
export function predictTargetGroups(
  { targets, horizons }: Pick<ForecastRequest, 'targets' | 'horizons'>,
  groups: readonly TargetGroup[],
): FittedModel {
  if (groups.length === 1) return groups[0].fit();
  const fits: { targets: readonly string[]; fitted: FittedModel }[] = [];
  const errors: { targets: readonly string[]; error: AnalysisError }[] = [];
  for (const group of groups) {
    try {
      fits.push({ targets: group.targets, fitted: group.fit() });
    } catch (error) {
      if (!(error instanceof AnalysisError)) throw error;
      errors.push({ targets: group.targets, error });
    }
  }
  if (fits.length === 0) throw errors[0].error;
  const fittedTargets = fits.flatMap((each) => each.targets);
  const sortIntoRequestOrder = <Item>(items: readonly Item[]): (Item | undefined)[] =>
    targets.map((target) => items[fittedTargets.indexOf(target)]);
  return {
    predictions: sortIntoRequestOrder(fits.flatMap(({ fitted }) => fitted.predictions)).map(
      (targetPredictions) => targetPredictions ?? horizons.map(() => ({ point: NaN })),
    ),
    choices: Object.assign({}, ...fits.map(({ fitted }) => fitted.choices)),
    warnings: fits.flatMap(({ fitted }) => fitted.warnings ?? []),
    extremePeriods: fits.flatMap(({ fitted }) => fitted.extremePeriods ?? []),
    targetFailures: errors.flatMap((each) =>
      each.targets.map((target) => ({ target, failure: toFailure(each.error) })),
    ),
    ...stackGroupSystems(targets, fits),
    computeRevisionEffects(revisions) {
      const noEffect = new Float64Array(Math.max(...horizons));
      const effects = fits.flatMap(
        (each) => each.fitted.computeRevisionEffects?.(revisions) ?? each.targets.map(() => noEffect),
      );
      return sortIntoRequestOrder(effects).map((effect) => effect ?? noEffect);
    },
    simulatePaths: (pathCount, random) =>
      sortIntoRequestOrder(fits.flatMap(({ fitted }, i) => simulateModelPaths(fitted, pathCount, random.split(i)))),
  };
}

/** For a model that treats each target apart. `fitTarget` returns the predictions of that target alone. */
export function predictEachTarget(
  request: Pick<ForecastRequest, 'targets' | 'horizons'>,
  fitTarget: (target: string) => FittedModel,
): FittedModel {
  return predictTargetGroups(
    request,
    request.targets.map((target) => ({ targets: [target], fit: () => fitTarget(target) })),
  );
}
