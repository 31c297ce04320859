import {
  isFilterTransform,
  type FilterTransform,
  transformNames,
  transformTitles,
  type Column,
  type Frame,
  type Transform,
} from '../contract/data.ts';
import { AnalysisError } from '../contract/errors.ts';
import { isRegular, periodsPerYear, type Frequency } from '../contract/periods.ts';
import { findQuarterlyMonth } from '../contract/quarterly-month.ts';
import {
  applyFilter,
  createChristianoFitzgeraldFilter,
  createHamiltonFilter,
  createHodrickPrescottFilter,
  createSeasonalFilter,
  estimateRowsPerYear,
  type Filter,
} from './filters.ts';
import { findNumericColumn, formatRowPeriod, findSampleRows, sliceFrame, type Sample } from './frame.ts';

/** The transformation that FRED-MD and FRED-QD mean by a code from 1 to 7. */
export function getFredTransform(code: number): Transform | undefined {
  return Number.isInteger(code) && code >= 1 && code <= 7 ? transformNames[code - 1] : undefined;
}

interface TransformSpec {
  readonly base: 'level' | 'log' | 'growth';
  /** The lag of each difference taken, in turn. */
  readonly differences: readonly number[];
  readonly scale?: number;
  /** For the base `growth`: the power to which the gross rate is raised. */
  readonly power?: number;
}

function getTransformSpec(
  transform: Exclude<Transform, FilterTransform>,
  frame: Pick<Frame, 'frequency'>,
): TransformSpec {
  const getPeriodsPerYear = (): number => {
    if (isRegular(frame.frequency)) return periodsPerYear[frame.frequency];
    throw new AnalysisError({
      code: 'no-annual-rate',
      message: `"${transform}" needs annual, quarterly or monthly data; these are ${frame.frequency}.`,
      remedy: 'Use "log-diff" for growth from one observation to the next.',
    });
  };
  switch (transform) {
    case 'level':
      return { base: 'level', differences: [] };
    case 'diff':
      return { base: 'level', differences: [1] };
    case 'diff2':
      return { base: 'level', differences: [1, 1] };
    case 'log':
      return { base: 'log', differences: [] };
    case 'dlog':
      return { base: 'log', differences: [1] };
    case 'dlog2':
      return { base: 'log', differences: [1, 1] };
    case 'growth-change':
      return { base: 'growth', differences: [1] };
    case 'log-diff':
      return { base: 'log', differences: [1], scale: 100 };
    case 'annualised':
      return { base: 'log', differences: [1], scale: 100 * getPeriodsPerYear() };
    case 'year-on-year':
      return { base: 'log', differences: [getPeriodsPerYear()], scale: 100 };
    case 'percent-change':
      return { base: 'growth', differences: [], scale: 100 };
    case 'compound-annual':
      return { base: 'growth', differences: [], scale: 100, power: getPeriodsPerYear() };
  }
}

function createUndefinedTransformError(frame: Frame, column: Column, row: number, operation: string): AnalysisError {
  return new AnalysisError({
    code: 'transform-undefined',
    message: `"${column.name}" is ${column.values[row]} in ${formatRowPeriod(frame, row)}, so its ${operation} is undefined.`,
    remedy:
      'Give this series another transformation, such as "diff" or "level", or choose a sample without that period.',
    place: { option: 'transforms' },
  });
}

/** Whether the transformation is a logarithm, a growth rate or a gap in per cent, and so presumes a positive series. */
export function isLogarithmic(transform: Transform): boolean {
  return !['level', 'diff', 'diff2', 'hp-cycle', 'seasonally-adjusted'].includes(transform);
}

/** Whether a value of the transformed series depends on later periods. */
export function isTwoSided(transform: Transform): boolean {
  return isFilterTransform(transform) && transform !== 'one-sided-hp-gap';
}

