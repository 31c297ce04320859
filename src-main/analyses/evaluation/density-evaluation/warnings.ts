import { listActiveWarnings } from '../../../contract/conditional-warnings.ts';
import type { Warning } from '../../../contract/result.ts';
import { formatList } from '../../../presentation/text.ts';
import { getScoringCaseOutturns } from '../scoring-cases.ts';
import { buildDominantDateWarnings } from '../warnings.ts';
import { isReliable, type ScoredDensityCase } from './scores.ts';

export function listDensityWarnings(panels: readonly ScoredDensityCase[]): Warning[] {
  const [{ record }] = panels;
  const unscoredModels = record.models.filter((_, model) => panels.some(({ scores }) => scores[model].count === 0));
  const zeroVarianceLabels = record.models.flatMap(({ label }, model) => {
    const count = Math.max(...panels.map(({ scores }) => scores[model].certainties));
    return count > 0 ? [`${label} (${count})`] : [];
  });
  return listActiveWarnings(
    [
      zeroVarianceLabels.length > 0,
      'zero-width',
      `Some predictive distributions have no width, since the series had not moved in the window: ${formatList(zeroVarianceLabels)}. Those origins are left out for every model, which flatters one that was certain and wrong.`,
    ],
    [
      unscoredModels.length > 0,
      'not-scored',
      `Left out in places, for want of predictive distributions: ${formatList(unscoredModels.map(({ label }) => label))}.`,
    ],
    [
      !panels.every(isReliable),
      'few-forecasts',
      'At some horizons there is no verdict: a valid test needs at least 10 forecasts, and 5 for each step of the horizon.',
    ],
  );
}

export function listDensityDominantDateWarnings(panel: ScoredDensityCase): Warning[] {
  const { record, target, horizon, scores } = panel;
  const outturns = getScoringCaseOutturns(record, panel);
  const errors = record.models.map(({ predictions }, model) =>
    outturns.map((outturn, origin) =>
      Number.isNaN(scores[model].pits[origin]) ? NaN : outturn - (predictions[target][horizon][origin]?.point ?? NaN),
    ),
  );
  const { periods, frequency } = record.frame;
  const dates = { frequency, periods: record.origins.map((row) => periods[row + record.horizons[horizon]]) };
  return buildDominantDateWarnings(dates, errors, record.targets[target]);
}
