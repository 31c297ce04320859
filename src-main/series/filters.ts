/** Trend filters and seasonal adjustment of a dated series, as transformations, formulas and analyses share them. */
import { AnalysisError } from '../contract/errors.ts';
import { formatPeriod, isRegular, periodsPerYear, type Frequency } from '../contract/periods.ts';
import { addScaledVector, pickElements } from '../numerics/linear-algebra/vectors.ts';
import { range } from '../numerics/statistics.ts';
import { decomposeByStl, defaultSeasonalWindow, isMultiplicative } from '../numerics/stl.ts';
import {
  computeBaxterKingCycle,
  computeChristianoFitzgeraldCycle,
  computeHamiltonCycle,
  computeHodrickPrescottCycle,
  computeOneSidedHodrickPrescottCycle,
} from '../numerics/trend-filters.ts';

interface TimeAxis {
  readonly frequency: Frequency;
  readonly periods: Int32Array;
}

interface NamedValues {
  readonly name?: string;
  readonly values: Float64Array;
}

export interface Filter {
  /** With its parameters, to follow "from": `the Hodrick–Prescott filter (lambda=1600)`. */
  readonly title: string;
  readonly minLength: number;
  readonly maxLength?: number;
  /** @param values Consecutive observations. The result has as many, with NaN where it is undefined. */
  compute(values: Float64Array): Float64Array;
}

/** Daily data have as many as their dates imply, and undated rows count as quarters. */
export function estimateRowsPerYear({ frequency, periods }: TimeAxis): number {
  if (isRegular(frequency)) return periodsPerYear[frequency];
  if (frequency === 'undated' || periods.length < 2) return 4;
  return Math.max(1, Math.round((365.25 * (periods.length - 1)) / (periods[periods.length - 1] - periods[0])));
}

/** The default `lambda` is Ravn and Uhlig's (2002): 6.25 for years, 1,600 for quarters and 129,600 for months. */
export function createHodrickPrescottFilter(
  rowsPerYear: number,
  { lambda = 1600 * (rowsPerYear / 4) ** 4, isOneSided = false },
): Filter {
  const computeCycle = isOneSided ? computeOneSidedHodrickPrescottCycle : computeHodrickPrescottCycle;
  return {
    title: `the ${isOneSided ? 'one-sided ' : ''}Hodrick–Prescott filter (lambda=${lambda})`,
    minLength: 4,
    // The filter ignores a constant, whose removal limits the rounding error for a large lambda.
    compute: (values) =>
      computeCycle(
        values.map((value) => value - values[0]),
        lambda,
      ),
  };
}

/** @returns With `lookbackRows`, the number of leading rows without a cycle. */
export function createHamiltonFilter(
  rowsPerYear: number,
  { horizon = 2 * rowsPerYear, lags = Math.min(12, rowsPerYear) } = {},
): Filter & { readonly lookbackRows: number } {
  return {
    title: `Hamilton's regression filter (horizon=${horizon}, lags=${lags})`,
    lookbackRows: horizon + lags - 1,
    minLength: horizon + 2 * lags + 2,
    compute(values) {
      const cycle = computeHamiltonCycle(values, horizon, lags);
      if (cycle) return cycle;
      throw new AnalysisError({
        code: 'collinear-regressors',
        message: `Hamilton's filter cannot be estimated with lags=${lags}: the lags are collinear, as those of a constant or an exact trend are.`,
        remedy: 'Use another filter, or fewer lags.',
      });
    },
  };
}

interface Band {
  /** The shortest and longest cycle that pass, in periods. Default: 1.5 and 8 years. */
  readonly minPeriod?: number;
  readonly maxPeriod?: number;
}

function resolveBand(
  rowsPerYear: number,
  { minPeriod = Math.max(2, 1.5 * rowsPerYear), maxPeriod = 8 * rowsPerYear }: Band,
): Required<Band> {
  if (minPeriod < maxPeriod) return { minPeriod, maxPeriod };
  throw new AnalysisError({
    code: 'invalid-option',
    message: `A band-pass filter requires minPeriod < maxPeriod; got minPeriod=${minPeriod} and maxPeriod=${maxPeriod}.`,
    remedy: 'Give both in periods, such as 6 and 32 quarters.',
  });
}

