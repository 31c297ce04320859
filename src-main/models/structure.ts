/** What a model declares of its form, and the nesting that follows from two such declarations. */

/** A linear regression with a constant, whose coefficients may be estimated, shrunk, selected or fixed. */
export interface RegressionStructure {
  /**
   * What it has besides the constant and the target's lags: nothing, the lags of all its series, other predictors,
   * or factors of its series. Two kinds of factors nest each other only if their `factorMethod` is the same.
   */
  readonly regressors: 'own-lags' | 'system' | 'predictors' | 'factors';
  /** The range that a criterion may choose from; equal if the lags are fixed. */
  readonly minLags: number;
  readonly maxLags: number;
  /** Whether no coefficient is estimated, so that it nests no other model. */
  readonly hasFixedCoefficients?: boolean;
  readonly factorMethod?: string;
  /** Undefined if a criterion chooses it. */
  readonly factorCount?: number;
  /** For a system: those of its series that only explain the others, from the same period to `exogenousLags` earlier. */
  readonly exogenous?: readonly string[];
  readonly exogenousLags?: number;
  /** For a system: the series whose equations omit the lags of the others. */
  readonly exogenousBlock?: readonly string[];
}

export interface ModelStructure {
  /** `null` declares that it neither nests a regression nor is nested in one. */
  readonly regression: RegressionStructure | null;
  /** The data that its parameters depend on: none, the window, or data that Hindcast cannot bound. */
  readonly estimationSample: 'none' | 'window' | 'unbounded';
  /** Set if the tests that bootstrap a VAR can estimate it again. */
  readonly estimator?: 'least-squares' | 'minnesota';
  /** What it chooses afresh in each window, which those tests cannot repeat. */
  readonly windowChoice?: 'lags' | 'tightness';
  /** What it adds to its estimator, which those tests cannot repeat either. */
  readonly extension?: string;
  readonly isIterated?: boolean;
  /** Whether the forecasts were made outside Hindcast. */
  readonly isExternal?: boolean;
}

/** For a structural model, such as a DSGE model. */
export const nonRegressionStructure: ModelStructure = { regression: null, estimationSample: 'window' };

export function getLagRange(options: {
  readonly lags: number | string;
  readonly maxLags?: number;
}): Pick<RegressionStructure, 'minLags' | 'maxLags'> {
  const { lags, maxLags = Infinity } = options;
  return typeof lags === 'number' ? { minLags: lags, maxLags: lags } : { minLags: 1, maxLags };
}

interface StructuredModel {
  readonly structure: ModelStructure;
  readonly series: readonly string[];
}

/** Whether the smaller system obeys the restrictions that the larger one puts on the series that they share. */
function obeysRestrictions(inner: RegressionStructure, outer: RegressionStructure, series: readonly string[]): boolean {
  const { exogenous = [], exogenousLags = 0, exogenousBlock = [] } = inner;
  const endogenous = series.filter((name) => !exogenous.includes(name));
  const getMaxLag = (name: string): number =>
    outer.exogenous?.includes(name) ? (outer.exogenousLags ?? 0) : outer.maxLags;
  const shared = endogenous.filter((name) => outer.exogenousBlock?.includes(name));
  const isSameBlock = shared.length === exogenousBlock.length && shared.every((name) => exogenousBlock.includes(name));
  return (
    !endogenous.some((name) => outer.exogenous?.includes(name)) &&
    exogenous.every((name) => exogenousLags <= getMaxLag(name)) &&
    (shared.length === 0 || shared.length === endogenous.length || isSameBlock)
  );
}

/** Whether `larger` becomes `smaller` when some coefficients are fixed, or may do so if a criterion chooses the lags. */
export function isNestedIn(smaller: StructuredModel, larger: StructuredModel): boolean {
  const [inner, outer] = [smaller.structure.regression, larger.structure.regression];
  if (!inner || !outer || outer.hasFixedCoefficients || inner.minLags > outer.maxLags) return false;
  const hasAllSeries = smaller.series.every((name) => larger.series.includes(name));
  switch (inner.regressors) {
    case 'own-lags':
      return true;
    case 'system':
      return outer.regressors === 'system'
        ? hasAllSeries && obeysRestrictions(inner, outer, smaller.series)
        : smaller.series.length === 1;
    case 'factors':
      return (
        outer.factorMethod === inner.factorMethod &&
        hasAllSeries &&
        (inner.factorCount ?? 0) <= (outer.factorCount ?? Infinity)
      );
    case 'predictors':
      return outer.regressors === 'predictors' && hasAllSeries;
  }
}
