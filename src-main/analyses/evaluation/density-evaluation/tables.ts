import type { Cell, Table } from '../../../contract/result.ts';
import { computePitCoverage } from '../../../econometrics/evaluation/density.ts';
import { formatLevelPercent } from '../../percentages.ts';
import { formatSignificanceStars, starsNote } from '../../significance.ts';
import { getScoringCaseId, formatScoringCaseTitle } from '../scoring-cases.ts';
import {
  type ScoredDensityCase,
  averageObservedScores,
  countPanelForecasts,
  isReliable,
  findBestDensityModel,
} from './scores.ts';

export function buildDensityScoresTable(panel: ScoredDensityCase, coverages: readonly number[]): Table {
  const { record, scores, benchmark } = panel;
  const lowest = Math.min(...scores.map(({ crps }) => averageObservedScores(crps) ?? Infinity));
  const isOneStep = record.horizons[panel.horizon] === 1;
  const formatStars = (pValue: number | undefined): string =>
    isReliable(panel) ? formatSignificanceStars(pValue) : '';
  const rows = scores.map((modelScores, model): Cell[] => [
    record.models[model].label,
    ...coverages.map((probability) =>
      modelScores.count > 0 ? computePitCoverage(modelScores.pits, probability) : null,
    ),
    modelScores.calibration?.pValue ?? null,
    ...(isOneStep ? [modelScores.berkowitzWithIndependence?.pValue ?? null] : []),
    {
      value: averageObservedScores(modelScores.logScores),
      bold: model === findBestDensityModel(panel),
      mark: formatStars(modelScores.logScoreTest?.pValue),
    },
    {
      value: averageObservedScores(modelScores.crps),
      bold: averageObservedScores(modelScores.crps) === lowest,
      mark: formatStars(modelScores.crpsTest?.pValue),
    },
  ]);
  return {
    id: `density-scores/${getScoringCaseId(panel)}`,
    title: formatScoringCaseTitle(panel),
    columns: [
      { label: 'Model' },
      ...coverages.map((probability) => ({
        label: `In the ${formatLevelPercent(probability)} band`,
        format: 'percent' as const,
      })),
      { label: 'Calibration p', format: 'p-value' },
      ...(isOneStep ? [{ label: 'With independence', format: 'p-value' as const }] : []),
      { label: 'Log score', decimals: 3 },
      { label: 'CRPS' },
    ],
    rows,
    note:
      `${countPanelForecasts(panel)} forecasts, on the origins that all models have. Bands are central. The null hypothesis of calibration is that the ` +
      'distributions have the right centre and width. A higher log score and a lower CRPS are better; bold marks the best. ' +
      `Amisano–Giacomini test against ${record.models[benchmark].label}, and the same test on the CRPS, two-sided, with Newey–West ` +
      `variance and fixed-b p-values; ${starsNote}`,
  };
}
