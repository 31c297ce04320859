/** From a table of data to a design matrix. */
import type { Column, Frame } from '../../contract/data.ts';
import { AnalysisError, withContext } from '../../contract/errors.ts';
import { row, zeros, type Matrix } from '../../numerics/linear-algebra/matrix.ts';
import { range } from '../../numerics/statistics.ts';
import { convertToCategorical } from '../../series/categories.ts';
import {
  findColumn,
  findNumericColumn,
  formatRowPeriod,
  requireVariation,
  findSampleRows,
} from '../../series/frame.ts';
import { resolveTransform, prepareSeries, type Preparation } from '../../series/transform.ts';
import { standardise } from './standardise.ts';

export const interceptName = '(Intercept)';

export interface DesignRequest extends Preparation {
  readonly response: string;
  readonly predictors: readonly string[];
  /** Numeric predictors to treat as categories. Text always is. */
  readonly categorical?: readonly string[];
  /** `drop` (the default) omits rows with a missing value; `refuse` throws an error. */
  readonly missing?: 'drop' | 'refuse';
}

export interface DesignSettings {
  /** Further numeric columns that a row must have, by the option that names them: an instrument, an event flag. */
  readonly also?: Readonly<Record<string, string>>;
  /** For penalised fits: allows collinear predictors, and more of them than rows. */
  readonly penalised?: boolean;
}

/** One predictor: a column of X, or a dummy for each of its categories but the first. */
interface Term {
  readonly name: string;
  readonly columns: readonly number[];
  /** The codes of the categories that occur in the rows used. The first is the base. */
  readonly categories?: readonly number[];
}

export interface Design {
  /** The complete rows. The first column is the intercept. */
  readonly x: Matrix;
  readonly y: Float64Array;
  /** The names of the columns of X. A dummy is `NAME_CATEGORY`. */
  readonly names: readonly string[];
  readonly terms: readonly Term[];
  /** The columns of `also` in the complete rows, under the same keys. */
  readonly also: Readonly<Record<string, Float64Array>>;
  /** Every row of the sample, transformed; the response is its first column. Untransformed predictors are views of the data. */
  readonly sample: Frame;
  /** The row of `sample` for each row of X. */
  readonly rows: Int32Array;
  /** How many rows of the sample were left out, and the columns with missing values. */
  readonly dropped: { readonly count: number; readonly columns: readonly string[] };
}

/** A design without X, for callers that overwrite X when they standardise it. */
export type DesignOutline = Omit<Design, 'x'>;

const maxElementCount = 250_000_000;

/** @throws {AnalysisError} If a column is unknown or unusable, too few rows are complete, or predictors are collinear. */
export function buildDesign(frame: Frame, request: DesignRequest, settings: DesignSettings = {}): Design {
  const { also = {}, penalised = false } = settings;
  const sample = prepareSample(frame, request, also);
  const { rows, dropped } = findCompleteRows(sample, request.missing);
  const selectCompleteRows = (name: string): Float64Array => {
    const { values } = findColumn(sample, name);
    return new Float64Array(rows.length).map((_, i) => values[rows[i]]);
  };
  const y = selectCompleteRows(request.response);
  requireVariation({ ...sample, columns: [{ name: request.response, values: y }] }, request.response, 'response');
  const { terms, names } = buildTerms(sample, request.predictors, rows);
  const x = buildDesignRows({ sample, terms, names }, rows);
  if (!penalised) withContext({ place: { option: 'predictors' } }, () => standardise({ x, y, names }));
  const others = Object.fromEntries(Object.entries(also).map(([key, name]) => [key, selectCompleteRows(name)]));
  return { x, y, names, terms, also: others, sample, rows, dropped };
}

function prepareSample(frame: Frame, request: DesignRequest, also: Readonly<Record<string, string>>): Frame {
  const { response, predictors, categorical = [] } = request;
  for (const [option, name] of Object.entries({ response, ...also })) findNumericColumn(frame, name, option);
  if (predictors.includes(response)) {
    throw createPredictorError(`"${response}" is both the response and a predictor.`, 'Take it out of the predictors.');
  }
  const unknownName = categorical.find((name) => !predictors.includes(name));
  if (unknownName !== undefined) {
    throw createPredictorError(
      `"${unknownName}" is marked as categorical but is not a predictor.`,
      'Add it to the predictors.',
    );
  }
  const isCategory = (name: string): boolean =>
    categorical.includes(name) || findColumn(frame, name, 'predictors').levels !== undefined;
  const numeric = [response, ...predictors.filter((name) => !isCategory(name)), ...Object.values(also)];
  const isPlain = (name: string): boolean =>
    predictors.includes(name) && resolveTransform(findColumn(frame, name), request) === 'level';
  const prepared = prepareSeries(
    frame,
    numeric.filter((name) => !isPlain(name)),
    request,
  );
  const { start, end } = findSampleRows(frame, request);
  const series = [...new Set(numeric)].map((name): Column => {
    if (!isPlain(name)) return findColumn(prepared, name);
    const column = findColumn(frame, name);
    return { ...column, values: column.values.subarray(start, end), transform: undefined, vintages: undefined };
  });
  const categories = predictors.filter(isCategory).map((name) => {
    const column = findColumn(frame, name, 'predictors');
    return convertToCategorical({ ...column, values: column.values.slice(start, end) });
  });
  return { ...prepared, columns: [...series, ...categories] };
}