export function createBaxterKingFilter(
  rowsPerYear: number,
  { halfWidth = 3 * rowsPerYear, ...band }: Band & { readonly halfWidth?: number },
): Filter {
  const { minPeriod, maxPeriod } = resolveBand(rowsPerYear, band);
  return {
    title: `the Baxter–King filter (minPeriod=${minPeriod}, maxPeriod=${maxPeriod}, halfWidth=${halfWidth})`,
    minLength: 2 * halfWidth + 2,
    compute(values) {
      const cycle = new Float64Array(values.length).fill(NaN);
      cycle.set(computeBaxterKingCycle(values, minPeriod, maxPeriod, halfWidth), halfWidth);
      return cycle;
    },
  };
}

export function createChristianoFitzgeraldFilter(rowsPerYear: number, band: Band = {}): Filter {
  const { minPeriod, maxPeriod } = resolveBand(rowsPerYear, band);
  return {
    title: `the Christiano–Fitzgerald filter (minPeriod=${minPeriod}, maxPeriod=${maxPeriod})`,
    minLength: 4,
    // Its time grows with the square of the length.
    maxLength: 50_000,
    compute: (values) => computeChristianoFitzgeraldCycle(values, minPeriod, maxPeriod),
  };
}

/** @throws {AnalysisError} Unless the data are quarterly or monthly. */
export function getSeasonalPeriod(frequency: Frequency): number {
  if (frequency === 'quarterly' || frequency === 'monthly') return periodsPerYear[frequency];
  throw new AnalysisError({
    code: 'no-seasons',
    message: `A seasonal pattern requires quarterly or monthly data; these are ${frequency}.`,
    remedy: 'Use quarterly or monthly data with dates.',
  });
}

export const minSeasonalYears = 3;

/** The series less its seasonal component by robust STL: of its logarithm if `isMultiplicative`, unless `isAdditive`. */
export function createSeasonalFilter(frequency: Frequency, { isAdditive = false } = {}): Filter {
  const period = getSeasonalPeriod(frequency);
  const adjust = (values: Float64Array): Float64Array =>
    addScaledVector(
      values,
      decomposeByStl(values, { period, seasonalWindow: defaultSeasonalWindow, isRobust: true }).seasonal,
      -1,
    );
  return {
    title: 'seasonal adjustment',
    minLength: minSeasonalYears * period,
    compute: (values) =>
      !isAdditive && isMultiplicative(values, period) ? adjust(values.map(Math.log)).map(Math.exp) : adjust(values),
  };
}

/**
 * The rows from a series' first observation to its last. Daily data skip the days without one.
 * @param rowStep 3 for a quarterly column of a monthly frame.
 * @throws {AnalysisError} If there is a gap, or the length is outside the filter's limits.
 */
export function listFilterRows(
  { title, minLength, maxLength = Infinity }: Omit<Filter, 'compute'>,
  { frequency, periods }: TimeAxis,
  { name, values }: NamedValues,
  rowStep = 1,
): number[] {
  const rows = range(0, values.length - 1).filter((row) => !Number.isNaN(values[row]));
  const subject = name === undefined ? 'The series' : `"${name}"`;
  const beforeGap = rows.find((row, i) => frequency !== 'daily' && rows[i + 1] > row + rowStep);
  if (beforeGap !== undefined) {
    throw new AnalysisError({
      code: 'gap-in-series',
      message: `${subject} has no value in ${formatPeriod(periods[beforeGap + rowStep], frequency)}, and ${title} requires consecutive observations.`,
      remedy: 'Choose a sample on one side of the gap, or fill it with a formula.',
    });
  }
  if (rows.length >= minLength && rows.length <= maxLength) return rows;
  const isShort = rows.length < minLength;
  throw new AnalysisError({
    code: isShort ? 'too-few-observations' : 'too-many-observations',
    message: `${subject} has ${rows.length} observations in the sample, and ${title} ${isShort ? `requires at least ${minLength}` : `allows at most ${maxLength}`}.`,
    remedy: `Use a ${isShort ? 'longer' : 'shorter'} sample.`,
  });
}

/** Element i of `values` at `rows[i]`, and NaN in the other rows. */
export function scatterRows(values: Float64Array, rows: readonly number[], rowCount: number): Float64Array {
  const scattered = new Float64Array(rowCount).fill(NaN);
  rows.forEach((row, i) => (scattered[row] = values[i]));
  return scattered;
}

/** A series without observations stays empty. @throws {AnalysisError} As `listFilterRows`. */
export function applyFilter(filter: Filter, axis: TimeAxis, series: NamedValues, rowStep = 1): Float64Array {
  const { values } = series;
  if (values.every(Number.isNaN)) return values.slice();
  const rows = listFilterRows(filter, axis, series, rowStep);
  return scatterRows(filter.compute(pickElements(values, rows)), rows, values.length);
}
