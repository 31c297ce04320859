/** What the analyses and models that choose windows and predictors share. */
import { z } from 'zod';
import type { Frame } from '../../contract/data.ts';
import type { Warning } from '../../contract/result.ts';
import type { Regressor } from '../../econometrics/forecasting/direct-regression.ts';
import type { DirectSample } from '../../econometrics/forecasting/selection/direct-sample.ts';
import { correlation, dropMissing } from '../../numerics/statistics.ts';
import { formatList } from '../../presentation/text.ts';
import { findCommonRows, requireVariation, sliceFrame } from '../../series/frame.ts';
import { prepareOneSidedSeries, type Preparation } from '../../series/transform.ts';
import { listActiveWarnings } from '../../contract/conditional-warnings.ts';
import { numericColumnName, option } from '../../contract/options.ts';

export const inoueJinRossiReference =
  'Inoue, A., L. Jin and B. Rossi (2016). Rolling window selection for out-of-sample forecasting with time-varying parameters. Universitat Pompeu Fabra Working Paper 1435.';
export const hiranoWrightReference =
  'Hirano, K. and J. H. Wright (2014). Forecasting with model uncertainty: representations and risk reduction. Working paper.';

export const targetOptions = {
  target: option(numericColumnName, 'Target', 'The series to forecast.'),
  horizon: option(z.int().min(1).max(120).default(1), 'Horizon', 'Periods ahead of the last one in the sample.'),
};

/** The series, transformed, from the first to the last period that has them all. */
export function prepareCommonSample(data: Frame, names: readonly string[], preparation: Preparation): Frame {
  const frame = prepareOneSidedSeries(data, names, preparation);
  const { start, end } = findCommonRows(frame, names);
  const sample = sliceFrame(frame, start, end);
  for (const name of names) requireVariation(sample, name);
  return sample;
}

export function listDirectSampleWarnings(series: readonly Regressor[], { dates }: DirectSample): Warning[] {
  const persistent = series.filter(({ values }) => {
    const known = dropMissing(values);
    return correlation(known.subarray(1), known.subarray(0, -1)) > 0.97;
  });
  return listActiveWarnings(
    [
      persistent.length > 0,
      'persistent-series',
      `The first autocorrelation of ${formatList(
        persistent.map(({ name }) => name),
        6,
      )} is above 0.97. The theory does not cover unit roots: consider differences.`,
    ],
    [
      dates[dates.length - 1] - dates[0] >= dates.length,
      'gaps-closed',
      'Periods with a missing value are left out, and the rest treated as consecutive.',
    ],
  );
}
