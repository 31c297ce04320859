import {
  computeSeriesMoments,
  pairwiseCorrelation,
  type RevisionMoments,
} from '../../../econometrics/revisions/statistics.ts';
import type { ReleaseComparison, SeriesRevisions, RevisionInputs } from './inputs.ts';

export function formatReleaseLabel({ lastVintage }: SeriesRevisions, { release }: ReleaseComparison): string {
  return release === 'latest' ? `Vintage ${lastVintage}` : `Release ${release}`;
}

/** Classifies the revisions by the two slope tests at the 5% level; null if the slopes could not be estimated. */
export function classifyRevisions({
  statistics: { news, noise },
}: ReleaseComparison): 'news' | 'noise' | 'both' | 'undecided' | null {
  if (!news || !noise) return null;
  const [isNewsRejected, isNoiseRejected] = [news, noise].map(({ slopePValue }) => slopePValue < 0.05);
  if (isNewsRejected === isNoiseRejected) return isNewsRejected ? 'both' : 'undecided';
  return isNewsRejected ? 'noise' : 'news';
}

/** The moments of the first release and each later one, over the periods that have a first release. */
export function computeMomentsByRelease({
  first,
  comparisons,
}: SeriesRevisions): (RevisionMoments & { release: ReleaseComparison['release'] })[] {
  const later = comparisons.filter(({ release }) => release !== 1);
  return [{ release: 1, values: first.values }, ...later].map(({ release, values }) => ({
    release,
    ...computeSeriesMoments(values.map((value, t) => (Number.isNaN(first.values[t]) ? NaN : value))),
  }));
}

/** The numbered releases that any series has, and then the latest. */
export function listComparedReleases({ series }: RevisionInputs): ReleaseComparison['release'][] {
  const all = new Set(series.flatMap(({ comparisons }) => comparisons.map(({ release }) => release)));
  return [...all].sort((a, b) => (a === 'latest' ? 1 : b === 'latest' ? -1 : a - b));
}

export function computeRevisionCorrelation(
  a: SeriesRevisions,
  b: SeriesRevisions,
  release: ReleaseComparison['release'],
): number | null {
  const [x, y] = [a, b].map(
    ({ comparisons }) => comparisons.find((comparison) => comparison.release === release)?.revisions,
  );
  return x && y ? pairwiseCorrelation(x, y) : null;
}

/** The maximum number of series in the summary, the charts and the table of correlations. */
export const maxShownSeries = 8;
