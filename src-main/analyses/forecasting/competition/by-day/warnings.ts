import { warnIf } from '../../../../contract/conditional-warnings.ts';
import type { Warning } from '../../../../contract/result.ts';
import { getMinForecastCount } from '../../../../econometrics/evaluation/inference.ts';
import { formatList } from '../../../../presentation/text.ts';
import { isTestable } from '../significance.ts';
import { listOptionWarnings } from '../warnings.ts';
import { formatNowcastHorizon, type ScoredSample } from './sample.ts';
import { formatDays } from './summary.ts';

export function listDayScoreWarnings({ design, boards }: ScoredSample): Warning[] {
  const { setup, origins, horizons, days, excludedRows } = design;
  const cells = boards.flatMap(({ comparisons }, day) =>
    comparisons.flatMap((byHorizon) =>
      byHorizon.map((comparison, h) => ({ comparison, day: days[day], horizon: horizons[h] })),
    ),
  );
  const lostCounts = cells.map(({ comparison: { target, count }, horizon }) => {
    const isScorable = (row: number): boolean =>
      Number.isFinite(setup.targets[target].values[row + horizon]) && !excludedRows.has(row + horizon);
    return origins.filter(isScorable).length - count;
  });
  const lostCount = lostCounts.reduce((max, count) => Math.max(max, count));
  const absent = setup.models.flatMap(({ label }, model) => {
    const missed = cells.filter(({ comparison: { accuracy, count } }) => count > 0 && !accuracy[model]);
    if (missed.length === 0) return [];
    const { horizon } = missed.reduce((shortest, cell) => (cell.horizon < shortest.horizon ? cell : shortest));
    const missedDays = new Set(missed.filter((cell) => cell.horizon === horizon).map(({ day }) => day));
    return [`${label} ${formatDays([...missedDays])} (${formatNowcastHorizon(horizon)})`];
  });
  const untestable = cells.filter(({ comparison }) => setup.models.length > 1 && !isTestable(comparison));
  return [
    ...warnIf(
      lostCount > 0,
      'reduced-sample',
      `Models are scored only on the quarters that all of them forecast on every day, before the outturn was published, which leaves out up to ${lostCount} of the ${origins.length}.`,
    ),
    ...warnIf(
      absent.length > 0,
      'not-scored',
      `Left out of the ranking, because forecasts are missing: ${formatList(absent)}.`,
    ),
    ...listOptionWarnings(boards[0]),
    ...untestable.slice(0, 1).map(({ comparison, day, horizon }) => ({
      code: 'few-forecasts',
      message: `Significance cannot be judged in the rows marked †. The test needs ${getMinForecastCount(comparison.horizon)} quarters ${formatDays([day])} at horizon ${horizon}, and there are ${comparison.count}. More quarters would help.`,
    })),
  ];
}
