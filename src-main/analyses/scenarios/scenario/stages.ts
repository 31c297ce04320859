/** The paths after each stage of a scenario: the model alone, with the conditions, and with the judgements. */
import type { Warning } from '../../../contract/result.ts';
import { suggestName } from '../../../contract/suggestions.ts';
import { checkEquilibria, countEquilibria } from '../../../econometrics/dsge/occbin/equilibrium-check.ts';
import { imposeConditions, type Plausibility } from '../../../econometrics/dynamics/scenario/conditions.ts';
import { computeDrawVariances, drawEnsemble, type Ensemble } from '../../../econometrics/dynamics/scenario/ensemble.ts';
import type { Random } from '../../../numerics/random/random.ts';
import { rejectExplosiveConditions } from '../../dynamics/forecast/explosive-conditions.ts';
import { createOptionError } from '../../option-errors.ts';
import { drawAnnouncedEnsemble } from './announcement.ts';
import { createConflictReporter } from './conflicts.ts';
import type { ScenarioData } from './data.ts';
import type { ScenarioFit } from './fit.ts';
import type { Scenario } from './inputs.ts';
import { applyJudgements } from './judgements.ts';

/** What the scenarios of one fit share. They use the same random numbers, so their differences have little noise. */
export interface Baseline {
  readonly data: ScenarioData;
  readonly fit: ScenarioFit;
  readonly unconstrained: Ensemble;
  /** The model's forecast, given all the data. */
  readonly ensemble: Ensemble;
  readonly random: Random;
  /** Whether standard deviations are computed in closed form where they can be. */
  readonly withVariances: boolean;
}

export interface ScenarioDiagnostics {
  /** Undefined without conditions. */
  readonly plausibility?: Plausibility;
  /** The effective sample size as a share of the paths; undefined without tilts. */
  readonly effectiveShare?: number;
  /** For paths that have no equilibrium under a bound. */
  readonly equilibriumWarnings?: readonly Warning[];
}

/** A stage that changes nothing is the same object as the stage before it. */
export interface ScenarioStages extends ScenarioDiagnostics {
  readonly conditioned: Ensemble;
  readonly final: Ensemble;
}

/** Long paths are fewer, so that a stage holds about `valueCount` numbers. */
const pathLimits = { valueCount: 3_000_000, min: 1000, max: 10_000 };

export function choosePathCount({ models: [{ mean, simulate }] }: ScenarioFit): number {
  const affordableCount = simulate ? 0 : Math.floor(pathLimits.valueCount / mean.length);
  return Math.min(pathLimits.max, Math.max(pathLimits.min, affordableCount));
}

export function drawBaseline(
  data: ScenarioData,
  fit: ScenarioFit,
  { pathCount, withVariances }: { pathCount: number; withVariances: boolean },
  random: Random,
): Baseline {
  const unconstrained = drawEnsemble(fit.models, pathCount, random.split('shocks'));
  const options = { report: createConflictReporter(data), withVariances };
  const { ensemble } = imposeConditions(unconstrained, fit.observations, options, random.split('ranges'));
  return { data, fit, unconstrained, ensemble, random, withVariances };
}

/** @throws {AnalysisError} If the model has no shock of one of the names. */
function findShockIndices(
  { description: { shockNames } }: ScenarioFit,
  { shocks, optionPrefix }: Scenario,
): number[] | undefined {
  return shocks?.map((name) => {
    if (shockNames.includes(name)) return shockNames.indexOf(name);
    throw createOptionError(
      `${optionPrefix}shocks`,
      'no-such-shock',
      `The model has no shock "${name}".`,
      suggestName(name, shockNames),
    );
  });
}

function createVarianceCheck(
  { data, fit }: Baseline,
  { optionPrefix }: Scenario,
): (conditioned: readonly Float64Array[]) => void {
  const [baseline, names] = [fit.models.map(({ variances }) => variances), data.series.map(({ name }) => name)];
  return (conditioned) => rejectExplosiveConditions({ baseline, conditioned }, names, `${optionPrefix}shocks`);
}

/** @throws {AnalysisError} If the conditions cannot be met, or leave too many paths without an equilibrium. */
export function projectScenario(baseline: Baseline, scenario: Scenario): ScenarioStages {
  const { data, fit, withVariances } = baseline;
  const shocks = findShockIndices(fit, scenario);
  const conditions = [
    ...fit.observations,
    ...scenario.conditions.map((condition) => (condition.source === 'user' ? { ...condition, shocks } : condition)),
  ];
  // With every shock allowed, conditions can only reduce a variance.
  const checkVariances = shocks && fit.models.length > 1 ? createVarianceCheck(baseline, scenario) : undefined;
  const options = { report: createConflictReporter(data, scenario.shocks), withVariances, checkVariances };
  const announcement = scenario.isAnnounced
    ? drawAnnouncedEnsemble(baseline, scenario, shocks, baseline.random.split('shocks'))
    : undefined;
  if (announcement) checkVariances?.(computeDrawVariances(announcement.ensemble));
  const surprises = conditions.filter(({ source }) => !announcement || source !== 'user');
  const { ensemble: conditioned, plausibility } =
    scenario.conditions.length > 0
      ? imposeConditions(
          announcement?.ensemble ?? baseline.unconstrained,
          surprises,
          options,
          baseline.random.split('ranges'),
        )
      : { ensemble: baseline.ensemble, plausibility: undefined };
  const { ensemble: final, effectiveShare } = applyJudgements(data, conditioned, conditions, scenario.judgements);
  // The fit has checked the baseline. Of the later stages, the one with more failures is judged.
  const counts = [conditioned, final]
    .filter(({ simulations }) => simulations !== baseline.ensemble.simulations)
    .map(({ simulations = [] }) => countEquilibria(simulations))
    .sort((a, b) => b.failureCount - a.failureCount);
  return {
    conditioned,
    final,
    plausibility: announcement?.plausibility ?? plausibility,
    effectiveShare,
    equilibriumWarnings: checkEquilibria(counts.slice(0, 1)),
  };
}
