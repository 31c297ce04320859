/** Evaluates an institution's CoVaR forecasts against the realised losses: exceedance tests and scores. */
import type { Failure } from '../../../contract/errors.ts';
import { computeBinomialPValue } from '../../../econometrics/quantile/binomial-test.ts';
import { computeChiSquareCoverageTests } from '../../../econometrics/risk/backtests.ts';
import {
  computeComparativeStatistic,
  computeClusteredComparison,
} from '../../../econometrics/risk/systemic/comparative.ts';
import { computeCovarScore } from '../../../econometrics/risk/systemic/covar.ts';
import { range, sum } from '../../../numerics/statistics.ts';
import { orderByDirection } from '../covar-panel.ts';
import type { BacktestPanel } from './options.ts';
import type { CovarForecastBlock } from './tasks.ts';

export interface ExceedanceTest {
  readonly exceedances: number;
  readonly expected: number;
  /** Of the test that the exceedance rate equals its nominal value. Null if there are no days to test. */
  readonly pValue: number | null;
}

export interface CovarBacktestRecord {
  readonly name: string;
  /** Of the series whose loss is measured. */
  readonly losses: Float64Array;
  readonly valueAtRisk: Float64Array;
  readonly inDistress: readonly boolean[];
  readonly distress: ExceedanceTest;
  /** The days of distress on which every method has a forecast. */
  readonly scoredDays: number;
  /** The indices of those days. */
  readonly days: readonly number[];
  /** The number of days on which at least one method has no forecast. */
  readonly missingDays: number;
  readonly methods: readonly {
    readonly covar: Float64Array;
    readonly count: ExceedanceTest;
    readonly scores: Float64Array;
  }[];
  readonly failure?: Failure;
}

function testExceedanceCount(
  exceeded: readonly boolean[],
  probability: number,
  { inference }: BacktestPanel['options'],
): ExceedanceTest {
  const hits = exceeded.map(Number);
  const count = { exceedances: sum(hits), expected: hits.length * probability };
  if (hits.length === 0) return { ...count, pValue: null };
  const pValue =
    inference === 'published'
      ? computeChiSquareCoverageTests(hits, probability).kupiec.pValue
      : computeBinomialPValue(count.exceedances, hits.length, probability);
  return { ...count, pValue };
}

const concatenateParts = (parts: readonly Float64Array[]): Float64Array =>
  Float64Array.from(parts.flatMap((part) => [...part]));

export function buildCovarBacktestRecord(
  { options, system, institutions }: BacktestPanel,
  blocks: readonly CovarForecastBlock[],
  i: number,
): CovarBacktestRecord {
  const parts = blocks.map((block) => block.institutions[i]);
  const [cause, losses] = orderByDirection(options, institutions[i], system).map((series) =>
    series.losses.slice(options.window),
  );
  const valueAtRisk = concatenateParts(parts.map((part) => part.valueAtRisk));
  const paths = options.methods.map((_, m) => concatenateParts(parts.map((part) => part.covar[m])));
  const inDistress = Array.from(cause, (loss, t) => loss > valueAtRisk[t]);
  const complete = range(0, losses.length - 1).filter((t) => paths.every((path) => !Number.isNaN(path[t])));
  const days = complete.filter((t) => inDistress[t]);
  return {
    name: institutions[i].name,
    losses,
    valueAtRisk,
    inDistress,
    distress: testExceedanceCount(inDistress, options.distress, options),
    scoredDays: days.length,
    days,
    missingDays: losses.length - complete.length,
    methods: paths.map((covar) => ({
      covar,
      count: testExceedanceCount(
        days.map((t) => losses[t] > covar[t]),
        options.tail,
        options,
      ),
      scores: Float64Array.from(days, (t) => computeCovarScore(covar[t], losses[t], options.tail)),
    })),
    failure: parts.find((part) => part.refusal)?.refusal,
  };
}

/** The statistic of each method, in rows, against each reference, over these institutions. */
export function computeCovarComparisons(
  { inference, tail }: BacktestPanel['options'],
  records: readonly CovarBacktestRecord[],
): (number | null)[][] {
  const indices = range(0, records[0].methods.length - 1);
  return indices.map((row) =>
    indices.map((column) => {
      const comparisons = records.map(({ days, methods }) => ({
        days,
        scoreDifferences: methods[row].scores.map((score, t) => score - methods[column].scores[t]),
        forecastDifferences: Float64Array.from(days, (day) => methods[row].covar[day] - methods[column].covar[day]),
      }));
      return inference === 'published'
        ? computeComparativeStatistic(comparisons.map(({ scoreDifferences }) => scoreDifferences))
        : computeClusteredComparison(comparisons, tail);
    }),
  );
}

/**
 * Without exceedances the score is proportional to the forecast, so the smallest forecast scores best even if it is
 * wrong.
 */
export const isNeverExceeded = (records: readonly CovarBacktestRecord[]): boolean =>
  records.every(({ methods }) => methods.every(({ count }) => count.exceedances === 0));
