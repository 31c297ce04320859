import type { Matrix } from '../../../numerics/linear-algebra/matrix.ts';

export interface CovarianceEntry {
  readonly first: number;
  readonly second: number;
  /** Whichever the file gives stays fixed when the variances are estimated. */
  readonly kind: 'covariance' | 'correlation';
  value: number;
}

/** The variances and covariances of the shocks, or of the measurement errors. */
export interface Disturbances {
  /** By shock, or by variable. One that the file does not mention is absent, and counts as zero. */
  readonly variances: Map<number, number>;
  /** Of two entries for one pair, the later takes precedence. */
  readonly pairs: CovarianceEntry[];
}

/** The approximation point and options of the first-order solution. */
export interface Approximation {
  /** From `initval`, by index; zero where absent. The variables' are guesses, and the shocks' are their means. */
  readonly variables: ReadonlyMap<number, number>;
  readonly shocks: ReadonlyMap<number, number>;
  /** Whether the solution is for the logarithm of every variable. */
  readonly loglinear: boolean;
  /** Whether `steady_state_model` is used without checking its residuals, as under `steady(nocheck)`. */
  readonly unchecked: boolean;
}

/** A model's parameter values, shock covariances and measurement error covariances. */
export interface Calibration {
  /** NaN where none has been assigned. */
  readonly parameters: Float64Array;
  readonly shocks: Disturbances;
  readonly errors: Disturbances;
  readonly approximation?: Approximation;
}

export const createEmptyDisturbances = (): Disturbances => ({ variances: new Map(), pairs: [] });

export function computePairCovariance(
  { variances }: Disturbances,
  { first, second, kind, value }: CovarianceEntry,
): number {
  return kind === 'covariance' ? value : value * Math.sqrt((variances.get(first) ?? 0) * (variances.get(second) ?? 0));
}

/** Writes the covariance matrix of the disturbances listed in `members`. */
export function fillCovariance(disturbances: Disturbances, members: readonly number[], { data }: Matrix): void {
  const size = members.length;
  data.fill(0);
  for (let i = 0; i < size; i++) data[i * size + i] = disturbances.variances.get(members[i]) ?? 0;
  for (const pair of disturbances.pairs) {
    const [i, j] = [members.indexOf(pair.first), members.indexOf(pair.second)];
    data[i * size + j] = data[j * size + i] = computePairCovariance(disturbances, pair);
  }
}

/** A reference to one scalar of a calibration: a parameter, a standard deviation or a correlation. */
export type Slot =
  | { readonly kind: 'parameter'; readonly index: number }
  | { readonly kind: 'stderr'; readonly of: 'shocks' | 'errors'; readonly index: number }
  | { readonly kind: 'corr'; readonly of: 'shocks' | 'errors'; readonly first: number; readonly second: number };

function findPair(
  calibration: Calibration,
  { of, first, second }: Extract<Slot, { kind: 'corr' }>,
): CovarianceEntry | undefined {
  return calibration[of].pairs.findLast((pair) => pair.first === first && pair.second === second);
}

/** NaN if it has not been given. */
export function readSlot(calibration: Calibration, slot: Slot): number {
  if (slot.kind === 'parameter') return calibration.parameters[slot.index];
  const disturbances = calibration[slot.of];
  if (slot.kind === 'stderr') return Math.sqrt(disturbances.variances.get(slot.index) ?? NaN);
  const pair = findPair(calibration, slot);
  if (pair?.kind !== 'covariance') return pair?.value ?? NaN;
  return pair.value / computePairCovariance(disturbances, { ...pair, kind: 'correlation', value: 1 });
}

export function writeSlot(calibration: Calibration, slot: Slot, value: number): void {
  if (slot.kind === 'parameter') calibration.parameters[slot.index] = value;
  else if (slot.kind === 'stderr') calibration[slot.of].variances.set(slot.index, value * value);
  else {
    const pair = findPair(calibration, slot);
    if (pair?.kind === 'correlation') pair.value = value;
    else calibration[slot.of].pairs.push({ first: slot.first, second: slot.second, kind: 'correlation', value });
  }
}

export function copyCalibration({ parameters, shocks, errors, approximation }: Calibration): Calibration {
  const copyDisturbances = ({ variances, pairs }: Disturbances): Disturbances => ({
    variances: new Map(variances),
    pairs: pairs.map((pair) => ({ ...pair })),
  });
  return {
    parameters: parameters.slice(),
    shocks: copyDisturbances(shocks),
    errors: copyDisturbances(errors),
    approximation,
  };
}

/** The calibration for a solution in the variables' levels, whether or not a command has asked for `loglinear`. */
export function disableLoglinear({ approximation, ...numbers }: Calibration): Calibration {
  return { ...numbers, approximation: approximation && { ...approximation, loglinear: false } };
}
