/** The functions of the formula language. Their names and arguments follow EViews where it has them. */
import { AnalysisError } from '../../contract/errors.ts';
import { isRegular, periodsPerYear, type RegularFrequency } from '../../contract/periods.ts';
import { mean, dropMissing, standardDeviation, sum } from '../../numerics/statistics.ts';
import { convertDayToPeriod } from '../calendar.ts';
import {
  applyFilter,
  createBaxterKingFilter,
  createChristianoFitzgeraldFilter,
  createHamiltonFilter,
  createHodrickPrescottFilter,
  createSeasonalFilter,
  estimateRowsPerYear,
  type Filter,
} from '../filters.ts';
import {
  createConstantSeries,
  getMaxLead,
  computeMovingStatistic,
  applyOperator,
  applyPointwise,
  shiftSeries,
  type Calculation,
  type Series,
} from './arithmetic.ts';

/** A call's arguments by index. Each accessor throws if the argument has another type. */
export interface Arguments {
  readonly calculation: Calculation;
  getSeries(index: number): Series;
  /** A whole number, written out; `fallback` if the argument is left out. */
  getInteger(index: number, min: number, fallback?: number): number;
  /** A number, written out; undefined if the argument is left out. */
  getPositiveNumber(index: number): number | undefined;
  getPeriod(index: number): number;
}

export interface FormulaFunction {
  /** Such as `movav(x, n)`. Its commas give the number of arguments, and square brackets those that may be left out. */
  readonly usage: string;
  /** Whether it is a filter that uses later periods. The `maxLead` of its result does not count those. */
  readonly isTwoSided: boolean;
  compute(args: Arguments): Series;
}

function createFrequencyError({ frequency }: Calculation, needed: string): AnalysisError {
  const message = `This function needs ${needed} data; these are ${frequency}.`;
  return new AnalysisError({ code: 'bad-formula', message, remedy: 'Leave it out, or use other data.' });
}

function getPeriodsPerYear(calculation: Calculation): number {
  if (isRegular(calculation.frequency)) return periodsPerYear[calculation.frequency];
  throw createFrequencyError(calculation, 'annual, quarterly or monthly');
}

/** The year, or the quarter or month of the year from 1. */
function computeCalendarPart(calculation: Calculation, part: RegularFrequency): Series {
  const { frequency, periods } = calculation;
  const parts = periodsPerYear[part];
  if (frequency === 'undated' || (frequency !== 'daily' && periodsPerYear[frequency] < parts)) {
    throw createFrequencyError(calculation, `${part} or more frequent`);
  }
  const values = Float64Array.from(periods, (period) => {
    const at =
      frequency === 'daily'
        ? convertDayToPeriod(period, part)
        : Math.floor((period * parts) / getPeriodsPerYear(calculation));
    return part === 'annual' ? at : (at % parts) + 1;
  });
  return { values, maxLead: -Infinity };
}

const computeLogarithm = (args: Arguments): Series =>
  applyPointwise(args.calculation, 'a logarithm', Math.log, args.getSeries(0));

/** (1 − L)ⁿ (1 − Lˢ) x, without the second factor if s is 0. */
function computeDifference(args: Arguments, series: Series): Series {
  const step = (x: Series, lag: number): Series => applyOperator(args.calculation, '-', x, shiftSeries(x, -lag));
  const season = args.getInteger(2, 0, 0);
  let result = season === 0 ? series : step(series, season);
  for (let left = Math.min(args.getInteger(1, 0, 1), series.values.length); left > 0; left--) result = step(result, 1);
  return result;
}

/** scale × ((x / x(−lag))^power − 1). */
function computeGrowth(args: Arguments, scale: number, lag = 1, power = 1): Series {
  const x = args.getSeries(0);
  const computeRate = (now: number, before: number): number => scale * ((now / before) ** power - 1);
  return applyPointwise(args.calculation, 'a growth rate', computeRate, x, shiftSeries(x, -lag));
}

