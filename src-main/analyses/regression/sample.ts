/** The rows on which a regression is estimated, and its matrices. */
import type { Column, Frame } from '../../contract/data.ts';
import { AnalysisError } from '../../contract/errors.ts';
import { formatPeriod, type Frequency } from '../../contract/periods.ts';
import type { Warning } from '../../contract/result.ts';
import { buildLagMatrix } from '../../econometrics/regression/lag-matrix.ts';
import { zeros, type Matrix } from '../../numerics/linear-algebra/matrix.ts';
import { formatCount, formatList } from '../../presentation/text.ts';
import { findRowsInPeriods, formatFrameSpan, sliceFrame } from '../../series/frame.ts';
import { formatPeriodRanges } from '../extreme-periods.ts';

export const interceptName = '(Intercept)';

export interface RegressionRows {
  readonly frequency: Frequency;
  /** Of the columns: those in which every one is observed. */
  readonly rows: Int32Array;
  /** One for each of `rows`. */
  readonly periods: Int32Array;
  readonly warnings: readonly Warning[];
}

/**
 * @param exclude Periods that the user leaves out.
 * @throws {AnalysisError} If no row is complete.
 */
export function findCompleteRows(frame: Frame, exclude: readonly (string | number)[] = []): RegressionRows {
  const { frequency, columns } = frame;
  const [complete, incomplete, excluded] = [0, 1, 2];
  const states = new Uint8Array(frame.periods.length);
  for (const { values } of columns)
    for (let t = 0; t < values.length; t++) if (Number.isNaN(values[t])) states[t] = incomplete;
  for (const row of findRowsInPeriods(frame, exclude, 'exclude')) states[row] = excluded;
  const [first, last] = [states.indexOf(complete), states.lastIndexOf(complete)];
  if (first < 0) {
    const empty = columns.filter(({ values }) => values.every(Number.isNaN));
    const names = formatList(
      (empty.length > 0 ? empty : columns).map(({ name }) => name),
      8,
    );
    throw new AnalysisError({
      code: 'no-observations',
      message: `No period from ${formatFrameSpan(frame)} has a value for ${empty.length > 0 ? '' : 'all of '}${names}.`,
      remedy: 'Choose other series, fewer lags, or a sample in which they are observed.',
    });
  }
  const [rows, periods] = [new Int32Array(states.length), new Int32Array(states.length)];
  const gaps: number[] = [];
  let count = 0;
  for (let t = first; t <= last; t++) {
    if (states[t] === incomplete) gaps.push(t);
    if (states[t] !== complete) continue;
    rows[count] = t;
    periods[count++] = frame.periods[t];
  }
  const causes = columns.filter(({ values }) => gaps.some((t) => Number.isNaN(values[t]))).map(({ name }) => name);
  const message = (): string =>
    `${formatCount(gaps.length, 'row')} inside the sample had no value for ${formatList(causes, 6)}, and ${gaps.length === 1 ? 'was' : 'were'} left out: ${formatPeriodRanges(
      gaps.map((t) => frame.periods[t]),
      frequency,
    )}.`;
  return {
    frequency,
    rows: rows.subarray(0, count),
    periods: periods.subarray(0, count),
    warnings: gaps.length > 0 ? [{ code: 'rows-dropped', message: message() }] : [],
  };
}

/** Few enough that a block of the matrix stays in the processor's cache while its columns are written. */
const blockRowCount = 512;

export function buildDesign(columns: readonly Column[], rows: Int32Array, hasIntercept: boolean): Matrix {
  const terms = [...(hasIntercept ? ['constant' as const] : []), ...columns.map(({ values }) => ({ values }))];
  const design = zeros(rows.length, terms.length);
  for (let start = 0; start < rows.length; start += blockRowCount)
    design.data.set(buildLagMatrix(terms, rows.subarray(start, start + blockRowCount)).data, start * terms.length);
  return design;
}

/** For example `1960Q1 to 2022Q2, 250 observations`. */
export function formatSample({ periods, frequency }: Pick<RegressionRows, 'periods' | 'frequency'>): string {
  const count = formatCount(periods.length, 'observation');
  return frequency === 'undated'
    ? count
    : `${formatPeriod(periods[0], frequency)} to ${formatPeriod(periods[periods.length - 1], frequency)}, ${count}`;
}

/**
 * The rows from the first complete one to the last.
 * @throws {AnalysisError} If a value is missing between them.
 */
export function requireConsecutiveRows(frame: Frame): Frame {
  const { rows } = findCompleteRows(frame);
  const sample = sliceFrame(frame, rows[0], rows[rows.length - 1] + 1);
  const gapped = sample.columns.find(({ values }) => values.some(Number.isNaN));
  if (!gapped) return sample;
  const gaps = Array.from(sample.periods).filter((_, t) => Number.isNaN(gapped.values[t]));
  throw new AnalysisError({
    code: 'gap-in-series',
    message: `"${gapped.name}" has no value in ${formatPeriodRanges(gaps, frame.frequency)}, and this test requires consecutive observations.`,
    remedy: 'Choose a sample on one side of the gap, or fill it with a formula.',
  });
}

/** @throws {AnalysisError} If the frame has fewer rows. */
export function requireRowCount(frame: Frame, minCount: number, subject: string): void {
  if (frame.periods.length >= minCount) return;
  throw new AnalysisError({
    code: 'too-few-observations',
    message: `${subject} requires at least ${minCount} observations; ${formatFrameSpan(frame)} has ${frame.periods.length}.`,
    remedy: 'Use a longer sample, or fewer lags.',
  });
}
