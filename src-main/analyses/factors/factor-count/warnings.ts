import type { Warning } from '../../../contract/result.ts';
import { formatList } from '../../../presentation/text.ts';
import { type ShuffledSearch, formatShuffleCounts } from './counts.ts';

export function listStabilityWarnings({ title, kind, counts }: ShuffledSearch): Warning[] {
  const warnings: Warning[] = [];
  if (counts[0] === null) {
    warnings.push({
      code: `no-stable-${kind}-count`,
      message: `${title} found no stable interval with a positive count below the bound. The panel may have no common factor, or at least as many as the bound.`,
    });
  }
  if (new Set(counts).size > 1) {
    warnings.push({
      code: 'count-depends-on-shuffle',
      message: `${title} gives ${formatList(formatShuffleCounts(counts))} under ${counts.length} shuffles of the series, so these data do not settle the number of ${kind} factors.`,
    });
  }
  return warnings;
}
