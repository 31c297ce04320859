import type { Chart } from '../../../contract/chart.ts';
import type { Table } from '../../../contract/result.ts';
import type { Model } from '../../../econometrics/dsge/model/model.ts';
import { selectSystem } from '../../../econometrics/dsge/perturbation/decision-rules.ts';
import { computePrunedMoments } from '../../../econometrics/dsge/perturbation/moments.ts';
import { computePrunedMeans, removeUnitRoots } from '../../../econometrics/dsge/perturbation/stationary-system.ts';
import { computeDsgeImpulseResponses } from '../../../econometrics/dsge/solution/solve.ts';
import { formatEquationLabel } from '../../../econometrics/dsge/solution/steady-state-errors.ts';
import { getDeclarationLabel } from '../../../models/dsge/symbols.ts';
import { at } from '../../../numerics/linear-algebra/matrix.ts';
import { findMinIndex, maxAbsoluteValue, pickElements } from '../../../numerics/linear-algebra/vectors.ts';
import { range } from '../../../numerics/statistics.ts';
import { formatNumber } from '../../../presentation/numbers.ts';
import { formatList } from '../../../presentation/text.ts';
import type { AnalysisOutput } from '../../definition.ts';
import { convertNanToNull, zeroLine } from '../../dynamics/bands.ts';
import {
  buildRuleTable,
  buildWelfareTable,
  chooseWelfareDecimals,
  getRuleValues,
  getWelfareValues,
  listKinkWarnings,
  listRuleWarnings,
} from '../policy-tables.ts';
import { buildIgnoredStatementsSection } from '../tables.ts';
import type { ReportedQuantity } from '../variables-and-shocks.ts';
import type { PolicyComparison, SolvedPolicy } from './policies.ts';

export interface PolicySetup extends PolicyComparison {
  readonly model: Model;
  readonly variables: readonly ReportedQuantity[];
  readonly shocks: readonly number[];
  readonly periods: number;
}

/** Each array has an element for each reported variable. */
interface PolicyOutcome extends SolvedPolicy, Record<'steadyState' | 'mean' | 'sd', Float64Array> {
  /** By shock, by variable, by period. */
  readonly responses: readonly (readonly number[][])[];
}

const maxChartedShocks = 8;
const maxChartedVariables = 12;
const colours = { rule: 0, optimalRule: 1, discretion: 2, commitment: 3 };

function computeOutcome({ variables, shocks, periods }: PolicySetup, policy: SolvedPolicy): PolicyOutcome {
  const indices = variables.map(({ variable }) => variable);
  const system = removeUnitRoots(selectSystem(policy.rules, indices));
  const responses = computeDsgeImpulseResponses(policy.rules, periods);
  const rounding = 1e-12 * maxAbsoluteValue(responses[0].data);
  const extractPath = (variable: number, shock: number): number[] =>
    responses.map((response) => at(response, variable, shock)).map((y) => (Math.abs(y) < rounding ? 0 : y));
  return {
    ...policy,
    steadyState: pickElements(policy.rules.steadyState, indices),
    mean: computePrunedMeans(system),
    sd: computePrunedMoments({ ...system, second: undefined }, 0).sd.data,
    responses: shocks.map((shock) => indices.map((variable) => extractPath(variable, shock))),
  };
}

function buildOutcomeTables({ variables }: PolicySetup, outcomes: readonly PolicyOutcome[]): Table[] {
  const descriptions = [
    ['sd', 'policy-volatility', 'Standard deviations', 'At first order. A dash marks a unit root.'],
    ['mean', 'policy-means', 'Means', 'At second order. A dash marks a unit root.'],
  ] as const;
  return descriptions.map(([field, id, title, note]) => ({
    id,
    title,
    columns: [{ label: 'Variable' }, ...outcomes.map(({ label }) => ({ label, decimals: 4 }))],
    rows: variables.map(({ label }, i) => [label, ...outcomes.map((outcome) => convertNanToNull(outcome[field][i]))]),
    note,
  }));
}

