import type { Frame } from '../../../contract/data.ts';
import { AnalysisError } from '../../../contract/errors.ts';
import type { Comparison, Release } from '../../../econometrics/dynamics/news.ts';
import { prepareSample, type Sample } from '../../../models/dsge/sample.ts';
import type { ShockScales } from '../../../models/dsge/shock-scales.ts';
import { at, buildMatrix, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { range } from '../../../numerics/statistics.ts';
import { parsePeriod } from '../../../series/calendar.ts';
import { formatRowPeriod, formatFrameSpan } from '../../../series/frame.ts';
import type { DsgeFit } from '../fitted-model.ts';
import type { ParameterDraws } from '../parameter-draws.ts';
import type { ReportedQuantity } from '../variables-and-shocks.ts';
import type { DsgeNewsOptions } from './options.ts';

export interface NewsSetup extends DsgeFit {
  readonly variables: readonly ReportedQuantity[];
  readonly previous: Sample;
  /** On the rows of the current sample. */
  readonly previousScales: ShockScales;
  /** The same object as `draws` unless the model was estimated again. */
  readonly previousDraws: ParameterDraws;
  readonly comparison: Comparison;
  readonly releases: readonly Release[];
}

export function throwComparisonError(option: keyof DsgeNewsOptions, message: string, remedy: string): never {
  throw new AnalysisError({ code: 'bad-comparison', message, remedy, place: { option } });
}

/** The previous forecast's sample, restricted to the periods of the current sample. */
export function preparePreviousSample(
  { model, sample: { frame } }: DsgeFit,
  source: Frame,
  options: DsgeNewsOptions,
): Sample {
  const { previousData, previousTo } = options;
  if (source.frequency !== frame.frequency) {
    const message = `The frequency of previousData is ${source.frequency}, but that of the current data is ${frame.frequency}.`;
    throwComparisonError('previousData', message, 'Use two vintages of the same dataset.');
  }
  const { periods } = frame;
  const last = periods[periods.length - 1];
  const byDefault =
    previousData === undefined
      ? periods[periods.length - 2]
      : Math.min(last, source.periods[source.periods.length - 1]);
  const end = periods.indexOf(
    previousTo === undefined ? byDefault : parsePeriod(previousTo, frame.frequency, 'previousTo'),
  );
  if (end < 0) {
    const message = `The previous sample must end within the current sample, ${formatFrameSpan(frame)}${previousTo === undefined ? '' : `; previousTo is ${previousTo}`}.`;
    throwComparisonError(
      previousTo === undefined ? 'previousData' : 'previousTo',
      message,
      'Check previousTo, and that previousData is the earlier dataset.',
    );
  }
  return prepareSample(model, source, { ...options, from: formatRowPeriod(frame, 0), to: formatRowPeriod(frame, end) });
}

/** The sample on the rows of `periods`, followed by `extra` empty ones. */
export function alignSample({ frame, data }: Sample, periods: Int32Array, extra: number): Matrix {
  const rows = new Map(Array.from(frame.periods, (period, row) => [period, row]));
  return buildMatrix(periods.length + extra, data.columns, (t, j) => {
    const row = rows.get(periods[t]);
    return row === undefined ? NaN : at(data, row, j);
  });
}

/** Whether the scales differ in a period of the previous sample: only those affect the previous forecast's mean. */
export function hasRescaledPast({ comparison, previousScales, scales }: NewsSetup): boolean {
  const rows = range(0, comparison.earlier.rows - comparison.periods - 1);
  return rows.some((row) => previousScales.scales?.[row] !== scales.scales?.[row]);
}
