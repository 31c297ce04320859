/** The option for publication lags, and the label of results whose release calendar comes from them. */
import { z } from 'zod';
import { warnIf } from '../contract/conditional-warnings.ts';
import { advanced, numericColumnName, option } from '../contract/options.ts';
import type { Warning } from '../contract/result.ts';
import { formatList } from '../presentation/text.ts';
import { defaultPublicationLagDays, type MixedSeries } from '../series/mixed-frequency/mixed-data.ts';

export const publicationLagsOption = option(
  z.record(numericColumnName, z.int().min(-90).max(730)).default({}),
  'Publication lags',
  `For series without vintages: days from the end of a period to its publication. Default: the dataset's own lag. Without one, it is ${defaultPublicationLagDays} days, plus a month for each month by which the series ends before its table does.`,
  advanced,
);

/** For `AnalysisOutput.dataVintage`. */
export function formatCalendarBasis(series: readonly MixedSeries[]): string {
  const count = series.filter(({ vintages }) => !vintages).length;
  if (count === 0) return 'Real time: each day sees the vintages then in force';
  const subject = count === series.length ? 'revised data' : `${count} of ${series.length} series are revised data`;
  return `Pseudo-real-time: ${subject}, cut by publication lags`;
}

/** Empty if every series has vintages. */
export function listPseudoRealTimeWarnings(series: readonly MixedSeries[]): Warning[] {
  const listNames = (isListed: (each: MixedSeries) => boolean): string[] => [
    ...new Set(series.filter(isListed).map(({ name }) => name)),
  ];
  const [revised, assumed] = [listNames(({ vintages }) => !vintages), listNames(({ isLagAssumed }) => isLagAssumed)];
  return warnIf(
    revised.length > 0,
    'pseudo-real-time',
    `This result is pseudo-real-time: there are no vintages of ${formatList(revised, 4)}, so publication lags decide what was known on each day, and the values include later revisions.` +
      (assumed.length > 0
        ? ` No lag is given for ${formatList(assumed, 4)}, so ${defaultPublicationLagDays} days or more are assumed; set publicationLags to change that.`
        : ''),
  );
}
