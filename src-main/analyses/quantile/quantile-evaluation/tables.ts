import type { Cell, Table } from '../../../contract/result.ts';
import { chooseDecimals } from '../../../presentation/numbers.ts';
import { formatCount } from '../../../presentation/text.ts';
import { getScoringCaseId, formatScoringCaseTitle } from '../../evaluation/scoring-cases.ts';
import { formatLevelPercent } from '../../percentages.ts';
import { formatSignificanceStars, starsNote } from '../../significance.ts';
import {
  type QuantileScore,
  type QuantileScorePanel,
  countScoredForecasts,
  hasEnoughForecasts,
  findBestModel,
} from './scores.ts';

function tabulateByLevel(
  panel: QuantileScorePanel,
  cell: (score: QuantileScore, model: number, level: number) => Cell,
): Pick<Table, 'columns' | 'rows'> {
  return {
    columns: [{ label: 'Model' }, ...panel.levels.map((tau) => ({ label: formatLevelPercent(tau) }))],
    rows: panel.record.models.map(({ label }, model) => [
      label,
      ...panel.scores.map((row, level) => row[model] && cell(row[model], model, level)),
    ]),
  };
}

export function buildQuantileScoreTables(panel: QuantileScorePanel): Table[] {
  const { record, benchmark, scores } = panel;
  const mark = (pValue: number | undefined): string =>
    hasEnoughForecasts(panel) ? formatSignificanceStars(pValue) : '';
  const decimals = chooseDecimals(scores.flat().map((score) => score?.loss ?? 0));
  const sample = `${formatCount(countScoredForecasts(panel), 'forecast')}, on the origins that all models have.`;
  return [
    {
      id: `quantile-scores/${getScoringCaseId(panel)}`,
      title: `Quantile score: ${formatScoringCaseTitle(panel)}`,
      ...tabulateByLevel(panel, ({ loss, ratio, lossTest }, model, level) => ({
        ...(model === benchmark || ratio === undefined ? { value: loss, decimals } : { value: ratio, decimals: 3 }),
        bold: model === findBestModel(panel, level),
        mark: mark(lossTest?.pValue),
      })),
      note:
        `${sample} Mean tick loss for ${record.models[benchmark].label}, and ratios to it for the others; lower is better, and bold marks the best. ` +
        `Two-sided test of equal loss with Newey–West variance and fixed-b p-values. ${starsNote}`,
    },
    {
      id: `hit-rates/${getScoringCaseId(panel)}`,
      title: `Outturns below each quantile: ${formatScoringCaseTitle(panel)}`,
      ...tabulateByLevel(panel, ({ hitRate, hitRateTest }) => ({
        value: hitRate,
        format: 'percent',
        mark: mark(hitRateTest.pValue),
      })),
      note: `${sample} Two-sided test that the share equals the level, allowing for the overlap of forecasts past one step. ${starsNote}`,
    },
  ];
}
