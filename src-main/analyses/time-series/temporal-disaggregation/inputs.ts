/** Finds the series and its indicators among datasets of different frequencies, and aligns them. */
import type { Frame, NamedFrame } from '../../../contract/data.ts';
import { formatPeriod, isRegular, periodsPerYear, type RegularFrequency } from '../../../contract/periods.ts';
import type { Totals } from '../../../econometrics/time-series/disaggregation.ts';
import { range } from '../../../numerics/statistics.ts';
import { listFilterRows } from '../../../series/filters.ts';
import { findCommonRows, findNumericColumn, restrictSample, sliceFrame } from '../../../series/frame.ts';
import { splitQuarterlyColumns } from '../../../series/mixed-frequency/quarterly-columns.ts';
import { alignToAxis } from '../../../series/vintage-assembly.ts';
import { createInvalidOptionError, createOptionError } from '../../option-errors.ts';
import type { DisaggregationOptions } from './options.ts';

export interface DisaggregationInputs extends Totals {
  readonly options: DisaggregationOptions;
  readonly method: NonNullable<DisaggregationOptions['method']>;
  /** The series, in the periods that the indicators cover. */
  readonly low: Frame;
  /** The indicators, from the start of `low` to their last common period. */
  readonly high: Frame;
  /** The periods of the sample that the indicators do not cover. */
  readonly uncoveredPeriods: readonly number[];
}

type RegularFrame = Frame & { readonly frequency: RegularFrequency };

/** For each frame that has the column, that column alone; the lowest frequency first. */
function listVersions(frames: readonly Frame[], name: string, option: string): RegularFrame[] {
  findNumericColumn({ ...frames[0], columns: frames.flatMap(({ columns }) => columns) }, name, option);
  const found = frames
    .map((frame) => ({ ...frame, columns: frame.columns.filter((column) => column.name === name) }))
    .filter(({ columns }) => columns.length > 0);
  const regular = found.filter((frame): frame is RegularFrame & typeof frame => isRegular(frame.frequency));
  if (regular.length > 0) return regular.sort((a, b) => periodsPerYear[a.frequency] - periodsPerYear[b.frequency]);
  const message = `"${name}" is ${found[0].frequency}; temporal disaggregation requires annual, quarterly or monthly data.`;
  throw createOptionError(option, 'cannot-convert', message, 'Convert it to one of those frequencies first.');
}

function chooseMethod({ method: given, indicators, rho }: DisaggregationOptions): DisaggregationInputs['method'] {
  const method = given ?? (indicators.length > 0 || rho !== undefined ? 'chow-lin' : 'denton');
  if (method === 'chow-lin') return method;
  const remedy = 'Use method="chow-lin".';
  if (indicators.length > 1)
    throw createInvalidOptionError(
      'indicators',
      `method="${method}" takes one indicator; got ${indicators.length}.`,
      remedy,
    );
  if (rho !== undefined)
    throw createInvalidOptionError('rho', `rho=${rho} has no meaning with method="${method}".`, remedy);
  return method;
}

function buildWeights(aggregation: DisaggregationOptions['aggregation'], size: number): Float64Array {
  return new Float64Array(size).map(
    (_, j) => ({ mean: 1 / size, sum: 1, first: Number(j === 0), last: Number(j === size - 1) })[aggregation],
  );
}

export function prepareDisaggregationInputs(
  options: DisaggregationOptions,
  datasets: readonly NamedFrame[],
): DisaggregationInputs {
  const { series, indicators, aggregation } = options;
  const method = chooseMethod(options);
  const frames = datasets.flatMap(({ frame }) => splitQuarterlyColumns(frame));
  const [source] = listVersions(frames, series, 'series');
  const versions = indicators.map((name) => listVersions(frames, name, 'indicators'));
  const frequency =
    options.frequency ?? versions.at(0)?.at(-1)?.frequency ?? (source.frequency === 'annual' ? 'quarterly' : 'monthly');
  const size = periodsPerYear[frequency] / periodsPerYear[source.frequency];
  if (size <= 1) {
    const message = `"${series}" is ${source.frequency}, so it cannot be distributed over ${frequency} periods.`;
    throw createOptionError(
      'series',
      'cannot-convert',
      message,
      'Choose an annual or quarterly series, and indicators that are more frequent.',
    );
  }
  const limits = { title: 'temporal disaggregation', minLength: method === 'chow-lin' ? indicators.length + 4 : 2 };
  const sample = restrictSample(source, options);
  const observed = listFilterRows(limits, sample, sample.columns[0]).map((row) => sample.periods[row]);
  const indicatorFrames = versions.map((each, j) => {
    const frame = each.find((version) => version.frequency === frequency);
    if (frame) return frame;
    const message = `The indicator "${indicators[j]}" is ${each[0].frequency}, and the result is ${frequency}.`;
    throw createOptionError('indicators', 'cannot-convert', message, `Convert it to ${frequency} data first.`);
  });
  const lastPeriod = Math.max(
    size * (observed[observed.length - 1] + 1) - 1,
    ...indicatorFrames.map((each) => each.periods[each.periods.length - 1]),
  );
  const periods = Int32Array.from(range(size * observed[0], lastPeriod));
  const columns = indicatorFrames.map(({ periods: own, columns: [column] }) => ({
    ...column,
    values: alignToAxis(column.values, own, periods),
  }));
  const all = { frequency, periods, columns };
  const common = findCommonRows(all, indicators);
  const covered = observed.slice(Math.ceil(common.start / size), Math.floor(common.end / size));
  if (covered.length < limits.minLength) {
    const message = `The indicators cover ${covered.length} periods of "${series}"; method="${method}" requires at least ${limits.minLength}.`;
    throw createOptionError(
      'indicators',
      'too-few-observations',
      message,
      'Use indicators that overlap the series for longer.',
    );
  }
  const high = sliceFrame(all, size * covered[0] - periods[0], common.end);
  for (const column of high.columns) listFilterRows(limits, high, column);
  const row = method === 'denton' ? (high.columns.at(0)?.values.findIndex((value) => value <= 0) ?? -1) : -1;
  if (row >= 0) {
    const message = `method="denton" requires a positive indicator; "${indicators[0]}" is ${high.columns[0].values[row]} in ${formatPeriod(high.periods[row], frequency)}.`;
    throw createInvalidOptionError('method', message, 'Use "additive-denton" or "chow-lin".');
  }
  const start = covered[0] - sample.periods[0];
  const low = sliceFrame(sample, start, start + covered.length);
  const uncoveredPeriods = observed.filter((period) => !covered.includes(period));
  return {
    options,
    method,
    low,
    high,
    uncoveredPeriods,
    totals: low.columns[0].values,
    weights: buildWeights(aggregation, size),
  };
}
