/** The syntax tree of a model file: expressions and statements, each with its source location. */
import { AnalysisError } from '../../../contract/errors.ts';

export interface SourceLocation {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

export interface Name {
  readonly name: string;
  readonly location: SourceLocation;
}

export type BinaryOperator = '+' | '-' | '*' | '/' | '^' | '<' | '>' | '<=' | '>=' | '==' | '!=';

export type Expression = { readonly location: SourceLocation } & (
  | { readonly kind: 'number'; readonly value: number }
  /** `shift` is the lead, or minus the lag. */
  | { readonly kind: 'symbol'; readonly name: string; readonly shift: number }
  | { readonly kind: 'negation'; readonly operand: Expression }
  | {
      readonly kind: 'binary';
      readonly operator: BinaryOperator;
      readonly left: Expression;
      readonly right: Expression;
    }
  /** A built-in function's `name` is in lower case. `output` selects one of the values of `[a, b] = f(…)`. */
  | {
      readonly kind: 'call';
      readonly name: string;
      readonly operands: readonly Expression[];
      readonly output?: { readonly index: number; readonly count: number };
    }
);

export type SymbolKind = 'variable' | 'shock' | 'parameter';

export interface Declaration extends Name {
  readonly tex?: string;
  readonly longName?: string;
}

export interface Assignment extends Name {
  readonly value: Expression;
}

/** One MATLAB statement, without its comments. */
export interface MatlabCode {
  readonly code: string;
  readonly location: SourceLocation;
}

/** A trend's growth factor, or a variable's deflator. A logarithmic one adds where the other multiplies. */
export interface Trend {
  readonly expression: Expression;
  readonly logarithmic: boolean;
}

export interface Equation {
  readonly left: Expression;
  /** Zero if there is none. */
  readonly right?: Expression;
  readonly tags: readonly Option[];
  readonly location: SourceLocation;
}

/** An option of a command or a tag of an equation. `name` is in lower case; `value` is its text, without quotes. */
export interface Option extends Name {
  readonly value?: string;
  /** In place of `value`, for `planner_discount`. */
  readonly expression?: Expression;
}

export interface ShockEntry {
  readonly kind: 'variance' | 'stderr' | 'covariance' | 'correlation';
  readonly names: readonly Name[];
  readonly value: Expression;
}

/** A line of `optim_weights`: one variable for a variance, or two for a covariance. */
export interface WeightEntry {
  readonly names: readonly Name[];
  readonly value: Expression;
}

/** `var shock; periods 86:87, 90; scales 0.5, 2;` in `heteroskedastic_shocks`. */
export interface HeteroskedasticEntry {
  readonly shock: Name;
  readonly kind: 'scale' | 'value';
  readonly periods: readonly (readonly [first: number, last: number])[];
  readonly amounts: readonly Expression[];
}

/** `var shock; periods 1:3, 5; values 0.5, 2;` in `shocks` or `mshocks`. */
export interface ShockPathEntry {
  readonly shock: Name;
  readonly periods: readonly (readonly [first: number, last: number])[];
  readonly values: readonly Expression[];
}

/** A line of `histval`. Period 0 precedes the simulation. */
export interface HistoryEntry extends Assignment {
  readonly period: number;
}

/** A line of `homotopy_setup`. `value` is the end value. */
export interface HomotopyEntry extends Assignment {
  readonly start?: Expression;
}

/** A line of `occbin_constraints`. */
export type ConstraintClause = { readonly location: SourceLocation } & (
  | { readonly kind: 'name'; readonly name: string }
  | { readonly kind: 'bind' | 'relax' | 'error_bind' | 'error_relax'; readonly expression: Expression }
);

/** A line of `estimated_params`, `estimated_params_init` or `estimated_params_bounds`. An empty field is undefined. */
export interface EstimatedLine {
  readonly kind: 'parameter' | 'stderr' | 'corr';
  readonly names: readonly Name[];
  /** The fields before the prior's shape. */
  readonly fields: readonly (Expression | undefined)[];
  readonly prior?: { readonly shape: Name; readonly fields: readonly (Expression | undefined)[] };
}

/** How a statement that is not interpreted is handled. The last kind affects estimation, but not the solution. */
export type StatementHandling = 'ignored' | 'rejected' | 'rejected-in-estimation';

export type StatementBody =
  | {
      readonly kind: 'declaration';
      readonly of: SymbolKind;
      readonly symbols: readonly Declaration[];
      readonly deflator?: Trend;
    }
  | { readonly kind: 'varexo_det' | 'model_local_variable'; readonly symbols: readonly Declaration[] }
  | { readonly kind: 'trend_var'; readonly symbols: readonly Declaration[]; readonly growth: Trend }
  | {
      readonly kind: 'initval' | 'endval' | 'steady_state_model';
      readonly options: readonly Option[];
      readonly assignments: readonly Assignment[];
    }
  | {
      readonly kind: 'observation_trends';
      readonly options: readonly Option[];
      readonly entries: readonly Assignment[];
    }
  | { readonly kind: 'matlab'; readonly code: string }
  | { readonly kind: 'unread'; readonly name: string; readonly treatment: StatementHandling }
  | { readonly kind: 'assignment'; readonly assignment: Assignment }
  | {
      readonly kind: 'model';
      readonly options: readonly Option[];
      readonly locals: readonly Assignment[];
      readonly equations: readonly Equation[];
    }
  | {
      readonly kind: 'shocks' | 'mshocks';
      readonly options: readonly Option[];
      readonly settings: readonly ShockEntry[];
      readonly paths: readonly ShockPathEntry[];
    }
  | { readonly kind: 'histval'; readonly options: readonly Option[]; readonly entries: readonly HistoryEntry[] }
  | { readonly kind: 'homotopy_setup'; readonly options: readonly Option[]; readonly entries: readonly HomotopyEntry[] }
  | {
      readonly kind: 'occbin_constraints';
      readonly options: readonly Option[];
      readonly clauses: readonly ConstraintClause[];
    }
  | {
      readonly kind:
        'estimated_params' | 'estimated_params_init' | 'estimated_params_bounds' | 'estimated_params_remove';
      readonly options: readonly Option[];
      readonly lines: readonly EstimatedLine[];
    }
  | {
      readonly kind: 'heteroskedastic_shocks';
      readonly options: readonly Option[];
      readonly entries: readonly HeteroskedasticEntry[];
    }
  | { readonly kind: 'planner_objective'; readonly objective: Expression }
  | { readonly kind: 'optim_weights'; readonly options: readonly Option[]; readonly entries: readonly WeightEntry[] }
  | {
      readonly kind: 'osr_params_bounds';
      readonly options: readonly Option[];
      readonly lines: readonly EstimatedLine[];
    }
  | Command;

/** `name(options) symbols;` */
export interface Command {
  readonly kind: 'command';
  readonly name: string;
  readonly options: readonly Option[];
  readonly symbols: readonly Name[];
}

export type Statement = StatementBody & { readonly location: SourceLocation };

export function createModelSyntaxError(location: SourceLocation, message: string, remedy: string): AnalysisError {
  return new AnalysisError({ code: 'model-syntax', message, remedy, place: location });
}

/** For a file that is syntactically valid but semantically invalid. */
export function createInvalidModelError(location: SourceLocation, message: string, remedy: string): AnalysisError {
  return new AnalysisError({ code: 'bad-model', message, remedy, place: location });
}

/** For what Dynare accepts and Hindcast does not: ignoring it could change the numbers. */
export function createUnsupportedFeatureError(
  location: SourceLocation,
  feature: string,
  remedy = 'Rewrite the file without it.',
): AnalysisError {
  return new AnalysisError({
    code: 'unsupported-model-feature',
    message: `Hindcast does not support ${feature}.`,
    remedy,
    place: location,
  });
}
