import { withContext } from '../../contract/errors.ts';
import { parsePeriod } from '../calendar.ts';
import { createConstantSeries, applyOperator, shiftSeries, type Calculation, type Series } from './arithmetic.ts';
import { formulaFunctions, acceptsArgumentCount, type Arguments, type FormulaFunction } from './functions.ts';
import { createFormulaError, type Expression, type Name, type Step } from './syntax.ts';

interface Operand extends Series {
  readonly levels?: readonly string[];
}

export interface FormulaScope extends Calculation {
  /** Undefined if no series has that name. */
  find(name: Name): Operand | undefined;
  /** Throws the error for a name that is neither a series nor a function. */
  throwUnknownName(name: Name): never;
}

/** The −1 of `x(-1)`; 0 without brackets; undefined if they hold anything but a whole number. */
function getLagOffset({ arguments: list }: Name): number | undefined {
  if (!list) return 0;
  return list.length === 1 && list[0].kind === 'number' && Number.isInteger(list[0].value) ? list[0].value : undefined;
}

/** Whether a name can stand for a series. If the data have one of that name, it then does, even one called `year`. */
export function canBeSeries(name: Name): boolean {
  return name.spelling !== 'function' && getLagOffset(name) !== undefined;
}

function resolveSeries(expression: Expression, scope: FormulaScope): Operand | undefined {
  if (expression.kind !== 'name' || !canBeSeries(expression)) return undefined;
  const found = scope.find(expression);
  return found && { ...found, ...shiftSeries(found, getLagOffset(expression) ?? 0) };
}

/** The text of a category or a date: a quoted name, or a number. */
function getLiteralText(expression: Expression): string | undefined {
  if (expression.kind === 'number') return String(expression.value);
  return expression.kind === 'name' && expression.spelling === 'quoted' ? expression.name : undefined;
}

function createArgumentReader(call: Name, { usage }: FormulaFunction, scope: FormulaScope): Arguments {
  const list = call.arguments ?? [];
  return {
    calculation: scope,
    getSeries: (index) => evaluateFormulaExpression(list[index], scope),
    getInteger(index, min, fallback = NaN) {
      const given = list.at(index);
      if (!given) return fallback;
      if (given.kind === 'number' && Number.isInteger(given.value) && given.value >= min) return given.value;
      throw createFormulaError(
        given.at,
        `Argument ${index + 1} of ${call.name} must be a whole number of at least ${min}.`,
        `The form is ${usage}.`,
      );
    },
    getPositiveNumber(index) {
      const given = list.at(index);
      if (!given) return undefined;
      if (given.kind === 'number' && given.value > 0) return given.value;
      throw createFormulaError(
        given.at,
        `Argument ${index + 1} of ${call.name} must be a positive number.`,
        `The form is ${usage}.`,
      );
    },
    getPeriod(index) {
      const text = getLiteralText(list[index]);
      if (text === undefined)
        throw createFormulaError(
          list[index].at,
          `Argument ${index + 1} of ${call.name} must be a date.`,
          `The form is ${usage}.`,
        );
      return withContext({ place: list[index].at }, () => parsePeriod(text, scope.frequency));
    },
  };
}

function evaluateName(name: Name, scope: FormulaScope): Series {
  const series = resolveSeries(name, scope);
  if (series?.levels) {
    const remedy = `Compare it with a category, like "${name.name}" = "${series.levels[0]}".`;
    throw createFormulaError(name.at, `"${name.name}" is categorical, not a number.`, remedy, 'not-numeric');
  }
  if (series) return series;
  const called = name.spelling === 'quoted' ? undefined : formulaFunctions.get(name.name.toLowerCase());
  if (!called && name.spelling !== 'function' && scope.find(name)) {
    throw createFormulaError(name.at, 'A lag must be a whole number.', `Write it like ${name.name}(-1).`);
  }
  if (!called) return scope.throwUnknownName(name);
  if (!acceptsArgumentCount(called, name.arguments?.length ?? 0)) {
    const hint = called.usage === 'diff(x)' ? ' The change over four periods is x - x(-4).' : '';
    throw createFormulaError(
      name.at,
      `${name.name} was called with the wrong number of arguments (${name.arguments?.length ?? 0}).`,
      `The form is ${called.usage}.${hint}`,
    );
  }
  return withContext({ place: name.at }, () => called.compute(createArgumentReader(name, called, scope)));
}

/** `region = "North"`, if that is what the two sides are. */
function compareCategory(left: Expression, { operator, operand }: Step, scope: FormulaScope): Series | undefined {
  const category = operator === '=' || operator === '<>' ? getLiteralText(operand) : undefined;
  const column = category === undefined ? undefined : resolveSeries(left, scope);
  if (category === undefined || !column?.levels) return undefined;
  const code = column.levels.indexOf(category);
  if (code >= 0) return applyOperator(scope, operator, column, createConstantSeries(scope, code));
  const known = column.levels.slice(0, 12).join(', ');
  throw createFormulaError(operand.at, `"${category}" is not one of the categories.`, `They include: ${known}.`);
}

export function evaluateFormulaExpression(expression: Expression, scope: FormulaScope): Series {
  switch (expression.kind) {
    case 'number':
      return createConstantSeries(scope, expression.value);
    case 'name':
      return evaluateName(expression, scope);
    case 'negative':
      return applyOperator(
        scope,
        '-',
        createConstantSeries(scope, 0),
        evaluateFormulaExpression(expression.operand, scope),
      );
    case 'not':
      return applyOperator(
        scope,
        '=',
        createConstantSeries(scope, 0),
        evaluateFormulaExpression(expression.operand, scope),
      );
    case 'steps': {
      const { first, steps } = expression;
      const comparison = compareCategory(first, steps[0], scope);
      let result = comparison ?? evaluateFormulaExpression(first, scope);
      for (const { operator, operand } of steps.slice(comparison ? 1 : 0)) {
        result = applyOperator(scope, operator, result, evaluateFormulaExpression(operand, scope));
      }
      return result;
    }
  }
}
