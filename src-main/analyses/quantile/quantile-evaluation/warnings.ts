import { warnIf } from '../../../contract/conditional-warnings.ts';
import type { Warning } from '../../../contract/result.ts';
import { formatList } from '../../../presentation/text.ts';
import { formatLevelPercent } from '../../percentages.ts';
import { countScoredForecasts, hasEnoughForecasts, type QuantileScorePanel, isLossTestInvalid } from './scores.ts';

export function getQuantileEvaluationWarnings(panels: readonly QuantileScorePanel[]): Warning[] {
  const [{ record, levels, benchmark }] = panels;
  const nested = record.models
    .filter((_, model) => isLossTestInvalid(record, model, benchmark))
    .map(({ label }) => label);
  const unscoredLabels = record.models
    .filter((_, model) => panels.some(({ scores }) => !scores[0][model]))
    .map(({ label }) => label);
  const minForecastCount = Math.min(...panels.map(countScoredForecasts));
  const thin = levels.filter((tau) => minForecastCount * Math.min(tau, 1 - tau) < 5).map(formatLevelPercent);
  return [
    ...warnIf(
      unscoredLabels.length > 0,
      'not-scored',
      `Left out in places, for want of predictive distributions: ${formatList(unscoredLabels)}. If their forecasts are themselves quantiles, set pointForecasts to "as-quantile".`,
    ),
    ...warnIf(
      !panels.every(hasEnoughForecasts),
      'few-forecasts',
      'At some horizons there are too few forecasts, for their overlap, to trust the tests; no stars are shown there.',
    ),
    ...warnIf(
      thin.length > 0,
      'few-tail-observations',
      `At ${formatList(thin)}, fewer than five outturns are expected in the tail, so the scores are noisy and the tests have little power.`,
    ),
    ...warnIf(
      nested.length > 0,
      'expanding-window',
      `On an expanding window there is no valid test of equal loss between the benchmark and ${formatList(nested)}, since one may nest the other. A competition with a rolling window would allow it.`,
    ),
  ];
}
