import type { Transform, Vintages } from '../../../contract/data.ts';
import type { Warning } from '../../../contract/result.ts';
import { minRevisionCount } from '../../../econometrics/revisions/statistics.ts';
import { dropMissing } from '../../../numerics/statistics.ts';
import { formatList } from '../../../presentation/text.ts';
import { formatVintageDate, getVintageValues } from '../../../series/vintage-calendar.ts';
import { maxShownSeries } from './comparisons.ts';
import type { SeriesRevisions, RevisionInputs } from './inputs.ts';

/** The first vintage that moves the whole history of a positive series by over 2% in one direction. */
function findFirstRebasing(vintages: Vintages): number {
  return vintages.dates.findIndex((_, v) => {
    if (v === 0) return false;
    const earlier = getVintageValues(vintages, v - 1);
    const ratios = dropMissing(
      getVintageValues(vintages, v).map((value, t) => (earlier[t] <= 0 ? 1 : value / earlier[t])),
    );
    return ratios.length >= 8 && (ratios.every((ratio) => ratio > 1.02) || ratios.every((ratio) => ratio < 0.98));
  });
}

const unitDependentTransforms: readonly Transform[] = ['level', 'log', 'diff', 'diff2'];

export function listRevisionWarnings({ series }: RevisionInputs): Warning[] {
  const warnForSeries = (code: string, names: readonly string[], formatMessage: (list: string) => string): Warning[] =>
    names.length > 0 ? [{ code, message: formatMessage(formatList(names, maxShownSeries)) }] : [];
  const listMatchingNames = (test: (seriesRevisions: SeriesRevisions) => boolean): string[] =>
    series.filter(test).map(({ first }) => first.name);
  const rebased = series.flatMap(({ source: { name, vintages }, transform }) => {
    const vintage = unitDependentTransforms.includes(transform) ? findFirstRebasing(vintages) : -1;
    return vintage < 0 ? [] : [`${name} in ${formatVintageDate(vintages, vintage)}`];
  });
  return [
    ...warnForSeries(
      'base-year-change',
      rebased,
      (list) =>
        `The whole history shifts at once for ${list}, as it does with a new base year, and that is counted as revision. Set "transform" to a growth rate, such as "log-diff".`,
    ),
    ...warnForSeries(
      'few-revisions',
      listMatchingNames(({ comparisons }) => comparisons.some(({ statistics }) => statistics.count < minRevisionCount)),
      (list) => `Tests need ${minRevisionCount} revisions, and some releases of ${list} have fewer.`,
    ),
    ...warnForSeries(
      'no-revisions',
      listMatchingNames(({ comparisons }) => comparisons.length === 0),
      (list) => `The sample holds no period with a first and a later release of ${list}.`,
    ),
  ];
}