function buildResponseCharts(setup: PolicySetup, outcomes: readonly PolicyOutcome[], position: number): Chart[] {
  const shock = setup.model.shocks[setup.shocks[position]].name;
  const charted = setup.variables.slice(0, maxChartedVariables);
  return charted.map(({ name, label }, i) => ({
    id: `policy-response/${shock}/${name}`,
    title: label,
    subtitle: `${name} after ${shock}`,
    // The legend of four policies leaves no room for the plot in a third of the width.
    size: 'half',
    x: { label: 'Period', integer: true },
    y: {},
    layers: [
      zeroLine,
      ...outcomes.map(({ key, label, responses }) => ({
        kind: 'line' as const,
        name: label,
        x: range(1, setup.periods),
        y: responses[position][i],
        colour: colours[key],
        dashed: key === 'rule',
      })),
    ],
  }));
}

function buildSummary({ policies, isLoss }: PolicySetup): string {
  const means = policies.map(({ welfare }) => welfare.meanObjective);
  const best = findMinIndex(means.map((value) => (isLoss ? value : -value)));
  if (best < 0) return 'The objective has a unit root, so it has no mean: compare the conditional values.';
  const decimals = chooseWelfareDecimals(policies.map(({ welfare }) => welfare));
  const formatMean = (i: number): string => formatNumber(convertNanToNull(means[i]), 'fixed', decimals);
  const others = policies.flatMap(({ label }, i) => (i === best ? [] : [`${formatMean(i)} (${label.toLowerCase()})`]));
  const noun = isLoss ? 'loss' : 'utility';
  return others.length === 0
    ? `${policies[best].label} gives a mean ${noun} of ${formatMean(best)} per period.`
    : `${policies[best].label} gives the ${isLoss ? 'lowest' : 'highest'} mean ${noun} per period, ${formatMean(best)}, against ${formatList(others)}.`;
}

export function buildPolicyResult(setup: PolicySetup): AnalysisOutput {
  const { model, variables, shocks, rule, isLoss, ruleEquations } = setup;
  const outcomes = setup.policies.map((policy) => computeOutcome(setup, policy));
  const keyByVariable = <Value>(values: ArrayLike<Value>): Record<string, Value> =>
    Object.fromEntries(variables.map(({ name }, i) => [name, values[i]]));
  const replaced = formatList(ruleEquations.map(({ location }) => formatEquationLabel(model, location)));
  return {
    summary: buildSummary(setup),
    values: {
      goal: isLoss ? 'minimise' : 'maximise',
      discount: outcomes[0].welfare.discount,
      ruleParameters: rule ? getRuleValues(model, rule) : null,
      policies: Object.fromEntries(
        outcomes.map(({ key, welfare, steadyState, mean, sd, responses }) => [
          key,
          {
            welfare: getWelfareValues(welfare),
            steadyState: keyByVariable(steadyState),
            mean: keyByVariable(Array.from(mean, convertNanToNull)),
            sd: keyByVariable(Array.from(sd, convertNanToNull)),
            irf: Object.fromEntries(shocks.map((shock, k) => [model.shocks[shock].name, keyByVariable(responses[k])])),
          },
        ]),
      ),
    },
    sections: [
      {
        title: 'Policies compared',
        text: replaced ? `Under discretion and commitment the planner replaces the rule in ${replaced}.` : undefined,
        items: [
          buildWelfareTable(outcomes, isLoss),
          ...(rule ? [buildRuleTable(model, rule, "the objective's unconditional mean")] : []),
          ...buildOutcomeTables(setup, outcomes),
        ],
      },
      ...shocks.slice(0, maxChartedShocks).map((shock, position) => ({
        title: `Responses: ${getDeclarationLabel(model.shocks[shock])}`,
        text:
          position === 0
            ? "First-order deviations from each policy's steady state after an impulse of one standard deviation in period 1."
            : undefined,
        items: buildResponseCharts(setup, outcomes, position),
      })),
      buildIgnoredStatementsSection(model),
    ],
    warnings: [...setup.warnings, ...listRuleWarnings(model, rule), ...listKinkWarnings(model)],
  };
}
