import { warnIf } from '../../../contract/conditional-warnings.ts';
import { formatPeriod } from '../../../contract/periods.ts';
import type { Warning } from '../../../contract/result.ts';
import { changeWeights, listObservedRows } from '../../../econometrics/nowcasting/panel.ts';
import { formatList } from '../../../presentation/text.ts';
import type { NowcastView } from './view.ts';

/** For indicators that all end before the last published quarter, as when the monthly file is older than the quarterly. */
function listStaleIndicatorWarnings({ panel, quarters: [first], target }: NowcastView): Warning[] {
  const lastRows = panel.series.map(({ isQuarterly }, j) =>
    isQuarterly ? 0 : (listObservedRows(panel.values, j).at(-1) ?? 0),
  );
  const lastMonth = panel.firstMonth + Math.max(...lastRows);
  return warnIf(
    lastMonth < 3 * (first.quarter - 1),
    'stale-indicators',
    `The monthly series end in ${formatPeriod(lastMonth, 'monthly')}, but ${target.name} is published up to ${formatPeriod(first.quarter - 1, 'quarterly')}, so they say little about ${first.period}. Use newer monthly data, or set asOf to their day.`,
  );
}

/** For excluded months that enter the first unpublished quarter, or follow it. */
function listExtremeMonthWarnings({ members, quarters: [first] }: NowcastView): Warning[] {
  const months = [...new Set(members.flatMap(({ estimates }) => estimates.exclusions.months))]
    .filter((month) => month > 3 * first.quarter + 2 - changeWeights.length)
    .sort((a, b) => a - b)
    .map((month) => formatPeriod(month, 'monthly'));
  return warnIf(
    months.length > 0,
    'extreme-months',
    `The data for ${formatList(months, 6)} are extreme, and are excluded from estimation. The nowcast uses them, but its bands are those of ordinary times and are too narrow.`,
  );
}

export function listNowcastWarnings(view: NowcastView): Warning[] {
  const modelWarnings = view.members.flatMap(({ label, estimates, warnings }) => [
    ...estimates.warnings.map(({ code, message }) => ({
      code,
      message: view.members.length > 1 ? `${label}: ${message}` : message,
    })),
    ...warnings,
  ]);
  return [...listStaleIndicatorWarnings(view), ...listExtremeMonthWarnings(view), ...modelWarnings];
}
