/** The syntax tree of MATLAB code. */
import type { AnalysisError } from '../../../contract/errors.ts';
import type { SourceLocation } from '../language/syntax.ts';

export type Accessor =
  | { readonly kind: 'parentheses' | 'braces'; readonly args: readonly Expression[] }
  | { readonly kind: 'field'; readonly name: Expression };

/** A variable or a function, with its subscripts, arguments and fields. */
export interface Reference {
  readonly kind: 'reference';
  readonly name: string;
  readonly accessors: readonly Accessor[];
}

export type Expression =
  | Reference
  | { readonly kind: 'literal'; readonly value: number | string }
  | { readonly kind: 'end' }
  | { readonly kind: 'unary'; readonly operator: string; readonly operand: Expression }
  | { readonly kind: 'binary'; readonly operator: string; readonly left: Expression; readonly right: Expression }
  /** Start, step and stop. */
  | { readonly kind: 'range'; readonly bounds: readonly Expression[] }
  | { readonly kind: 'matrix' | 'cell'; readonly rows: readonly (readonly Expression[])[] }
  | { readonly kind: 'handle'; readonly name: string }
  /** `names` are those that occur in the body, and `length` is its number of characters. */
  | {
      readonly kind: 'anonymous';
      readonly inputs: readonly string[];
      readonly names: readonly string[];
      readonly body: Expression;
      readonly length: number;
    }
  /** Text that could not be parsed, which is an error only if it is reached. */
  | { readonly kind: 'invalid'; readonly error: AnalysisError };

/** The position and size of a statement or clause. Code in `eval` or in the library has no location of its own. */
export interface Origin {
  readonly location?: SourceLocation;
  readonly code: string;
}

/** A part of a block: its keyword, such as `elseif`, the expression that follows it, and its statements. */
export interface Clause extends Origin {
  readonly keyword: string;
  readonly expression?: Expression;
  /** The variable of `for` or `catch`. */
  readonly variable?: string;
  readonly body: Statement[];
}

export interface FunctionDefinition extends Origin {
  readonly kind: 'function';
  readonly name: string;
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
  readonly body: Statement[];
}

export type SimpleStatement = Origin &
  (
    | { readonly kind: 'expression'; readonly expression: Expression }
    /** A target that is `~` is undefined. */
    | { readonly kind: 'assignment'; readonly targets: readonly (Reference | undefined)[]; readonly value: Expression }
    | { readonly kind: 'global' | 'persistent'; readonly names: readonly string[] }
    | { readonly kind: 'break' | 'continue' | 'return' }
    /** A statement of Dynare's own, inside a MATLAB block of the model file. `run` returns whether to leave the block. */
    | { readonly kind: 'embedded'; readonly affectsModel: boolean; run(): boolean }
  );

export interface Block extends Origin {
  readonly kind: 'block';
  /** The first one's keyword is `if`, `for`, `while`, `switch` or `try`. */
  readonly clauses: Clause[];
}

export type Statement = SimpleStatement | Block | FunctionDefinition;
