import { restrictToCommonSample } from '../../../econometrics/evaluation/accuracy.ts';
import {
  testUnconditionalAbility,
  type PredictiveAbilityTest,
} from '../../../econometrics/evaluation/giacomini-white.ts';
import { getMinForecastCount } from '../../../econometrics/evaluation/inference.ts';
import { predictiveQuantile } from '../../../econometrics/forecasting/predictive.ts';
import { computeExactHitRateTest, computeHitRateTest } from '../../../econometrics/quantile/coverage.ts';
import { checkLoss } from '../../../econometrics/quantile/kernels.ts';
import { mean, dropMissing } from '../../../numerics/statistics.ts';
import { catchAnalysisError } from '../../catch-analysis-error.ts';
import { getScoringCaseOutturns, type ScoringCase, type RecordedScoringCase } from '../../evaluation/scoring-cases.ts';
import { doesModelNest } from '../../evaluation/test-recommendation.ts';
import type { CompetitionRecord } from '../../competition-record.ts';

/** One model at one level, target and horizon. */
export interface QuantileScore {
  /** By origin; NaN outside the models' common sample. */
  readonly quantiles: Float64Array;
  readonly count: number;
  readonly loss: number;
  /** `loss` divided by the benchmark's loss. */
  readonly ratio?: number;
  /** Against the benchmark; positive when this model is the better. */
  readonly lossTest?: PredictiveAbilityTest;
  readonly hitRate: number;
  readonly hitRateTest: { readonly statistic: number; readonly pValue: number };
}

export interface QuantileScoringOptions {
  readonly levels: readonly number[];
  readonly pointForecasts: 'omit' | 'as-quantile';
  readonly inference: 'calibrated' | 'published';
}

/** On an expanding window, the loss difference of nested models vanishes under the null, and the test has no valid limit. */
export function isLossTestInvalid({ window, models }: CompetitionRecord, model: number, benchmark: number): boolean {
  if (window.scheme !== 'expanding' || model === benchmark) return false;
  const [first, second] = [models[model], models[benchmark]];
  const areBothGrowthAtRisk = [first, second].every(({ options }) => options.type === 'growth-at-risk');
  return areBothGrowthAtRisk || doesModelNest(first, second) || doesModelNest(second, first);
}

/** By level, then by model; null for a model that has no quantiles. */
export function scoreQuantiles(
  record: CompetitionRecord,
  scoringCase: ScoringCase,
  scoring: QuantileScoringOptions,
): (QuantileScore | null)[][] {
  const horizon = record.horizons[scoringCase.horizon];
  const outturns = getScoringCaseOutturns(record, scoringCase);
  return scoring.levels.map((tau) => {
    const quantiles = restrictToCommonSample(
      record.models.map(({ predictions }) =>
        outturns.map((outturn, origin) => {
          const prediction = predictions[scoringCase.target][scoringCase.horizon][origin];
          if (!prediction || Number.isNaN(outturn)) return NaN;
          if (prediction.distribution) return predictiveQuantile(prediction.distribution, tau);
          return scoring.pointForecasts === 'as-quantile' ? prediction.point : NaN;
        }),
      ),
    );
    const losses = quantiles.map((modelQuantiles) =>
      modelQuantiles.map((quantile, t) => checkLoss(outturns[t] - quantile, tau)),
    );
    const benchmark = losses[scoringCase.benchmark];
    const benchmarkLoss = mean(dropMissing(benchmark));
    return quantiles.map((modelQuantiles, model) => {
      const hits = dropMissing(
        modelQuantiles.map((quantile, t) => (Number.isNaN(quantile) ? NaN : Number(outturns[t] < quantile))),
      );
      if (hits.length === 0) return null;
      const loss = mean(dropMissing(losses[model]));
      const differences = benchmark.map((value, t) =>
        Math.abs(value - losses[model][t]) <= 1e-9 * benchmarkLoss ? 0 : value - losses[model][t],
      );
      return {
        quantiles: modelQuantiles,
        count: hits.length,
        loss,
        ratio: benchmarkLoss > 0 ? loss / benchmarkLoss : undefined,
        lossTest:
          scoring.inference !== 'published' && isLossTestInvalid(record, model, scoringCase.benchmark)
            ? undefined
            : catchAnalysisError(() => testUnconditionalAbility(differences, horizon, 'small-sample')),
        hitRate: mean(hits),
        hitRateTest:
          scoring.inference === 'published'
            ? computeHitRateTest(hits, tau, horizon)
            : computeExactHitRateTest(
                dropMissing(modelQuantiles.map((quantile, t) => outturns[t] - quantile)),
                tau,
                horizon,
              ),
      };
    });
  });
}

/** The quantile scores for one target at one horizon. */
export interface QuantileScorePanel extends RecordedScoringCase {
  readonly levels: readonly number[];
  /** By level, then by model. */
  readonly scores: readonly (readonly (QuantileScore | null)[])[];
}

export const countScoredForecasts = ({ scores }: QuantileScorePanel): number =>
  Math.max(...scores[0].map((score) => score?.count ?? 0));

export const hasEnoughForecasts = (panel: QuantileScorePanel): boolean =>
  countScoredForecasts(panel) >= getMinForecastCount(panel.record.horizons[panel.horizon]);

export function findBestModel({ scores }: QuantileScorePanel, level: number): number {
  const losses = scores[level].map((score) => score?.loss ?? Infinity);
  return losses.indexOf(Math.min(...losses));
}