/** For an even length, the mean of the two windows nearest the centre. */
function computeCentredAverage(args: Arguments): Series {
  const length = args.getInteger(1, 1);
  const trailing = computeMovingStatistic(args.getSeries(0), length, mean);
  const [early, late] = [Math.floor, Math.ceil].map((round) => shiftSeries(trailing, round((length - 1) / 2)));
  return applyPointwise(args.calculation, 'a sum', (x, y) => (x + y) / 2, early, late);
}

/** From the first observation on. A gap leaves every later total missing. */
function computeCumulativeSum({ values, maxLead }: Series): Series {
  const start = values.findIndex((value) => !Number.isNaN(value));
  let total = 0;
  return { values: values.map((value, row) => (row < start ? NaN : (total += value))), maxLead };
}

function evaluateConditional(args: Arguments): Series {
  const [test, yes, no] = [0, 1, 2].map(args.getSeries);
  const values = test.values.map((value, row) => (Number.isNaN(value) ? NaN : (value === 0 ? no : yes).values[row]));
  return { values, maxLead: getMaxLead(test, yes, no) };
}

function fillMissing(args: Arguments): Series {
  const [x, y] = [0, 1].map(args.getSeries);
  return {
    values: x.values.map((value, row) => (Number.isNaN(value) ? y.values[row] : value)),
    maxLead: getMaxLead(x, y),
  };
}

function isMissing({ values, maxLead }: Series): Series {
  return { values: values.map((value) => Number(Number.isNaN(value))), maxLead };
}

/** One number in every period, which therefore looks ahead. */
function computeSampleStatistic(args: Arguments, statistic: (values: Float64Array) => number): Series {
  return { ...createConstantSeries(args.calculation, statistic(args.getSeries(0).values)), maxLead: Infinity };
}

function buildPeriodDummy(args: Arguments): Series {
  const [from, to] = [args.getPeriod(0), args.getPeriod(1)];
  const values = Float64Array.from(args.calculation.periods, (period) => Number(period >= from && period <= to));
  return { values, maxLead: -Infinity };
}

const createUnaryFunction =
  (operation: string, compute: (x: number) => number) =>
  (args: Arguments): Series =>
    applyPointwise(args.calculation, operation, compute, args.getSeries(0));
const createBinaryFunction =
  (compute: (x: number, y: number) => number) =>
  (args: Arguments): Series =>
    applyPointwise(args.calculation, 'a comparison', compute, args.getSeries(0), args.getSeries(1));

const createFilterFunction =
  (createFilter: (args: Arguments, rowsPerYear: number) => Filter) =>
  (args: Arguments): Series => {
    const [{ calculation }, series] = [args, args.getSeries(0)];
    return {
      maxLead: series.maxLead,
      values: applyFilter(createFilter(args, estimateRowsPerYear(calculation)), calculation, series),
    };
  };

const getOptionalInteger = (args: Arguments, index: number, min: number): number | undefined =>
  args.getInteger(index, min, 0) || undefined;

const readBand = (args: Arguments): { minPeriod?: number; maxPeriod?: number } => ({
  minPeriod: getOptionalInteger(args, 1, 2),
  maxPeriod: getOptionalInteger(args, 2, 2),
});

const computeHodrickPrescott = createFilterFunction((args, rowsPerYear) =>
  createHodrickPrescottFilter(rowsPerYear, { lambda: args.getPositiveNumber(1) }),
);

const twoSidedByUsage: Readonly<Record<string, FormulaFunction['compute']>> = {
  'hpcycle(x[, lambda])': computeHodrickPrescott,
  'hptrend(x[, lambda])': (args) =>
    applyOperator(args.calculation, '-', args.getSeries(0), computeHodrickPrescott(args)),
  'hamilton(x[, horizon, lags])': createFilterFunction((args, rowsPerYear) =>
    createHamiltonFilter(rowsPerYear, {
      horizon: getOptionalInteger(args, 1, 1),
      lags: getOptionalInteger(args, 2, 1),
    }),
  ),
  'bkcycle(x[, minPeriod, maxPeriod, halfWidth])': createFilterFunction((args, rowsPerYear) =>
    createBaxterKingFilter(rowsPerYear, { ...readBand(args), halfWidth: getOptionalInteger(args, 3, 1) }),
  ),
  'cfcycle(x[, minPeriod, maxPeriod])': createFilterFunction((args, rowsPerYear) =>
    createChristianoFitzgeraldFilter(rowsPerYear, readBand(args)),
  ),
  'sa(x)': createFilterFunction(({ calculation }) => createSeasonalFilter(calculation.frequency)),
  'stl(x)': createFilterFunction(({ calculation }) =>
    createSeasonalFilter(calculation.frequency, { isAdditive: true }),
  ),
};

