import type { Prior } from './priors.ts';
import type { AnalysisError } from '../../../contract/errors.ts';
import type { Warning } from '../../../contract/result.ts';
import type { MomentFilter } from '../../dynamics/filtered-moments.ts';
import type { EstimationFiles } from '../language/companions.ts';
import type { PriorRestrictions } from '../matlab/prior-restrictions.ts';
import type { ObservationTrends } from './observation-trends.ts';
import type { SteadyStateProgram } from './steady-state-block.ts';
import type { Assignment, Declaration, Equation, SourceLocation } from '../language/syntax.ts';
import type { IgnoredStatement } from '../language/keywords.ts';
import type { PolicySettings } from '../optimal-policy/statements.ts';
import type { Calibration, Slot } from './calibration.ts';
import type { HeteroskedasticShock } from './heteroskedastic-shocks.ts';
import type { PathSettings } from './path-settings.ts';
import type { CompiledEquations } from './equations.ts';

export interface EstimatedParameter {
  /** As the file has it: `rho`, `stderr e` or `corr e, u`. */
  readonly name: string;
  readonly slot: Slot;
  /** The initial value, if the file gives one or has an `estimation` command, which defaults to the prior mean. */
  readonly start?: number;
  /** As declared, and narrowed by a normal prior's third and fourth fields; they may be infinite. */
  readonly lower: number;
  readonly upper: number;
  readonly prior?: Prior;
  readonly location: SourceLocation;
}

/** The settings in effect at the first `stoch_simul`, or else at the first solver of a path, or else at the end of the file. */
export interface SimulationSettings {
  readonly calibration: Calibration;
  /** The location of the `stoch_simul` command, if there is one. */
  readonly location?: SourceLocation;
  readonly order: number;
  readonly irfPeriods?: number;
  /** The length of the simulation that moments are computed from; 0 for theoretical moments. */
  readonly periods: number;
  /** The number of leading periods that those moments leave out. */
  readonly drop: number;
  /** From `hp_filter` or `bandpass_filter`. `one_sided_hp_filter` applies to simulated moments only. */
  readonly momentFilter?:
    MomentFilter | { readonly kind: 'one-sided'; readonly lambda: number; readonly location: SourceLocation };
  /** The variables that the command lists. */
  readonly reported: readonly number[];
  /** `qz_criterium`: a root is unstable if its modulus is at least this. */
  readonly dividingModulus: number;
  /** Whether an `estimation` precedes the command, so that Dynare would simulate at the estimates. */
  readonly followsEstimation: boolean;
}

/** The settings in effect at the first `estimation`, or else at the end of the file. */
export interface EstimationSettings {
  readonly calibration: Calibration;
  readonly location?: SourceLocation;
  /** In Dynare's order: the standard deviations of shocks, of measurement errors, their correlations, and then the rest. */
  readonly estimated: readonly EstimatedParameter[];
  /** Counts from 1. */
  readonly firstObservation?: number;
  readonly observationCount?: number;
  /** How many leading rows of the `datafile` have no value of any observed variable. `first_obs` counts them. */
  readonly emptyRowCount?: number;
  readonly presample: number;
  /** Whether the data are demeaned. */
  readonly prefilter: boolean;
  /** `lik_init` 1, 2 and 3; `diffuse_filter` is the last. */
  readonly filterStart: 'stationary' | 'wide' | 'diffuse';
  /** The first predicted variance of each state under `lik_init=2`: `options_.Harvey_scale_factor`. */
  readonly wideVariance: number;
  /** `qz_criterium`: a root is unstable if its modulus is at least this. */
  readonly dividingModulus: number;
  /** The probability cut from each tail of a prior to give its bounds. */
  readonly priorTruncation: number;
  /** Whether the data's logarithms are fitted: `loglinear` without `logdata`. */
  readonly takesLogs?: boolean;
  /** Non-overlapping for each shock. Empty unless `heteroskedastic_filter` is set. */
  readonly heteroskedasticShocks: readonly HeteroskedasticShock[];
  readonly files?: EstimationFiles;
  readonly trends?: ObservationTrends;
  readonly priorRestrictions?: PriorRestrictions;
}

/** A model file, read and compiled. */
export interface Model {
  readonly file: string;
  /** The declared ones: `compiled` has the auxiliary variables. */
  readonly variables: readonly Declaration[];
  readonly shocks: readonly Declaration[];
  readonly parameters: readonly Declaration[];
  /** Without those tagged `static` or `bind`. */
  readonly equations: readonly Equation[];
  /** The `#` definitions. */
  readonly locals: readonly Assignment[];
  readonly compiled: CompiledEquations;
  readonly steadyStateBlock?: SteadyStateProgram;
  /** The statements of the companion programs, if any of them runs at each draw. */
  listCompanionCode(): string[];
  /** By parameter index: the error that left the parameter without a value, thrown only if it is used. */
  readonly unassigned: ReadonlyMap<number, AnalysisError>;
  /** The variables in `varobs`. */
  readonly observed: readonly number[];
  readonly simulation: SimulationSettings;
  readonly estimation: EstimationSettings;
  readonly paths: PathSettings;
  readonly policy: PolicySettings;
  /** Commands and options that were not acted on. */
  readonly ignoredStatements: readonly IgnoredStatement[];
  /** Warnings that apply only when the model is estimated. */
  readonly warnings: readonly Warning[];
}

export const getObservedNames = (model: Model): string[] => model.observed.map((index) => model.variables[index].name);