/** @returns With `lookbackRows`, how many earlier observations it needs for a value in the first row. */
function createTransformFilter(
  transform: FilterTransform,
  axis: Pick<Frame, 'frequency' | 'periods'>,
): Filter & { readonly lookbackRows?: number } {
  const rowsPerYear = estimateRowsPerYear(axis);
  switch (transform) {
    case 'hp-cycle':
    case 'hp-gap':
      return createHodrickPrescottFilter(rowsPerYear, {});
    case 'one-sided-hp-gap':
      return {
        ...createHodrickPrescottFilter(rowsPerYear, { isOneSided: true }),
        minLength: 1,
        lookbackRows: Infinity,
      };
    case 'hamilton-gap':
      return createHamiltonFilter(rowsPerYear);
    case 'band-pass-gap':
      return createChristianoFitzgeraldFilter(rowsPerYear);
    case 'seasonally-adjusted':
      return createSeasonalFilter(axis.frequency);
    case 'adjusted-annualised':
      return { ...createSeasonalFilter(axis.frequency), lookbackRows: 1 };
  }
}

function filterColumn(
  frame: Frame,
  column: Column,
  transform: FilterTransform,
  { start, end }: { start: number; end: number },
): Float64Array {
  const isQuarterly = findQuarterlyMonth(frame, column) !== undefined;
  const rowStep = isQuarterly ? 3 : 1;
  // The axis stops at `end`, so that later dates cannot change the spacing of daily data.
  const filter = createTransformFilter(transform, {
    frequency: isQuarterly ? 'quarterly' : frame.frequency,
    periods: frame.periods.subarray(0, end),
  });
  const first = Math.max(0, start - rowStep * (filter.lookbackRows ?? 0));
  const own = sliceFrame({ ...frame, columns: [] }, first, end);
  const isGap = transform.endsWith('-gap');
  const { name, values } = transformColumn(frame, column, isGap ? 'log' : 'level', { start: first, end });
  const filtered = applyFilter(
    filter,
    own,
    { name, values: isGap ? values.map((value) => 100 * value) : values },
    rowStep,
  );
  const lastStep = transform === 'adjusted-annualised' ? 'annualised' : 'level';
  return transformColumn(own, { name, values: filtered }, lastStep).values.slice(start - first);
}

/**
 * A column of the frame, transformed, for the rows from `start` up to `end`. Unless the transformation `isTwoSided`, each
 * value uses its own period and earlier ones only, from before `start` where need be; it is missing if one of those is.
 * A two-sided filter is estimated on these rows, and sees none after them. A quarterly column of a monthly frame is
 * transformed from quarter to quarter.
 * @throws {AnalysisError} On the logarithm or compound growth of a number that is not positive, or growth from zero.
 */
export function transformColumn(
  frame: Frame,
  column: Column,
  transform: Transform,
  { start, end } = { start: 0, end: frame.periods.length },
): Column {
  const unit = transform === 'level' ? column.unit : transformTitles[transform];
  const labels = { ...column, transform: undefined, vintages: undefined, unit };
  if (isFilterTransform(transform))
    return { ...labels, values: filterColumn(frame, column, transform, { start, end }) };
  const isQuarterly = transform !== 'level' && findQuarterlyMonth(frame, column) !== undefined;
  const {
    base,
    scale = 1,
    power = 1,
    ...spec
  } = getTransformSpec(transform, isQuarterly ? { frequency: 'quarterly' } : frame);
  const rowStep = isQuarterly ? 3 : 1;
  const differences = spec.differences.map((lag) => lag * rowStep);
  const lookbackRows = differences.reduce((total, lag) => total + lag, base === 'growth' ? rowStep : 0);
  const first = Math.max(0, start - lookbackRows);
  let values = column.values.slice(first, end).map((value, i, levels) => {
    if (base === 'log' && value <= 0) throw createUndefinedTransformError(frame, column, first + i, 'logarithm');
    if (power > 1 && value <= 0) throw createUndefinedTransformError(frame, column, first + i, 'compound growth rate');
    if (base === 'growth' && levels[i - rowStep] === 0)
      throw createUndefinedTransformError(frame, column, first + i - rowStep, 'next growth rate');
    return base === 'log' ? Math.log(value) : base === 'growth' ? (value / levels[i - rowStep]) ** power - 1 : value;
  });
  for (const lag of differences) values = values.map((value, i, all) => (i < lag ? NaN : value - all[i - lag]));
  return { ...labels, values: values.slice(start - first).map((value) => scale * value) };
}