const byUsage: Readonly<Record<string, FormulaFunction['compute']>> = {
  'log(x)': computeLogarithm,
  'exp(x)': createUnaryFunction('an exponential', Math.exp),
  'sqrt(x)': createUnaryFunction('a square root', Math.sqrt),
  'abs(x)': createUnaryFunction('an absolute value', Math.abs),
  'min(x, y)': createBinaryFunction(Math.min),
  'max(x, y)': createBinaryFunction(Math.max),
  'lag(x[, n])': (args) => shiftSeries(args.getSeries(0), -args.getInteger(1, 0, 1)),
  'diff(x)': (args) => computeDifference(args, args.getSeries(0)),
  'd(x[, order, season])': (args) => computeDifference(args, args.getSeries(0)),
  'dlog(x[, order, season])': (args) => computeDifference(args, computeLogarithm(args)),
  'pc(x)': (args) => computeGrowth(args, 100),
  'pch(x)': (args) => computeGrowth(args, 1),
  'pca(x)': (args) => computeGrowth(args, 100, 1, getPeriodsPerYear(args.calculation)),
  'pcy(x)': (args) => computeGrowth(args, 100, getPeriodsPerYear(args.calculation)),
  'movav(x, n)': (args) => computeMovingStatistic(args.getSeries(0), args.getInteger(1, 1), mean),
  'movsum(x, n)': (args) => computeMovingStatistic(args.getSeries(0), args.getInteger(1, 1), sum),
  'movstdev(x, n)': (args) => computeMovingStatistic(args.getSeries(0), args.getInteger(1, 2), standardDeviation),
  'movavc(x, n)': computeCentredAverage,
  'cumsum(x)': (args) => computeCumulativeSum(args.getSeries(0)),
  'hpcycle1s(x[, lambda])': createFilterFunction((args, rowsPerYear) =>
    createHodrickPrescottFilter(rowsPerYear, { lambda: args.getPositiveNumber(1), isOneSided: true }),
  ),
  ...twoSidedByUsage,
  'if(test, x, y)': evaluateConditional,
  'iff(test, x, y)': evaluateConditional,
  'recode(test, x, y)': evaluateConditional,
  'isna(x)': (args) => isMissing(args.getSeries(0)),
  'nan(x, y)': fillMissing,
  'mean(x)': (args) => computeSampleStatistic(args, (values) => mean(dropMissing(values))),
  'stdev(x)': (args) => computeSampleStatistic(args, (values) => standardDeviation(dropMissing(values))),
  'elem(x, "2015Q1")': (args) =>
    computeSampleStatistic(args, (values) => values[args.calculation.periods.indexOf(args.getPeriod(1))] ?? NaN),
  'during("2020Q1", "2020Q4")': buildPeriodDummy,
  trend: ({ calculation }) => ({ values: Float64Array.from(calculation.periods.keys()), maxLead: -Infinity }),
  year: ({ calculation }) => computeCalendarPart(calculation, 'annual'),
  quarter: ({ calculation }) => computeCalendarPart(calculation, 'quarterly'),
  month: ({ calculation }) => computeCalendarPart(calculation, 'monthly'),
  na: ({ calculation }) => createConstantSeries(calculation, NaN),
};

/** By name, in lower case. */
export const formulaFunctions: ReadonlyMap<string, FormulaFunction> = new Map(
  Object.entries(byUsage).map(([usage, compute]) => [
    usage.split('(')[0],
    { usage, compute, isTwoSided: usage in twoSidedByUsage },
  ]),
);

export function acceptsArgumentCount({ usage }: FormulaFunction, count: number): boolean {
  const countParameters = (text: string): number => (text.includes('(') ? text.split(',').length : 0);
  return count >= countParameters(usage.split('[')[0]) && count <= countParameters(usage);
}
