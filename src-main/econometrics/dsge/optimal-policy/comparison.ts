/** Solves one model under each policy regime, for the same objective. */
import type { Equation } from '../language/syntax.ts';
import type { Calibration } from '../model/calibration.ts';
import { compileEquations } from '../model/equations.ts';
import type { Model } from '../model/model.ts';
import type { Solution } from '../solution/solve.ts';
import type { Planner } from './planner.ts';
import { compileWelfare } from './welfare.ts';

export type PolicyObjective = Pick<Planner, 'objective' | 'discount'>;
export type WelfareEvaluator = ReturnType<typeof compileWelfare>;

function compileVariant(model: Model, planner: Planner, removed: readonly Equation[]): WelfareEvaluator {
  const { block, symbols } = model.compiled.source;
  const isKept = (equation: Equation): boolean => !removed.includes(equation);
  const compiled = compileEquations({ ...block, equations: block.equations.filter(isKept), planner }, symbols);
  if (!compiled.planner) throw new Error(`The regime "${planner.regime}" was compiled without its planner.`);
  return compileWelfare({ ...model, equations: model.equations.filter(isKept), compiled }, compiled.planner);
}

/** Welfare under the file's own policy: its rule, or the regime that it asks for. */
export function compileFilePolicy(model: Model, objective: PolicyObjective): WelfareEvaluator {
  const { block } = model.compiled.source;
  const planner = block.planner ?? { regime: 'rule', instruments: [], location: block.location };
  return compileVariant(model, { ...planner, ...objective }, []);
}

/**
 * Replaces the file's policy by another regime. The steady state is searched for from that of `reference`, at its
 * parameters, since the file's steady-state formulas hold only under its own policy.
 * @param ruleEquations The equations that the planner replaces.
 */
export function solveRegime(
  model: Model,
  regime: 'commitment' | 'discretion',
  objective: PolicyObjective,
  ruleEquations: readonly Equation[],
  reference: { readonly calibration: Calibration; readonly solution: Solution & { readonly parameters: Float64Array } },
): ReturnType<WelfareEvaluator> {
  const { variables, equations, compiled } = model;
  const { calibration, solution } = reference;
  // Only the number of instruments matters to either solver.
  const instruments = [...Array(variables.length - equations.length + ruleEquations.length).keys()];
  const planner = { ...objective, regime, instruments, location: compiled.source.block.location };
  const evaluate = compileVariant({ ...model, steadyStateBlock: undefined }, planner, ruleEquations);
  return evaluate({
    ...calibration,
    parameters: solution.parameters,
    approximation: {
      variables: new Map(solution.steadyState.subarray(0, variables.length).entries()),
      shocks: calibration.approximation?.shocks ?? new Map(),
      loglinear: false,
      unchecked: false,
    },
  });
}
