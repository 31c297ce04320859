import { countFactorsByBaiNg, type BaiNgCriterion } from '../../../econometrics/factors/bai-ng.ts';
import type { StabilitySearch } from '../../../econometrics/factors/stability.ts';
import { formatCount, formatList } from '../../../presentation/text.ts';

export type BaiNgResult = ReturnType<typeof countFactorsByBaiNg> & { readonly criterion: BaiNgCriterion };

/** A stability criterion under several shuffles of the series. The first gives its count. */
export interface ShuffledSearch {
  readonly title: string;
  readonly kind: 'static' | 'dynamic';
  readonly search: StabilitySearch;
  /** One for each shuffle; null where it has no stable interval. */
  readonly counts: readonly (number | null)[];
}

export function summariseShuffles(
  title: string,
  kind: ShuffledSearch['kind'],
  searches: readonly StabilitySearch[],
): ShuffledSearch {
  return { title, kind, search: searches[0], counts: searches.map(({ intervals }) => intervals[0]?.count ?? null) };
}

export const formatShuffleCounts = (counts: ShuffledSearch['counts']): string[] =>
  counts.map((count) => String(count ?? 'none'));

export function formatBaiNgCounts(results: readonly BaiNgResult[]): string {
  const counts = results.map(({ count }) => count);
  return new Set(counts).size === 1 ? formatCount(counts[0], 'static factor') : `${formatList(counts)} static factors`;
}

export function describeShuffledSearch({ title, kind, counts: [count] }: ShuffledSearch): string {
  return `${title} finds ${count === null ? `no stable count of ${kind} factors` : formatCount(count, `${kind} factor`)}`;
}
