import type { Warning } from '../../../contract/result.ts';
import { formatCount, formatList } from '../../../presentation/text.ts';
import { listImportedForecastWarnings } from '../imported-forecasts.ts';
import { listMissingDayWarnings } from '../position.ts';
import type { RiskBacktestInputs } from './inputs.ts';
import type { RiskScores } from './scores.ts';
import type { RiskForecastSeries } from './tasks.ts';

const minExpectedCount = 5;
const distributionFreeTypes = ['historical', 'filtered-historical', 'volatility-regression', 'caviar'];

export function listRiskBacktestWarnings(
  { options, names, days, rows }: RiskBacktestInputs,
  forecasts: readonly RiskForecastSeries[],
  scores: RiskScores,
): Warning[] {
  const warnings: Warning[] = [];
  const addWarning = (code: string, message: string): number => warnings.push({ code, message });
  const scoredDayCount = scores.outcomes.length;
  for (const [m, { unconverged, refusal, shortfall }] of forecasts.entries()) {
    if (unconverged > 0)
      addWarning(
        'not-converged',
        `${names[m]}: ${formatCount(unconverged, 'fit')} did not converge. The forecasts come from the best point found; a longer window may help.`,
      );
    if (refusal)
      addWarning(refusal.code, `${names[m]} could not forecast every day. ${refusal.message} ${refusal.remedy}`);
    if (options.models[m].type === 'columns')
      warnings.push(
        ...listImportedForecastWarnings(names[m], scores.outcomes, scores.models[m].valueAtRisk, options.tail),
      );
    if (shortfall && !scores.models[m].losses)
      addWarning('no-joint-score', `${names[m]} has no joint score: on some days its shortfall is not a loss.`);
  }
  const shortWindowModels = names.filter((_, m) => {
    const model = options.models[m];
    return (
      model.type !== 'columns' &&
      distributionFreeTypes.includes(model.type) &&
      model.window * options.tail < minExpectedCount
    );
  });
  if (shortWindowModels.length > 0)
    addWarning(
      'few-window-exceedances',
      `A window holds fewer than ${minExpectedCount} losses this rare for ${formatList(shortWindowModels, 5)}, whose tail is read off the data. Such forecasts are rough, and their shortfall tends to be too mild.`,
    );
  if (scoredDayCount < days.length)
    addWarning(
      'days-dropped',
      `Days left out for all models because one has no forecast: ${days.length - scoredDayCount}. If they were turbulent days, the results flatter the models.`,
    );
  warnings.push(...listMissingDayWarnings(options, rows));
  if (scoredDayCount * options.tail < minExpectedCount)
    addWarning(
      'few-exceedances',
      `Only ${(scoredDayCount * options.tail).toFixed(1)} exceedances are expected, so the tests have little power.`,
    );
  return warnings;
}
