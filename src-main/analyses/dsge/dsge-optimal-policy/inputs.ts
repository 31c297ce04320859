/** The objective, the rule's equations and its coefficients, from the options or else from the file. */
import { AnalysisError } from '../../../contract/errors.ts';
import { suggestName } from '../../../contract/suggestions.ts';
import { Lexer } from '../../../econometrics/dsge/language/lexer.ts';
import { parseExpression } from '../../../econometrics/dsge/language/parse-expression.ts';
import type { BinaryOperator, Equation, Expression } from '../../../econometrics/dsge/language/syntax.ts';
import type { Model } from '../../../econometrics/dsge/model/model.ts';
import type { PolicyObjective } from '../../../econometrics/dsge/optimal-policy/comparison.ts';
import type { RuleParameter } from '../../../econometrics/dsge/optimal-policy/statements.ts';
import type { PolicyOptions } from './options.ts';

const getEquationName = ({ tags }: Equation): string | undefined => tags.find(({ name }) => name === 'name')?.value;

function createOptionError(option: keyof PolicyOptions, code: string, message: string, remedy: string): AnalysisError {
  return new AnalysisError({ code, message, remedy, place: { option } });
}

function parseObjective({ compiled }: Model, text: string): Expression {
  const { block, symbols } = compiled.source;
  const lexer = new Lexer(text, 'the option objective');
  const objective = parseExpression(
    lexer,
    (name) => symbols.has(name) || block.locals.some((local) => local.name === name),
  );
  lexer.accept(';');
  if (lexer.peek().kind !== 'end') throw lexer.createUnexpectedTokenError('an operator or the end of the objective');
  return objective;
}

/** Σ weight · (a − ā)(b − b̄), whose mean is the loss that `osr` minimises. */
function buildWeightedLoss({ policy, variables, compiled }: Model, steadyState: Float64Array): Expression {
  const { location } = compiled.source.block;
  const buildNumber = (value: number): Expression => ({ kind: 'number', value, location });
  const combine = (operator: BinaryOperator, left: Expression, right: Expression): Expression => ({
    kind: 'binary',
    operator,
    left,
    right,
    location,
  });
  const buildDeviation = (index: number): Expression =>
    combine('-', { kind: 'symbol', name: variables[index].name, shift: 0, location }, buildNumber(steadyState[index]));
  return policy.weights
    .map(({ first, second, weight }) =>
      combine('*', buildNumber(weight), combine('*', buildDeviation(first), buildDeviation(second))),
    )
    .reduce((total, term) => combine('+', total, term));
}

/** @param steadyState Under the file's own policy. */
export function readObjective(model: Model, options: PolicyOptions, steadyState: Float64Array): PolicyObjective {
  const { policy, parameters, compiled } = model;
  const { location } = compiled.source.block;
  const objective =
    options.objective === undefined
      ? (policy.objective ?? (policy.weights.length > 0 ? buildWeightedLoss(model, steadyState) : undefined))
      : parseObjective(model, options.objective);
  if (!objective)
    throw createOptionError(
      'objective',
      'no-objective',
      'There is no objective: the option objective is not set, and the file has neither planner_objective nor optim_weights.',
      'Give the loss or utility of one period, such as pi^2 + 0.25*x^2.',
    );
  if (options.discount !== undefined)
    return { objective, discount: { kind: 'number', value: options.discount, location } };
  const beta = parameters.find(({ name }) => /^bet(t?a)?$/i.test(name));
  const fallback: Expression = beta
    ? { kind: 'symbol', name: beta.name, shift: 0, location }
    : { kind: 'number', value: 1, location };
  return { objective, discount: policy.discount ?? compiled.source.block.planner?.discount ?? fallback };
}

export function readRuleParameters(model: Model, options: PolicyOptions): readonly RuleParameter[] {
  const names = model.parameters.map(({ name }) => name);
  const chosen = options.ruleParameters?.map(({ name, lower = -Infinity, upper = Infinity }, i, all) => {
    const index = names.indexOf(name);
    if (index < 0)
      throw createOptionError(
        'ruleParameters',
        'no-such-parameter',
        `The model has no parameter "${name}".`,
        suggestName(name, names),
      );
    if (lower < upper && all.findIndex((other) => other.name === name) === i) return { index, lower, upper };
    const message = `"${name}" must be listed once, with its lower bound (${lower}) below its upper bound (${upper}).`;
    throw createOptionError('ruleParameters', 'bad-option', message, 'Correct the entry.');
  });
  const unused = chosen?.find(
    ({ index }) => !model.compiled.tape.inputs.some((input) => input.kind === 'parameter' && input.index === index),
  );
  if (!unused) return chosen ?? model.policy.ruleParameters;
  const message = `The parameter "${names[unused.index]}" appears in no equation, so it cannot be optimised.`;
  throw createOptionError('ruleParameters', 'bad-option', message, 'Choose a coefficient of the policy rule.');
}

/** The equations that the planner replaces; none if the file already omits them. */
export function readRuleEquations(
  model: Model,
  options: PolicyOptions,
  ruleParameters: readonly RuleParameter[],
): Equation[] {
  const { equations, compiled } = model;
  if (compiled.planner) {
    if (!options.ruleEquations && !options.ruleParameters?.length) return [];
    const option = options.ruleEquations ? 'ruleEquations' : 'ruleParameters';
    const message = `The option ${option} requires a file with a policy rule; this one asks for ${compiled.planner.regime}.`;
    throw createOptionError(
      option,
      'bad-option',
      message,
      'Remove the option, or give the file a rule in place of its policy command.',
    );
  }
  if (options.ruleEquations) {
    const chosen = options.ruleEquations.map((key) => {
      const found =
        equations.find((equation) => getEquationName(equation) === key) ??
        (/^\d+$/.test(key) ? equations[Number(key) - 1] : undefined);
      if (found) return found;
      const names = equations.map((equation, i) => getEquationName(equation) ?? String(i + 1));
      throw createOptionError(
        'ruleEquations',
        'no-such-equation',
        `The model has no equation "${key}".`,
        suggestName(key, names),
      );
    });
    return [...new Set(chosen)];
  }
  const { graph, residuals } = compiled;
  const coefficients = ruleParameters.map(({ index }) => graph.addInput('parameter', index));
  const withCoefficients = equations.filter((_, i) =>
    graph.listDependencies([residuals[i]]).some((node) => coefficients.includes(node)),
  );
  const found =
    withCoefficients.length > 0
      ? withCoefficients
      : equations.filter((equation) => /\b(rule|taylor)\b/i.test(getEquationName(equation) ?? ''));
  if (found.length > 0) return found;
  throw createOptionError(
    'ruleEquations',
    'no-policy-rule',
    `None of the model's ${equations.length} equations is identified as the policy rule that the planner replaces.`,
    'Give its name tag or its number as the option ruleEquations.',
  );
}