/**
 * The inverse of a transformation. The function returned writes `history`, and then the untransformed values that
 * follow it if the transformed ones are `path`, to `levels`.
 * @throws {AnalysisError} If the transformation is a filter.
 */
export function createInverseTransform(
  transform: Transform,
  frequency: Frequency,
  history: Float64Array,
): (path: Float64Array, levels: Float64Array) => void {
  if (isFilterTransform(transform)) {
    throw new AnalysisError({
      code: 'no-inverse-transform',
      message: `The transformation "${transform}" removes a trend or a season, so the levels of the series cannot be recovered from its forecasts.`,
      remedy: 'Derive the filtered series with a formula, such as 100 * hpcycle(log(x)) or sa(x), and use that.',
    });
  }
  const { base, differences, scale = 1, power = 1 } = getTransformSpec(transform, { frequency });
  const bases = history.map((value, t) =>
    base === 'log' ? Math.log(value) : base === 'growth' ? value / history[t - 1] - 1 : value,
  );
  // Element k is the history after the first k differences.
  const stages = [bases];
  for (const lag of differences) stages.push(stages[stages.length - 1].map((value, t, all) => value - all[t - lag]));
  return (path, levels) => {
    const start = history.length;
    for (let t = 0; t < path.length; t++) levels[start + t] = path[t] / scale;
    for (let k = differences.length - 1; k >= 0; k--) {
      levels.set(stages[k]);
      for (let t = start; t < levels.length; t++) levels[t] += levels[t - differences[k]];
    }
    levels.set(history);
    for (let t = start; base !== 'level' && t < levels.length; t++)
      levels[t] = base === 'log' ? Math.exp(levels[t]) : levels[t - 1] * (1 + levels[t]) ** (1 / power);
  };
}

export interface Preparation extends Sample {
  /** By column: a name or a FRED code, in place of the dataset's own. */
  readonly transforms?: Readonly<Record<string, Transform | number>>;
}

/** The transformation that a preparation gives a column. */
export function resolveTransform(column: Column, { transforms = {} }: Preparation): Transform {
  const choice = Object.hasOwn(transforms, column.name) ? transforms[column.name] : column.transform;
  return (typeof choice === 'number' ? getFredTransform(choice) : choice) ?? 'level';
}

/** The numeric columns named, as an analysis sees them: transformed, then cut to the sample. */
export function prepareSeries(frame: Frame, names: readonly string[], preparation: Preparation): Frame {
  for (const name of Object.keys(preparation.transforms ?? {})) findNumericColumn(frame, name, 'transforms');
  const rows = findSampleRows(frame, preparation);
  const columns = [...new Set(names)].map((name) => {
    const column = findNumericColumn(frame, name);
    return transformColumn(frame, column, resolveTransform(column, preparation), rows);
  });
  return { ...sliceFrame({ ...frame, columns: [] }, rows.start, rows.end), columns };
}

/**
 * As `prepareSeries`, for an analysis that makes out-of-sample forecasts from one transformed sample.
 * @throws {AnalysisError} If a transformation `isTwoSided`.
 */
export function prepareOneSidedSeries(frame: Frame, names: readonly string[], preparation: Preparation): Frame {
  for (const name of names) {
    const transform = resolveTransform(findNumericColumn(frame, name), preparation);
    if (!isTwoSided(transform)) continue;
    throw new AnalysisError({
      code: 'two-sided-transform',
      message: `The transformation "${transform}" of "${name}" uses later periods, so this analysis's forecasts would see the future.`,
      remedy: 'Use "one-sided-hp-gap", or a competition, which filters within each window.',
      place: { option: 'transforms' },
    });
  }
  return prepareSeries(frame, names, preparation);
}
