/** The series of `trend-cycle` in the unit in which it is filtered, and the filter that the options describe. */
import type { Column, Frame } from '../../../contract/data.ts';
import type { Warning } from '../../../contract/result.ts';
import {
  createBaxterKingFilter,
  createChristianoFitzgeraldFilter,
  createHamiltonFilter,
  createHodrickPrescottFilter,
  estimateRowsPerYear,
  listFilterRows,
  type Filter,
} from '../../../series/filters.ts';
import { deriveSeries } from '../../../series/formulas/derive.ts';
import { findNumericColumn, requireVariation } from '../../../series/frame.ts';
import { isLogarithmic, prepareSeries, type Preparation } from '../../../series/transform.ts';
import { createInvalidOptionError } from '../../option-errors.ts';
import { withFormula } from '../../regression/terms.ts';
import type { TrendCycleOptions } from './options.ts';

export interface TrendCycleInputs {
  readonly options: TrendCycleOptions;
  /** The untransformed series alone, with its vintages. */
  readonly source: Frame;
  /** The sample, with the series as it is filtered. */
  readonly frame: Frame;
  /** The rows of `frame` that the filter uses. */
  readonly rows: readonly number[];
  /** Whether 100 × log was chosen by default, so that the cycle is in per cent of the trend. */
  readonly isPerCent: boolean;
  /** Without `compute` for unobserved components. */
  readonly filter: Omit<Filter, 'compute'> & Partial<Filter>;
  readonly warnings: readonly Warning[];
  /** As `frame`, for other values of the series in `source`. */
  prepareVintage(values: Float64Array): Frame;
}

/** A frame of the column called `text` or, if there is none and it has an operator or brackets, of that formula's result. */
function resolveSeries(data: Frame, text: string): Frame {
  if (data.columns.some(({ name }) => name === text) || !/[-+*/(]/.test(text))
    return { ...data, columns: [findNumericColumn(data, text, 'series')] };
  const { frame } = withFormula({ text, option: 'series' }, (formula) =>
    deriveSeries([{ name: 'data', frame: data }], formula),
  );
  const [{ values, vintages }] = frame.columns;
  const column: Column = { name: text, values, vintages };
  return { ...frame, columns: [column] };
}

const parametersByMethod = {
  'hodrick-prescott': ['lambda'],
  'one-sided-hodrick-prescott': ['lambda'],
  hamilton: ['horizon', 'lags'],
  'baxter-king': ['minPeriod', 'maxPeriod', 'halfWidth'],
  'christiano-fitzgerald': ['minPeriod', 'maxPeriod'],
  'unobserved-components': ['addExtremePeriods', 'excludeExtremePeriods'],
} as const;

function listUnusedOptionWarnings(options: TrendCycleOptions): Warning[] {
  const used: readonly string[] = parametersByMethod[options.method];
  return [...new Set(Object.values(parametersByMethod).flat())]
    .filter((name) => !used.includes(name) && [options[name] ?? []].flat().length > 0)
    .map((name) => ({
      code: 'option-unused',
      message: `The option ${name} has no effect with method="${options.method}".`,
    }));
}

function createFilter(options: TrendCycleOptions, rowsPerYear: number): TrendCycleInputs['filter'] {
  switch (options.method) {
    case 'hodrick-prescott':
      return createHodrickPrescottFilter(rowsPerYear, options);
    case 'one-sided-hodrick-prescott':
      return createHodrickPrescottFilter(rowsPerYear, { ...options, isOneSided: true });
    case 'hamilton':
      return createHamiltonFilter(rowsPerYear, options);
    case 'baxter-king':
      return createBaxterKingFilter(rowsPerYear, options);
    case 'christiano-fitzgerald':
      return createChristianoFitzgeraldFilter(rowsPerYear, options);
    case 'unobserved-components':
      if (rowsPerYear <= 12)
        return { title: 'an unobserved-components model', minLength: Math.max(20, 5 * rowsPerYear), maxLength: 10_000 };
      throw createInvalidOptionError(
        'method',
        `method="${options.method}" requires at most 12 observations a year; the data have ${rowsPerYear}.`,
        'Convert the data to months or quarters, or use another method.',
      );
  }
}

export function prepareTrendCycleInputs(options: TrendCycleOptions, data: Frame): TrendCycleInputs {
  const source = resolveSeries(data, options.series);
  const [column] = source.columns;
  const { name, transform = 'level' } = column;
  for (const other of Object.keys(options.transforms)) if (other !== name) findNumericColumn(data, other, 'transforms');
  const isGiven = Object.hasOwn(options.transforms, name);
  const isPerCent = !isGiven && isLogarithmic(transform);
  const preparation: Preparation = {
    ...options,
    transforms: { [name]: isGiven ? options.transforms[name] : isPerCent ? 'log' : 'level' },
  };
  const prepareVintage = (values: Float64Array): Frame => {
    const prepared = prepareSeries({ ...source, columns: [{ ...column, values }] }, [name], preparation);
    const [own] = prepared.columns;
    if (!isPerCent) return prepared;
    return { ...prepared, columns: [{ ...own, values: own.values.map((value) => 100 * value), unit: '100 × log' }] };
  };
  const frame = prepareVintage(column.values);
  const observed = frame.periods.filter(
    (_, row) => frame.frequency !== 'daily' || !Number.isNaN(frame.columns[0].values[row]),
  );
  const filter = createFilter(options, estimateRowsPerYear({ ...frame, periods: observed }));
  const rows = listFilterRows(filter, frame, frame.columns[0]);
  requireVariation(frame, name, 'series');
  return {
    options,
    source,
    frame,
    rows,
    isPerCent,
    filter,
    warnings: listUnusedOptionWarnings(options),
    prepareVintage,
  };
}
