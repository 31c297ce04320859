/** The complementarity conditions that `mcp` tags declare. */
import { Lexer } from '../language/lexer.ts';
import { parseExpression } from '../language/parse-expression.ts';
import { createInvalidModelError, type SourceLocation } from '../language/syntax.ts';
import { Graph } from '../model/graph.ts';
import { lowerExpression } from '../model/lower.ts';
import type { Model } from '../model/model.ts';

/**
 * The equation holds unless the variable is at its bound. There the residual (left-hand side minus right-hand side)
 * may be positive at a lower bound and negative at an upper one.
 */
export interface Complementarity {
  readonly equation: number;
  readonly variable: number;
  readonly bound: number;
  /** 1 for a lower bound, −1 for an upper one. */
  readonly sign: 1 | -1;
  readonly text: string;
  readonly location: SourceLocation;
}

function evaluateBound(model: Model, parameters: Float64Array, text: string, location: SourceLocation): number {
  const names = model.parameters.map(({ name }) => name);
  const [graph, lexer] = [new Graph(), new Lexer({ text, origins: [{ offset: 0, location }] })];
  const expression = parseExpression(lexer, (name) => names.includes(name));
  const node = lowerExpression(graph, expression, {
    resolveSymbol: ({ name }) => graph.addConstant(parameters[names.indexOf(name)] ?? NaN),
  });
  return (lexer.peek().kind === 'end' ? graph.getConstantValue(node) : undefined) ?? NaN;
}

/** @throws {AnalysisError} If a tag is not an inequality between a variable and a constant. */
export function readComplementarity(model: Model, parameters: Float64Array): Complementarity[] {
  return model.equations.flatMap(({ tags, location: equationLocation }) =>
    tags
      .filter(({ name }) => name === 'mcp')
      .map(({ value: text = '', location }): Complementarity => {
        const [, name, operator, boundText] = /^\s*(\w+)\s*([<>])=?(.+)$/s.exec(text) ?? [];
        const variable = model.variables.findIndex((each) => each.name === name);
        const bound = variable < 0 ? NaN : evaluateBound(model, parameters, boundText, location);
        if (Number.isNaN(bound))
          throw createInvalidModelError(
            location,
            `The tag mcp='${text}' must compare an endogenous variable with a number or an expression of parameters.`,
            "Write, for example, mcp='r > 0'.",
          );
        const equation = model.compiled.locations.indexOf(equationLocation);
        return { equation, variable, bound, sign: operator === '>' ? 1 : -1, text, location };
      }),
  );
}
