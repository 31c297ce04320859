/** Solves the model under each policy. */
import { AnalysisError } from '../../../contract/errors.ts';
import type { Warning } from '../../../contract/result.ts';
import { completeCalibration } from '../../../econometrics/dsge/estimation/completed-calibration.ts';
import type { Equation } from '../../../econometrics/dsge/language/syntax.ts';
import { disableLoglinear, type Calibration } from '../../../econometrics/dsge/model/calibration.ts';
import type { Model } from '../../../econometrics/dsge/model/model.ts';
import {
  compileFilePolicy,
  solveRegime,
  type WelfareEvaluator,
} from '../../../econometrics/dsge/optimal-policy/comparison.ts';
import { optimiseRule, type OptimalRule } from '../../../econometrics/dsge/optimal-policy/simple-rule.ts';
import { solveModel } from '../../../econometrics/dsge/solution/solve.ts';
import { readObjective, readRuleEquations, readRuleParameters } from './inputs.ts';
import type { PolicyOptions } from './options.ts';

const labels = {
  rule: "The file's rule",
  optimalRule: 'Optimal simple rule',
  discretion: 'Discretion',
  commitment: 'Commitment',
};

export interface SolvedPolicy extends ReturnType<WelfareEvaluator> {
  readonly key: keyof typeof labels;
  readonly label: string;
}

export interface PolicyComparison {
  readonly policies: readonly SolvedPolicy[];
  readonly isLoss: boolean;
  readonly ruleEquations: readonly Equation[];
  readonly rule?: OptimalRule;
  /** One for each policy that could not be solved. */
  readonly warnings: readonly Warning[];
}

/** @throws {AnalysisError} If the options are invalid, or the model cannot be solved under the file's own policy. */
export function comparePolicies(model: Model, options: PolicyOptions): PolicyComparison {
  const calibration = disableLoglinear(completeCalibration(model).calibration);
  const ruleParameters = readRuleParameters(model, options);
  const ruleEquations = readRuleEquations(model, options, ruleParameters);
  const solution = solveModel(model, calibration);
  const objective = readObjective(model, options, solution.steadyState);
  const evaluateFilePolicy = compileFilePolicy(model, objective);
  const own = evaluateFilePolicy(calibration);
  const { discount, steadyObjective } = own.welfare;
  if (!(discount > 0 && discount <= 1) || !Number.isFinite(steadyObjective))
    throw new AnalysisError({
      code: 'bad-objective',
      message: `The objective must be finite at the steady state, and the discount factor above 0 and at most 1; they are ${steadyObjective} and ${discount}.`,
      remedy: 'Correct the option objective or discount.',
      place: { option: Number.isFinite(steadyObjective) ? 'discount' : 'objective' },
    });
  const isLoss = options.goal === 'auto' ? own.welfare.isLoss : options.goal === 'minimise';
  const fileRegime = model.compiled.planner?.regime ?? 'rule';
  const [policies, warnings]: [SolvedPolicy[], Warning[]] = [[], []];
  const addPolicy = (key: SolvedPolicy['key'], solve: () => ReturnType<WelfareEvaluator>): void => {
    try {
      policies.push({ key, label: labels[key], ...solve() });
    } catch (error) {
      if (!(error instanceof AnalysisError)) throw error;
      warnings.push({ code: 'policy-not-solved', message: `${labels[key]} is left out. ${error.message}` });
    }
  };

  let rule: OptimalRule | undefined;
  if (fileRegime === 'rule') addPolicy('rule', () => own);
  if (fileRegime === 'rule' && ruleParameters.length > 0)
    addPolicy('optimalRule', () => {
      const computeLoss = (trial: Calibration): number =>
        (isLoss ? 1 : -1) * (evaluateFilePolicy(trial).welfare.meanObjective - steadyObjective);
      rule = optimiseRule(model, calibration, ruleParameters, computeLoss);
      return evaluateFilePolicy(rule.calibration);
    });
  for (const regime of ['discretion', 'commitment'] as const)
    addPolicy(regime, () =>
      regime === fileRegime ? own : solveRegime(model, regime, objective, ruleEquations, { calibration, solution }),
    );
  return { policies, isLoss, ruleEquations, rule, warnings };
}
