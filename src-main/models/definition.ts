/** What a forecasting model declares, and what it returns when it is fitted. List each definition in registry.ts. */
import { z } from 'zod';
import type { Frame, Transform } from '../contract/data.ts';
import type { Failure } from '../contract/errors.ts';
import { advanced, option } from '../contract/options.ts';
import type { Warning } from '../contract/result.ts';
import type { SimulatedPath } from '../econometrics/dynamics/scenario/path-model.ts';
import type { StateDistribution, StateSpaceModel } from '../econometrics/state-space/model.ts';
import type { Matrix } from '../numerics/linear-algebra/matrix.ts';
import type { Random } from '../numerics/random/random.ts';
import type { MixedData } from '../series/mixed-frequency/mixed-data.ts';
import type { InformationSet } from './information-set.ts';
import type { PointAndDistribution } from './prediction.ts';
import type { RunResources, References } from './run-resources.ts';
import type { ModelStructure } from './structure.ts';
import { volatilityChoice, type ExtremePeriod, type VolatilityOptions } from './volatility.ts';

/** What every model of a run is asked to forecast. */
export interface ForecastRequest {
  readonly targets: readonly string[];
  /** Ascending. They are 1, 2, …, H whenever the run needs joint paths. */
  readonly horizons: readonly number[];
  /** Every numeric column of the data. */
  readonly seriesNames: readonly string[];
  /** The run's options for extreme periods, with the model's own `volatility` if it has one. */
  readonly volatility: VolatilityOptions;
  /** Whether the one origin is the end of the data, rather than a date that a competition replays. */
  readonly isFromToday: boolean;
  /** Whether a competition forecasts on chosen days of the quarter, so that an origin does not imply its as-of day. */
  readonly isByDay?: boolean;
  readonly resources: RunResources;
  /** Set if the targets are quarterly and the data also hold monthly series. Only for `setUp`: a fit must not read it. */
  readonly mixedData?: MixedData;
  getTransform(name: string): Transform;
  /** Series over the whole sample, transformed. Only for validation: no forecast may depend on them. */
  inspect(names: readonly string[]): Frame;
}

/** The part of a fit that is plain data, and is stored. */
export interface FitSummary {
  /** The marginal distributions, by target and then by horizon, in the request's order. */
  readonly predictions: readonly (readonly PointAndDistribution[])[];
  /** What was chosen or measured in this window, by label: `Lags, dy`, `Acceptance rate`. The report gives the range. */
  readonly choices?: Readonly<Record<string, number>>;
  /** The report counts the windows for each code, and quotes the first message. */
  readonly warnings?: readonly Warning[];
  /** The periods that the fit scaled. */
  readonly extremePeriods?: readonly ExtremePeriod[];
  /** Targets that have no forecast although others do. */
  readonly targetFailures?: readonly { readonly target: string; readonly failure: Failure }[];
}

/** A linear model of the targets' future. Its variables are the targets, and its period 0 is horizon 1. */
export interface ForecastSystem {
  readonly model: StateSpaceModel;
  readonly state: StateDistribution;
  /**
   * For a model with occasionally binding constraints, of which `model` is the unconstrained form: the path, with a
   * row for each row of `shocks`. Scenarios simulate every path with it.
   */
  simulate?(initialState: Float64Array, shocks: Matrix): SimulatedPath;
}

/** A target in one step, from 0, whose value agents know from step 0, and the shock that brings it about. */
export interface AnnouncedCell {
  readonly variable: number;
  readonly step: number;
  readonly shock: number;
}

export interface AnnouncedSystem extends Omit<ForecastSystem, 'simulate'> {
  /** @param values One for each announced cell. The path meets them whatever the shocks. */
  simulate(initialState: Float64Array, shocks: Matrix, values: readonly number[]): SimulatedPath;
}

/**
 * Joint paths come from `simulatePaths`, else from `toStateSpace`. A model with neither offers forecasts alone, and
 * its marginal distributions are joined by a copula: see joint-paths.ts.
 */
export interface FittedModel extends FitSummary {
  /** How many parameter draws `toStateSpace` accepts. Default: 1. */
  readonly drawCount?: number;
  toStateSpace?(draw: number): ForecastSystem;
  /** For a model that is not Bayesian but has draws: the system at its point estimate, at which scenarios are computed. */
  toEstimatedStateSpace?(): ForecastSystem;
  /**
   * By target and horizon from 1: the change in the mean forecast when the data are revised and the parameters are not.
   * @param revisions Shaped like the information set's first frame, with 0 where a value is unchanged or missing.
   */
  computeRevisionEffects?(revisions: Frame): Float64Array[];
  /** For a model with expectations: the system of a draw when these cells are announced. */
  toAnnouncedStateSpace?(draw: number, cells: readonly AnnouncedCell[]): AnnouncedSystem;
  /** The names of the system's first shocks. Default: the targets, if it has one shock for each. */
  readonly shockNames?: readonly string[];
  /** Whether its paths respect a bound, so that they must not be shifted to match the predictions' means. */
  readonly hasBoundedPaths?: boolean;
  /** By target: a row for each path and a column for each horizon from 1 to the longest; undefined for none. */
  simulatePaths?(pathCount: number, random: Random): (Matrix | undefined)[];
}

