import { computePitCoverage } from '../../../econometrics/evaluation/density.ts';
import { describeRequiredSample } from '../../../models/inference-option.ts';
import { formatNumber } from '../../../presentation/numbers.ts';
import { formatList } from '../../../presentation/text.ts';
import { formatRowPeriod } from '../../../series/frame.ts';
import { formatScoringCaseTitle } from '../scoring-cases.ts';
import { averageObservedScores, findBestDensityModel, isReliable, type ScoredDensityCase } from './scores.ts';

export function formatDensitySummary(panel: ScoredDensityCase): string {
  const { record, scores, benchmark } = panel;
  const best = findBestDensityModel(panel);
  const test = isReliable(panel) ? scores[best].logScoreTest : undefined;
  const significanceClause = test
    ? `, ${test.pValue < 0.05 ? '' : 'not '}significantly above that of ${record.models[benchmark].label} at 5%`
    : '';
  const rejected = record.models
    .filter((_, model) => (scores[model].calibration?.pValue ?? 1) < 0.05)
    .map(({ label }) => label);
  const verdict =
    rejected.length > 0
      ? `Calibration is rejected at 5% for ${formatList(rejected)}.`
      : 'Calibration is not rejected for any model.';
  const coverageText = formatNumber(computePitCoverage(scores[best].pits, 0.9), 'percent', 0);
  return `${formatScoringCaseTitle(panel)}: ${record.models[best].label} has the best log score${significanceClause}; its 90% band held ${coverageText} of outturns. ${scores[best].calibration ? verdict : `Calibration is not tested: ${describeRequiredSample(record.horizons[panel.horizon])}.`}`;
}

export function buildDensityValues(
  panels: readonly ScoredDensityCase[],
  coverages: readonly number[],
): Record<string, object[]> {
  const entries = panels.flatMap(({ record, target, horizon, scores }) =>
    scores.flatMap((modelScores, model) => {
      const key = { model: record.models[model].id, target: record.targets[target], horizon: record.horizons[horizon] };
      return modelScores.count > 0 ? [{ key, own: modelScores, record }] : [];
    }),
  );
  return {
    scores: entries.map(({ key, own: modelScores }) => ({
      ...key,
      count: modelScores.count,
      logScore: averageObservedScores(modelScores.logScores),
      crps: averageObservedScores(modelScores.crps),
      coverage: Object.fromEntries(
        coverages.map((probability) => [probability, computePitCoverage(modelScores.pits, probability)]),
      ),
      calibration: modelScores.calibration ?? null,
      berkowitz: modelScores.berkowitz ?? null,
      berkowitzWithIndependence: modelScores.berkowitzWithIndependence ?? null,
      amisanoGiacomini: modelScores.logScoreTest ?? null,
      crpsTest: modelScores.crpsTest ?? null,
    })),
    pits: entries.flatMap(({ key, own: modelScores, record }) =>
      record.origins.flatMap((row, i) =>
        Number.isNaN(modelScores.pits[i])
          ? []
          : [{ ...key, origin: formatRowPeriod(record.frame, row), pit: modelScores.pits[i] }],
      ),
    ),
  };
}
