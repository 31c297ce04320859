/** What a model file says about a deterministic or OccBin simulation. Plain steps, which the solvers replay. */
import type { AnalysisError } from '../../../contract/errors.ts';
import type { Name, SourceLocation } from '../language/syntax.ts';
import type { Calibration } from './calibration.ts';
import type { SymbolReference } from './symbols.ts';
import type { Point } from './tape.ts';

/** An expression that may use the values of variables and shocks, which are known only once `steady` has been solved. */
export type DeferredValue = (point: Point) => number;

export interface TargetValue extends Name {
  readonly target: SymbolReference;
  readonly evaluate: DeferredValue;
}

/** The values of one exogenous variable over a range of periods. A target of kind `parameter` is a `varexo_det`. */
export interface ShockRange extends Name {
  readonly target: SymbolReference;
  readonly firstPeriod: number;
  readonly lastPeriod: number;
  /** One for the whole range, or one for each period. */
  readonly values: readonly DeferredValue[];
  readonly isMultiplicative: boolean;
}

export type PathStep =
  | { readonly kind: 'initval' | 'endval'; readonly values: readonly TargetValue[] }
  | {
      readonly kind: 'histval';
      readonly values: readonly (TargetValue & { readonly period: number })[];
      readonly location: SourceLocation;
    }
  | {
      readonly kind: 'steady';
      readonly calibration: Calibration;
      /** The values from which `homotopy_setup` starts. */
      readonly homotopyStart: readonly TargetValue[];
    }
  | { readonly kind: 'shocks' | 'surprises'; readonly overwrite: boolean; readonly ranges: readonly ShockRange[] };

/** The settings in effect at the file's first solver command, or else at its end. */
export interface PathSettings {
  readonly solver?: {
    readonly method: 'perfect-foresight' | 'occbin';
    readonly location: SourceLocation;
    readonly calibration: Calibration;
  };
  /** In file order, up to the solver's setup command. */
  readonly steps: readonly PathStep[];
  /** From assignments to the first column of `oo_.endo_simul`. Without `variable` it sets all, auxiliary ones included. */
  readonly initialOverrides: readonly { readonly variable?: number; readonly value: number }[];
  /** The number of periods that each method simulates, if the file gives it. */
  readonly periods: { readonly 'perfect-foresight'?: number; readonly occbin?: number };
  /** `simul_check_ahead_periods` */
  readonly checkAheadPeriods?: number;
  /** Whether `mcp` tags apply: the solver command has `lmmcp`, or the file has no solver command. */
  readonly usesComplementarity: boolean;
  /** `linear_approximation` */
  readonly isLinearised: boolean;
  /** The parameters that are declared by `varexo_det`. */
  readonly deterministic: readonly number[];
  /** The variables that `rplot` and `occbin_graph` list. */
  readonly reported: readonly number[];
  /** An error before the solver command that does not affect other uses of the file. The solvers throw it. */
  readonly failure?: AnalysisError;
}
