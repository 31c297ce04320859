/** The moments that the file asks for: simulated or theoretical, and filtered or not. */
import { AnalysisError } from '../../../contract/errors.ts';
import type { Warning } from '../../../contract/result.ts';
import type { Model } from '../../../econometrics/dsge/model/model.ts';
import { selectSystem, type DecisionRules } from '../../../econometrics/dsge/perturbation/decision-rules.ts';
import { canComputeThirdOrderMoments, computePrunedMoments } from '../../../econometrics/dsge/perturbation/moments.ts';
import {
  createPrunedModel,
  describePrunedInstability,
  hasExplosiveRoot,
} from '../../../econometrics/dsge/perturbation/pruned-model.ts';
import { computePrunedMeans, removeUnitRoots } from '../../../econometrics/dsge/perturbation/stationary-system.ts';
import { convertToStateSpace, type Solution } from '../../../econometrics/dsge/solution/solve.ts';
import { computeFilteredMoments } from '../../../econometrics/dynamics/filtered-moments.ts';
import { simulateNonlinearPath } from '../../../econometrics/dynamics/nonlinear.ts';
import {
  computePathMoments,
  type SampleFilter,
  type SampleMoments,
} from '../../../econometrics/dynamics/sample-moments.ts';
import { drawNormalRows } from '../../../econometrics/dynamics/simulation.ts';
import { selectVariables } from '../../../econometrics/state-space/model.ts';
import { sliceRows } from '../../../numerics/linear-algebra/matrix.ts';
import { countMonomials } from '../../../numerics/polynomials/monomials.ts';
import type { Random } from '../../../numerics/random/random.ts';
import { semidefiniteRoot } from '../../../numerics/state-space/smoother.ts';

export type SolutionMoments = Omit<SampleMoments, 'skewness' | 'kurtosis'> &
  Partial<SampleMoments> & {
    readonly method: 'simulated' | 'theoretical';
    /** How they were computed, in sentences. */
    readonly description: string;
  };

type Rules = DecisionRules & Solution;

export const lagCount = 5;
const maxTheoreticalStates = 150;
/** The band-pass filter loses 24 periods, and the autocorrelations need some more. */
const minSimulatedPeriods = 40;
const simulationLimits = { values: 3e7, operations: 2e11 };

const createWarning = (code: string, message: string): Warning => ({ code, message });

function describeFilter(filter: SampleFilter): string {
  if (filter.kind === 'band-pass') return `bandpass_filter=[${filter.minPeriod} ${filter.maxPeriod}]`;
  return `${filter.kind === 'one-sided' ? 'one_sided_' : ''}hp_filter=${filter.lambda}`;
}

/** @throws {AnalysisError} If the file's `periods` would take too much memory or time. */
export function checkSimulationSize({ simulation }: Model, rules: Rules, variableCount: number): void {
  const { linear, states, order, shockCovariance } = rules;
  const maxPeriods = Math.floor(
    Math.min(
      simulationLimits.values / (variableCount + shockCovariance.rows + 5),
      simulationLimits.operations / ((states.length + variableCount) * countMonomials(linear.columns, order)),
    ),
  );
  if (simulation.periods <= maxPeriods) return;
  throw new AnalysisError({
    code: 'limit-exceeded',
    message: `The option periods=${simulation.periods} of stoch_simul exceeds the limit of ${maxPeriods} for this model at order ${order}.`,
    remedy: 'Simulate fewer periods, or remove the option to get theoretical moments.',
    place: simulation.location,
  });
}

function simulateMoments(
  { simulation }: Model,
  rules: Rules,
  variables: readonly number[],
  random: Random,
): SolutionMoments {
  const { periods, drop, momentFilter } = simulation;
  const shocks = drawNormalRows(semidefiniteRoot(rules.shockCovariance), periods, random);
  const path = simulateNonlinearPath(createPrunedModel(rules, variables), shocks);
  return {
    ...computePathMoments(sliceRows(path, drop), lagCount, momentFilter),
    method: 'simulated',
    description:
      `From a simulation of ${periods} periods at order ${rules.order}, without the first ${drop}. Kurtosis is in excess of 3.` +
      (momentFilter ? ` All but the mean are of the variables filtered by ${describeFilter(momentFilter)}.` : ''),
  };
}

function computeTheoreticalMoments(
  { simulation: { momentFilter } }: Model,
  rules: Rules,
  variables: readonly number[],
): { moments: SolutionMoments; warnings: Warning[] } {
  const system = removeUnitRoots(selectSystem(rules, variables));
  const common = { mean: computePrunedMeans(system), method: 'theoretical' } as const;
  if (momentFilter && momentFilter.kind !== 'one-sided') {
    const filtered = computeFilteredMoments(
      selectVariables(convertToStateSpace(rules), variables),
      lagCount,
      momentFilter,
    );
    const description = `Theoretical. The mean is at order ${rules.order}; the rest are of the first-order solution filtered by ${describeFilter(momentFilter)}.`;
    return { moments: { ...filtered, ...common, description }, warnings: [] };
  }
  const isReduced = rules.order === 3 && !canComputeThirdOrderMoments(system);
  const order = isReduced ? 2 : rules.order;
  const description = `Theoretical, of the ${order > 1 ? 'pruned ' : ''}solution at order ${order}.`;
  const moments = {
    ...computePrunedMoments(isReduced ? { ...system, third: undefined } : system, lagCount),
    ...common,
    description,
  };
  const reducedMessage = `The moments are those of order 2: with ${system.stateCount} states, those of order 3 are given only by simulation. Add periods=… to stoch_simul.`;
  const oneSidedMessage =
    'The moments are not filtered: one_sided_hp_filter applies only to a simulation. Add periods=… to stoch_simul.';
  const warnings = [
    ...(isReduced ? [createWarning('moments-at-lower-order', reducedMessage)] : []),
    ...(momentFilter ? [createWarning('moments-not-filtered', oneSidedMessage)] : []),
  ];
  return { moments, warnings };
}

/** Without `moments` if there are none; a warning then says why. */
export function computeSolutionMoments(
  model: Model,
  rules: Rules,
  variables: readonly number[],
  random: Random,
): { moments?: SolutionMoments; warnings: Warning[] } {
  const { periods, drop } = model.simulation;
  const states = selectSystem({ ...rules, second: undefined, third: undefined }, []);
  if (hasExplosiveRoot(states)) {
    const message = `No moments are given, since every simulation is explosive. ${describePrunedInstability(states)}`;
    return { warnings: [createWarning('explosive-simulation', message)] };
  }
  if (periods >= drop + minSimulatedPeriods)
    return { moments: simulateMoments(model, rules, variables, random), warnings: [] };
  if (states.stateCount > maxTheoreticalStates) {
    const message = `No moments are given: theoretical ones are computed for up to ${maxTheoreticalStates} states, and the model has ${states.stateCount}. Add periods=… to stoch_simul, or use dsge-responses.`;
    return { warnings: [createWarning('moments-omitted', message)] };
  }
  const { moments, warnings } = computeTheoreticalMoments(model, rules, variables);
  const message = `The moments are theoretical: periods=${periods} leaves fewer than ${minSimulatedPeriods} periods after drop=${drop}.`;
  return { moments, warnings: periods > 0 ? [...warnings, createWarning('simulation-too-short', message)] : warnings };
}
