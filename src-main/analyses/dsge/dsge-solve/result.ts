import type { Model } from '../../../econometrics/dsge/model/model.ts';
import { createPrunedModel } from '../../../econometrics/dsge/perturbation/pruned-model.ts';
import type { solvePerturbation } from '../../../econometrics/dsge/perturbation/solve.ts';
import { findStochasticSteadyState } from '../../../econometrics/dynamics/nonlinear.ts';
import { getDeclarationLabel } from '../../../models/dsge/symbols.ts';
import { at, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import type { Random } from '../../../numerics/random/random.ts';
import { range } from '../../../numerics/statistics.ts';
import { formatCount } from '../../../presentation/text.ts';
import type { AnalysisOutput } from '../../definition.ts';
import { convertNanToNull } from '../../dynamics/bands.ts';
import { listKinkWarnings } from '../policy-tables.ts';
import { buildIgnoredStatementsSection } from '../tables.ts';
import type { ReportedQuantity } from '../variables-and-shocks.ts';
import { buildSolutionResponseCharts } from './charts.ts';
import { buildDecisionRuleTable, nameDecisionRules } from './decision-rules.ts';
import { buildSolutionMomentTables, getMomentValues } from './moment-tables.ts';
import { computeSolutionMoments } from './moments.ts';
import type { FilePolicy } from './policy.ts';
import { createResponsePathReader } from './response-paths.ts';
import { buildDerivedParameterTables, buildRootsSection, buildSteadyStateTable } from './tables.ts';
import { listSolutionWarnings } from './warnings.ts';

export interface SolutionSetup {
  readonly model: Model;
  /** The values that were taken from `estimated_params`. */
  readonly filled: readonly string[];
  readonly reported: readonly ReportedQuantity[];
  /** The option `order`. */
  readonly requestedOrder?: number;
  readonly rules: ReturnType<typeof solvePerturbation>;
  readonly responses: readonly Matrix[];
  readonly policy: FilePolicy;
}

const maxChartedShocks = 12;
const maxComputedRoots = 500;

function describeResponses({ model, rules }: SolutionSetup, activeCount: number): string {
  const isLoglinear = model.simulation.calibration.approximation?.loglinear;
  const definition =
    rules.order > 1
      ? `Generalised responses of the pruned solution at order ${rules.order}: the expected effect, from the ergodic distribution, of`
      : `Deviations${isLoglinear ? ' of the logarithms' : ''} from the steady state after`;
  const truncationNote =
    activeCount > maxChartedShocks ? ` The first ${maxChartedShocks} of ${activeCount} shocks are charted.` : '';
  return `${definition} an impulse of one standard deviation in period 1. Correlated shocks are made orthogonal in the order of their declaration.${truncationNote}`;
}

function summariseSolution({ model: { variables, shocks, compiled }, rules, policy }: SolutionSetup): string {
  const size = `${formatCount(variables.length, 'variable')} and ${formatCount(shocks.length, 'shock')}`;
  const stability =
    compiled.planner?.regime === 'discretion'
      ? `The model has a stable time-consistent solution. It has ${size}.`
      : `The model has exactly one stable solution. It has ${size}, with ${formatCount(compiled.led.length, 'unstable root')} for as many forward-looking variables.`;
  return stability + (rules.order > 1 ? ` It is solved at order ${rules.order}, with pruning.` : '') + policy.summary;
}

export function buildSolutionResult(setup: SolutionSetup, random: Random): AnalysisOutput {
  const { model, reported, rules, responses, policy } = setup;
  const { variables, shocks, compiled } = model;
  const indices = reported.map(({ variable }) => variable);
  const roots = compiled.lagged.length + compiled.led.length <= maxComputedRoots ? rules.computeRoots() : [];
  const active = range(0, shocks.length - 1).filter((j) => at(rules.shockCovariance, j, j) > 0);
  const keyByVariable = <Value>(value: (i: number) => Value): Record<string, Value> =>
    Object.fromEntries(variables.map(({ name }, i) => [name, value(i)]));
  const readResponsePath = createResponsePathReader(responses);
  const stochastic = rules.order > 1 ? findStochasticSteadyState(createPrunedModel(rules), shocks.length) : undefined;
  const decisionRules = nameDecisionRules(model, rules, indices);
  const { moments, warnings } = computeSolutionMoments(model, rules, indices, random);
  return {
    summary: summariseSolution(setup),
    values: {
      steadyState: keyByVariable((i) => rules.steadyState[i]),
      irf: Object.fromEntries(active.map((j) => [shocks[j].name, keyByVariable((i) => readResponsePath(i, j))])),
      order: rules.order,
      stochasticSteadyState: keyByVariable((i) => convertNanToNull((stochastic ?? rules.steadyState)[i])),
      decisionRules,
      moments: moments ? getMomentValues(moments, reported) : null,
      momentMethod: moments?.method ?? null,
      ...policy.values,
    },
    sections: [
      policy.section,
      ...active.slice(0, maxChartedShocks).map((j, position) => ({
        title: `Responses: ${getDeclarationLabel(shocks[j])}`,
        text: position === 0 ? describeResponses(setup, active.length) : undefined,
        items: buildSolutionResponseCharts(model, responses, j, indices),
      })),
      {
        title: 'Steady state',
        items: [
          buildSteadyStateTable(model, rules.steadyState, stochastic),
          ...buildDerivedParameterTables(model, rules.parameters),
        ],
      },
      { title: 'Moments', items: moments && active.length > 0 ? buildSolutionMomentTables(moments, reported) : [] },
      { title: 'Decision rules', items: [buildDecisionRuleTable(decisionRules, rules.order)] },
      buildRootsSection(model, roots),
      buildIgnoredStatementsSection(model),
    ],
    warnings: [
      ...listSolutionWarnings(model, setup.filled, roots, setup.requestedOrder),
      ...warnings,
      ...(active.length > 0 ? listKinkWarnings(model) : []),
      ...policy.warnings,
    ],
  };
}
