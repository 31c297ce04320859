import type { Warning } from '../../../contract/result.ts';
import { getMinForecastCount } from '../../../econometrics/evaluation/inference.ts';
import { formatList } from '../../../presentation/text.ts';
import { findColumn, formatRowPeriod, formatFrameSpan } from '../../../series/frame.ts';
import { warnIf } from '../../../contract/conditional-warnings.ts';
import { listUnusedPeriodWarnings } from '../period-warnings.ts';
import { isOrigin } from '../../real-time.ts';
import type { Scoreboard } from './scoreboard.ts';
import { isTestable } from './significance.ts';
import { formatHorizons } from './summary.ts';

/** The models that lack forecasts which others have, each with its series that start after the first origin's window. */
function describeIncompleteModels(board: Scoreboard): string {
  const { setup, origins } = board.design;
  const countForecasts = (model: number): number =>
    origins.filter((_, origin) => setup.targets.every((_, target) => board.getPrediction(model, origin, target, 0)))
      .length;
  const counts = setup.models.map((_, model) => countForecasts(model));
  const descriptions = setup.models.flatMap(({ label, series }, model) => {
    if (counts[model] === 0 || counts[model] === Math.max(...counts)) return [];
    const late = series.flatMap((name) => {
      const first = findColumn(setup.frame, name).values.findIndex(Number.isFinite);
      return first > origins[0] - board.design.options.window.length / 2
        ? [`${name} starts in ${formatRowPeriod(setup.frame, first)}`]
        : [];
    });
    return [`${label} has ${counts[model]}${late.length > 0 ? ` (${formatList(late, 3)})` : ''}`];
  });
  return descriptions.length > 0 ? ` ${formatList(descriptions, 5)}.` : '';
}

function listSampleWarnings(board: Scoreboard): Warning[] {
  const { setup, excludedRows } = board.design;
  const origins = board.design.origins.filter((row) => isOrigin(setup, row));
  const lostCounts = board.comparisons.flat().map(({ target, horizon, count }) => {
    const scorable = origins.filter(
      (row) => Number.isFinite(setup.targets[target].values[row + horizon]) && !excludedRows.has(row + horizon),
    );
    return scorable.length - count;
  });
  const absent = setup.models.flatMap(({ label }, model) => {
    const missed = board.comparisons.flat().filter(({ accuracy, count }) => count > 0 && !accuracy[model]);
    return missed.length > 0 ? [`${label} ${formatHorizons(missed)}`] : [];
  });
  return [
    ...warnIf(
      Math.max(...lostCounts) > 0,
      'reduced-sample',
      `Models are scored only on the origins at which all of them forecast, which leaves out up to ${Math.max(...lostCounts)} of the ${origins.length}.${describeIncompleteModels(board)}`,
    ),
    ...warnIf(
      absent.length > 0,
      'not-scored',
      `Left out of the ranking, because forecasts are missing: ${formatList(absent)}.`,
    ),
  ];
}

/** The options that had no effect, or make the tests unreliable. */
export function listOptionWarnings(board: Scoreboard): Warning[] {
  const { setup, options, benchmark } = board.design;
  const hasRivals = setup.models.length > 1;
  return [
    ...listUnusedPeriodWarnings(
      setup.frame,
      { option: 'excludePeriods', entries: options.excludePeriods },
      `the targets run from ${formatFrameSpan(setup.frame)}`,
    ),
    ...warnIf(
      board.benchmark !== benchmark,
      'benchmark-replaced',
      `${setup.models[benchmark].label} made no forecast, so ${setup.models[board.benchmark].label} is the benchmark.`,
    ),
    ...warnIf(
      hasRivals && options.inference === 'asymptotic' && Math.max(...setup.horizons) > 1,
      'asymptotic-inference',
      'Past one step ahead the asymptotic test finds differences too often: at the 5% level, 10% of the time or more where errors overlap strongly. The small-sample inference corrects this.',
    ),
  ];
}

export function listScoreWarnings(board: Scoreboard): Warning[] {
  const hasRivals = board.design.setup.models.length > 1;
  const untestable = board.comparisons.flat().filter((comparison) => hasRivals && !isTestable(comparison));
  return [
    ...listSampleWarnings(board),
    ...listOptionWarnings(board),
    ...untestable.slice(0, 1).map(({ horizon, count }) => ({
      code: 'few-forecasts',
      message: `Significance cannot be judged ${formatHorizons(untestable)}. The test needs ${getMinForecastCount(horizon)} forecasts at horizon ${horizon}, and there are ${count}. More origins would help.`,
    })),
  ];
}