/** What one estimation by simulation needs. */
export interface SamplingWorkload {
  /** The steps of all its chains, or its draws times the periods that each is iterated. */
  readonly stepCount: number;
  /** The memory that grows with the options. */
  readonly bytes?: number;
  /** The CPU seconds of work that shows no progress and cannot be resumed, where those are limited. */
  readonly taskSeconds?: number;
}

/** A model definition with its options bound to a request. */
export interface Forecaster {
  /** The columns that it sees besides the targets. */
  readonly series: readonly string[];
  /**
   * For a mixed-frequency model, whose `series` is empty: the names in `ForecastRequest.mixedData` that it sees besides
   * the targets. Its information set has a quarterly and a monthly frame.
   */
  readonly mixedSeries?: readonly string[];
  /** Whether it uses observations dated after the origin. If not, the run warns when there are any. */
  readonly usesLaterObservations?: boolean;
  /** For a combination: the models whose forecasts it gets. */
  readonly combines?: readonly string[] | 'all';
  /** The releases that it requires: the first `count` of each of `series`. */
  readonly releases?: { readonly series: readonly string[]; readonly count: number };
  /** For a model that reads a dataset of its own: all of it that a fit depends on. It enters the cache key. */
  getExternalInputs?(informationSet: InformationSet): object;
  /** Its settings in a sentence or two for the report, chain lengths included. */
  readonly description: string;
  /** The sources of uncertainty that its predictive distribution includes, to follow "The bands include". */
  readonly uncertainty: string;
  /** Rough milliseconds for one window, for the estimate of time left and the limits on a run's workload. */
  readonly cost: number;
  /** For a model with posterior draws: what one window needs. */
  readonly sampling?: SamplingWorkload;
  /** For a mixed-frequency model that a competition estimates less often than it updates. `cost` is then that of an update. */
  readonly estimation?: {
    /** It is estimated on the competition's first day in each block of this many calendar months. */
    readonly intervalMonths: number;
    readonly cost: number;
    /** Returns plain data, which `fit` gets on the days of that block. */
    estimate(informationSet: InformationSet, random: Random): object;
  };
  /**
   * Besides its arguments a fit may depend on the model's options and files, the request's targets, horizons and
   * volatility options, the order of its series and which of them have vintages. An update reuses it while those are equal.
   * @param estimates From `estimation`, on this day or an earlier one. Without them the model estimates for itself.
   */
  fit(informationSet: InformationSet, random: Random, estimates?: object): FittedModel;
}

export interface ModelOptions {
  readonly type: string;
  readonly name?: string;
  readonly volatility?: VolatilityOptions['volatility'];
}

/** A type of model that can enter a competition or forecast from today. */
export interface ModelDefinition<Options extends ModelOptions = ModelOptions> {
  /** Made by `createModelOptions`. */
  readonly options: z.ZodObject & z.ZodType<Options>;
  /** The works that a run with this model cites. */
  readonly references: readonly string[];
  /** Its name in tables and charts, unless the user gives one. */
  label(options: Options): string;
  /** Decides which models it nests, and so which tests are valid for it. */
  getStructure(options: Options): ModelStructure;
  listReferences?(options: Options): References;
  /** @throws {AnalysisError} If the model cannot answer this request. */
  setUp(options: Options, request: ForecastRequest): Forecaster;
}

export function defineModel<Options extends ModelOptions>(definition: ModelDefinition<Options>): ModelDefinition {
  return definition as ModelDefinition;
}

const name = option(z.string().trim().min(1).max(60).optional(), 'Name', 'Its name in results. Default: the type.');
const volatility = option(
  volatilityChoice.optional(),
  'Extreme periods in this model',
  "Default: the run's own option volatility.",
  advanced,
);

type SharedShape<Type extends string> = { type: z.ZodLiteral<Type>; name: typeof name; volatility: typeof volatility };

/** The options of one type of model, with `type`, `name` and `volatility` added. */
export function createModelOptions<const Type extends string, Shape extends z.ZodRawShape>(
  metadata: { readonly type: Type; readonly title: string; readonly description: string },
  shape: Shape,
): z.ZodObject<SharedShape<Type> & Shape, z.core.$strict> {
  return option(
    z.strictObject({ type: z.literal(metadata.type), name, ...shape, volatility }),
    metadata.title,
    metadata.description,
  ) as never;
}