function findCompleteRows(sample: Frame, rule: DesignRequest['missing']): Pick<Design, 'rows' | 'dropped'> {
  const incomplete = new Uint8Array(sample.periods.length);
  const columns: string[] = [];
  for (const { name, values } of sample.columns) {
    let hasMissing = false;
    for (let i = 0; i < values.length; i++) {
      if (Number.isFinite(values[i])) continue;
      incomplete[i] = 1;
      hasMissing = true;
    }
    if (hasMissing) columns.push(name);
  }
  const rows = sample.periods.map((_, i) => i).filter((i) => !incomplete[i]);
  const count = incomplete.length - rows.length;
  if (rows.length > 0 && (count === 0 || rule !== 'refuse')) return { rows, dropped: { count, columns } };
  throw new AnalysisError({
    code: rows.length > 0 ? 'missing-values' : 'no-observations',
    message:
      `Values of ${columns.join(', ')} are missing in ${count} of ${incomplete.length} rows, ` +
      `the first being ${formatRowPeriod(sample, incomplete.indexOf(1))}.`,
    remedy: rows.length > 0 ? 'Fill them in, or set "missing" to "drop".' : 'Choose other columns or another sample.',
    place: { option: rows.length > 0 ? 'missing' : 'predictors' },
  });
}

function buildTerms(sample: Frame, predictors: readonly string[], rows: Int32Array): Pick<Design, 'terms' | 'names'> {
  const names = [interceptName];
  const terms = predictors.map((name): Term => {
    const { levels, values } = findColumn(sample, name);
    if (!levels) return { name, columns: [names.push(name) - 1] };
    const categories = [...new Set(rows.map((i) => values[i]))].sort((a, b) => a - b);
    if (categories.length < 2 || categories.length > 1000) {
      const message = `The categorical predictor "${name}" has ${categories.length} distinct ${categories.length === 1 ? 'value' : 'values'} in the rows used.`;
      throw createPredictorError(
        message,
        'A categorical predictor needs from 2 to 1,000 categories. Leave it out, or regroup it.',
      );
    }
    const first = names.length;
    names.push(...categories.slice(1).map((code) => `${name}_${levels[code]}`));
    return { name, columns: range(first, names.length - 1), categories };
  });
  const duplicateName = names.find((name, j) => names.indexOf(name) < j);
  if (duplicateName)
    throw createPredictorError(
      `Two coefficients would be named "${duplicateName}".`,
      'Leave one out, or rename its column.',
    );
  if (rows.length * names.length > maxElementCount) {
    const message = `A design matrix of ${rows.length} rows by ${names.length} coefficients exceeds the memory limit of 2 GB.`;
    throw createPredictorError(message, 'Use fewer rows, predictors or categories.');
  }
  return { terms, names };
}

/**
 * X for any rows of the sample. A missing predictor, or a category that the fit has not seen, gives NaN.
 * @param x Zeros, to be filled in.
 */
export function buildDesignRows(
  design: Pick<Design, 'sample' | 'terms' | 'names'>,
  rows: Int32Array,
  x = zeros(rows.length, design.names.length),
): Matrix {
  const width = x.columns;
  for (let i = 0; i < rows.length; i++) x.data[i * width] = 1;
  const terms = design.terms.map(({ name, columns, categories }) => ({
    columns,
    values: findColumn(design.sample, name).values,
    positions: categories && new Map(categories.map((code, position) => [code, position])),
  }));
  // A block of rows stays in the cache while every term writes to it.
  const blockSize = 128;
  for (let start = 0; start < rows.length; start += blockSize) {
    const end = Math.min(rows.length, start + blockSize);
    for (const { columns, values, positions } of terms) {
      for (let i = start; i < end; i++) {
        const position = positions?.get(values[rows[i]]);
        if (position === undefined) x.data[i * width + columns[0]] = positions ? NaN : values[rows[i]];
        else if (position > 0) x.data[i * width + columns[position - 1]] = 1;
      }
    }
  }
  return x;
}

/** Values for the rows of X as a column of the sample, missing in the rows that were left out. */
export function buildSampleColumn(design: DesignOutline, name: string, values: ArrayLike<number>): Column {
  const sampleValues = new Float64Array(design.sample.periods.length).fill(NaN);
  design.rows.forEach((row, i) => (sampleValues[row] = values[i]));
  return { name, values: sampleValues };
}

function createPredictorError(message: string, remedy: string): AnalysisError {
  return new AnalysisError({ code: 'bad-predictors', message, remedy, place: { option: 'predictors' } });
}

/** Applies a function of one row of X to every row of the sample, also those whose response is missing. */
export function mapSampleRows(design: DesignOutline, evaluate: (x: Float64Array) => number): Float64Array {
  const results = new Float64Array(design.sample.periods.length);
  const blockSize = Math.min(results.length, 1024);
  const x = zeros(blockSize, design.names.length);
  for (let start = 0; start < results.length; start += blockSize) {
    const rows = new Int32Array(Math.min(blockSize, results.length - start)).map((_, i) => start + i);
    x.data.fill(0);
    buildDesignRows(design, rows, x);
    for (let i = 0; i < rows.length; i++) results[start + i] = evaluate(row(x, i));
  }
  return results;
}
