import type { Table } from '../../../contract/result.ts';
import { criterionTitles } from '../../../models/factors/options.ts';
import { type BaiNgResult, type ShuffledSearch, formatShuffleCounts } from './counts.ts';

export function buildFactorCountTable(
  classical: readonly BaiNgResult[],
  tuned: readonly ShuffledSearch[],
  note: string,
): Table {
  return {
    id: 'factor-counts',
    title: 'Number of factors by each criterion',
    columns: [
      { label: 'Criterion' },
      { label: 'Factors' },
      { label: 'Count', format: 'integer' },
      { label: 'Stable from c', decimals: 3 },
      { label: 'To c', decimals: 3 },
      { label: 'Other shuffles' },
    ],
    rows: [
      ...classical.map(({ criterion, count }) => [criterionTitles[criterion], 'static', count, null, null, null]),
      ...tuned.map(({ title, kind, counts, search: { intervals } }) => [
        title,
        kind,
        counts[0],
        intervals[0]?.from ?? null,
        intervals[0]?.to ?? null,
        formatShuffleCounts(counts.slice(1)).join(', ') || null,
      ]),
    ],
    note,
  };
}
