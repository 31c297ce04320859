/** What a formula for a derived series is made of. docs/working-with-data.md describes the language. */
import { AnalysisError } from '../../contract/errors.ts';

/** Both count from 1. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

export type Operator = 'or' | 'and' | '=' | '<>' | '<' | '<=' | '>' | '>=' | '+' | '-' | '*' | '/' | '^';

export interface Name {
  readonly kind: 'name';
  readonly at: Position;
  readonly name: string;
  readonly dataset?: string;
  /** A quoted name is never a function, and one with `@` is never a series. */
  readonly spelling: 'plain' | 'quoted' | 'function';
  /** What follows in brackets: a function's arguments, or a series' lag. */
  readonly arguments?: readonly Expression[];
}

export interface Step {
  readonly at: Position;
  readonly operator: Operator;
  readonly operand: Expression;
}

export type Expression =
  | Name
  | { readonly kind: 'number'; readonly at: Position; readonly value: number }
  | { readonly kind: 'negative' | 'not'; readonly at: Position; readonly operand: Expression }
  /** Each step acts on the outcome of those before it, so a long sum is flat and not deep. */
  | { readonly kind: 'steps'; readonly at: Position; readonly first: Expression; readonly steps: readonly Step[] };

export interface Formula {
  readonly name: string;
  readonly at: Position;
  readonly expression: Expression;
  /** The right-hand side as it was typed. */
  readonly text: string;
}

export function createFormulaError(at: Position, message: string, remedy: string, code = 'bad-formula'): AnalysisError {
  return new AnalysisError({ code, message, remedy, place: at });
}

/** The names in an expression, of series and functions alike. */
export function listFormulaNames(expression: Expression): Name[] {
  switch (expression.kind) {
    case 'number':
      return [];
    case 'name':
      return [expression, ...(expression.arguments ?? []).flatMap(listFormulaNames)];
    case 'steps':
      return [expression.first, ...expression.steps.map((step) => step.operand)].flatMap(listFormulaNames);
    default:
      return listFormulaNames(expression.operand);
  }
}
