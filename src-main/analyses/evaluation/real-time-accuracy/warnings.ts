/** Warnings that the revisions or the sample violate the assumptions of the real-time tests. */
import { warnIf } from '../../../contract/conditional-warnings.ts';
import type { Warning } from '../../../contract/result.ts';
import { dropMissing, standardDeviation } from '../../../numerics/statistics.ts';
import { formatList } from '../../../presentation/text.ts';
import { formatFrameSpan } from '../../../series/frame.ts';
import { listPersistenceWarnings } from '../warnings.ts';
import type { RealTimeDesign } from './inputs.ts';
import type { RealTimeCase, OriginVintage } from './replay.ts';

/** The series whose values in the older half of the first window have since moved by over a tenth of a standard deviation. */
function listLongRevisedSeries({ frame }: RealTimeDesign, { origin, vintage }: OriginVintage): string[] {
  return frame.columns.flatMap(({ name, values }, j) => {
    const changes = dropMissing(vintage[j].slice(0, Math.floor(origin / 2)).map((value, t) => value - values[t]));
    const size = Math.hypot(...changes) / Math.sqrt(changes.length);
    return size > 0.1 * standardDeviation(dropMissing(values)) ? [name] : [];
  });
}

export function listRealTimeWarnings(
  design: RealTimeDesign,
  first: OriginVintage,
  cases: readonly RealTimeCase[],
  isRevised: boolean,
): Warning[] {
  const lasting = listLongRevisedSeries(design, first);
  const isAsymptotic = !cases[0].cosineCount;
  return [
    ...(design.warnings ?? []),
    ...cases[0].dominantDateWarnings,
    ...warnIf(
      design.releases.includes('latest'),
      'latest-outturns',
      'The latest vintage has revised old outturns more often than recent ones, and the theory needs one release for all. Choose one with "releases".',
    ),
    ...warnIf(
      lasting.length > 0,
      'lasting-revisions',
      `Even old values of ${formatList(lasting)} are revised, as by a new base year or a two-sided filter. The theory needs revisions that end soon after the first release.`,
    ),
    ...warnIf(
      !isRevised,
      'no-revisions',
      `Nothing that the models use is revised from ${formatFrameSpan(design.frame)}, so no correction is needed${design.nested ? ', and the corrected test is not valid: rely on MSE-F' : ''}.`,
    ),
    ...warnIf(
      isAsymptotic && isRevised && design.nested,
      'needs-noisy-revisions',
      'For nested models the corrected test is normal only if revisions can be predicted. If they are pure news it rejects 8% to 15% of the time at 5%, so read MSE-F beside it. Noisy revisions can also leave it little power.',
    ),
    ...warnIf(
      isAsymptotic && cases.some(({ count, horizon }) => horizon >= 4 && count + horizon - 1 <= 40),
      'few-forecasts',
      'With 40 periods or fewer to forecast and a horizon of 4 or more, a test at 5% can reject 15% of the time when corrected, and 28% when not.',
    ),
    ...warnIf(
      cases.some(({ corrected }) => !corrected),
      'negative-variance',
      'An estimate of the corrected variance is not positive, so that test is not available.',
    ),
    ...warnIf(
      cases.some(({ gaps }) => gaps > 0),
      'gaps-closed',
      'Some dates inside the sample lack a vintage, a predictor or the outturn. They are left out, and the rest treated as consecutive.',
    ),
    ...listPersistenceWarnings(design.frame),
  ];
}
