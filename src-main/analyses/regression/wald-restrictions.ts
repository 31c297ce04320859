/** Linear restrictions on coefficients, written as equations in the terms' names. */
import type { CoefficientInference } from '../../econometrics/regression/coefficient-inference.ts';
import { z } from 'zod';
import { option } from '../../contract/options.ts';
import { cholesky } from '../../numerics/linear-algebra/cholesky.ts';
import { crossProduct, fromRows, transpose } from '../../numerics/linear-algebra/matrix.ts';
import { addScaledVector } from '../../numerics/linear-algebra/vectors.ts';
import { formatList } from '../../presentation/text.ts';
import type { Expression, Name } from '../../series/formulas/syntax.ts';
import { catchAnalysisError } from '../catch-analysis-error.ts';
import { createInvalidOptionError } from '../option-errors.ts';
import type { ReportedTest } from './tables.ts';
import { parseExpression } from './terms.ts';

export const waldTestsOption = option(
  z.array(z.string().trim().min(1).max(2000)).max(50).default([]),
  'Wald tests',
  'Each is one or more linear equations separated by commas, such as x(-1) + x(-2) = 1, z = 0. A term stands for its coefficient, and c(1) for the first.',
);

/** Equal for two expressions that differ only in spacing, case or quotation marks. */
function getExpressionKey(expression: Expression): string {
  return JSON.stringify(expression, (key, value: unknown) =>
    key === 'at' || key === 'spelling' ? undefined : value,
  ).toLowerCase();
}

/** For each equation, the weights on the coefficients and then the constant of "left side − right side". */
function parseRestrictions(text: string, names: readonly string[], optionName: string): Float64Array[] {
  const fail = (cause: string): never => {
    const remedy = `Write linear equations in ${formatList(names, 8)}, or in c(1) to c(${names.length}).`;
    throw createInvalidOptionError(optionName, `The restriction "${text}" ${cause}.`, remedy);
  };
  const keys = names.map((name) =>
    catchAnalysisError(() => getExpressionKey(parseExpression({ text: name, option: optionName }))),
  );
  const createUnit = (index: number, value = 1): Float64Array => new Float64Array(names.length + 1).with(index, value);
  const getConstant = (weights: Float64Array): number | undefined =>
    weights.subarray(0, -1).some(Boolean) ? undefined : weights.at(-1);
  const scale = (weights: Float64Array, factor = fail('is not linear') as number): Float64Array =>
    weights.map((weight) => weight * factor);

  function findCoefficient({ name, arguments: list }: Name): number {
    const position =
      name.toLowerCase() === 'c' && list?.length === 1 && list[0].kind === 'number' ? list[0].value - 1 : undefined;
    const index = position ?? (list ? -1 : names.indexOf(name));
    return names[index] === undefined
      ? fail(`names ${name}${list ? '(…)' : ''}, which is not a term of the regression`)
      : index;
  }

  function evaluate(expression: Expression): Float64Array {
    const isExactName = expression.kind === 'name' && !expression.arguments && names.includes(expression.name);
    const index = isExactName ? -1 : keys.indexOf(getExpressionKey(expression));
    if (index >= 0) return createUnit(index);
    if (expression.kind === 'name') return createUnit(findCoefficient(expression));
    if (expression.kind === 'number') return createUnit(names.length, expression.value);
    if (expression.kind !== 'steps')
      return scale(evaluate(expression.operand), expression.kind === 'negative' ? -1 : undefined);
    return expression.steps.reduce((left, { operator, operand }) => {
      const right = evaluate(operand);
      const factor = getConstant(right);
      if (operator === '+' || operator === '-' || operator === '=')
        return addScaledVector(left, right, operator === '+' ? 1 : -1);
      if (operator === '*') return factor === undefined ? scale(right, getConstant(left)) : scale(left, factor);
      return scale(left, operator === '/' && factor ? 1 / factor : undefined);
    }, evaluate(expression.first));
  }

  const call = parseExpression({ text: `all(${text})`, option: optionName });
  const equations = (call.kind === 'name' && call.arguments) || fail('has unbalanced brackets');
  const restrictions = equations.map((equation) =>
    equation.kind === 'steps' && equation.steps.at(-1)?.operator === '='
      ? evaluate(equation)
      : fail('has a part without "="'),
  );
  const weights = fromRows(restrictions.map((each) => each.subarray(0, -1)));
  return cholesky(crossProduct(transpose(weights))) ? restrictions : fail('is redundant or contradicts itself');
}

export function runWaldTests(
  texts: readonly string[],
  names: readonly string[],
  inference: CoefficientInference,
): ReportedTest[] {
  return texts.map((text, i) => {
    const restrictions = parseRestrictions(text, names, `waldTests.${i}`);
    const weights = fromRows(restrictions.map((each) => each.subarray(0, -1)));
    const test = inference.testRestrictions(
      weights,
      Float64Array.from(restrictions, (each) => -each[names.length]),
    );
    return { id: text, title: 'Wald', nullHypothesis: text, test };
  });
}
