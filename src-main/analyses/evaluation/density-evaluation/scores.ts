import { restrictToCommonSample } from '../../../econometrics/evaluation/accuracy.ts';
import {
  runBerkowitzTest,
  crps,
  testCalibration,
  type BerkowitzTest,
} from '../../../econometrics/evaluation/density.ts';
import {
  testUnconditionalAbility,
  type PredictiveAbilityTest,
} from '../../../econometrics/evaluation/giacomini-white.ts';
import { getMinForecastCount } from '../../../econometrics/evaluation/inference.ts';
import {
  predictiveCdf,
  predictiveLogDensity,
  predictiveVariance,
  type Predictive,
} from '../../../econometrics/forecasting/predictive.ts';
import { dropMissing, mean } from '../../../numerics/statistics.ts';
import { catchAnalysisError } from '../../catch-analysis-error.ts';
import type { CompetitionRecord } from '../../competition-record.ts';
import { getScoringCaseOutturns, type ScoringCase, type RecordedScoringCase } from '../scoring-cases.ts';

/**
 * One model's scores for one target and horizon. The arrays are indexed by origin, with NaN outside the common sample.
 */
export interface DensityScores {
  readonly pits: Float64Array;
  readonly logScores: Float64Array;
  readonly crps: Float64Array;
  readonly count: number;
  /** The number of predictive distributions with zero variance. Their origins are excluded for every model. */
  readonly certainties: number;
  /** The verdict on calibration; undefined if there are too few forecasts. */
  readonly calibration?: BerkowitzTest;
  readonly berkowitz?: BerkowitzTest;
  /** One step ahead only. */
  readonly berkowitzWithIndependence?: BerkowitzTest;
  /** Against the benchmark; positive when this model is the better. */
  readonly logScoreTest?: PredictiveAbilityTest;
  readonly crpsTest?: PredictiveAbilityTest;
}

/** By model. */
export function scoreDensities(record: CompetitionRecord, scoringCase: ScoringCase): DensityScores[] {
  const { target, benchmark } = scoringCase;
  const horizon = record.horizons[scoringCase.horizon];
  const outturns = getScoringCaseOutturns(record, scoringCase);
  const computeScores = (rule: (distribution: Predictive, outturn: number) => number): Float64Array[] =>
    restrictToCommonSample(
      record.models.map(({ predictions }) =>
        outturns.map((outturn, origin) => {
          const distribution = predictions[target][scoringCase.horizon][origin]?.distribution;
          return distribution && predictiveVariance(distribution) > 0 && !Number.isNaN(outturn)
            ? rule(distribution, outturn)
            : NaN;
        }),
      ),
    );
  const [pits, logScores, crpsScores] = [predictiveCdf, predictiveLogDensity, crps].map(computeScores);
  const testScoreDifference = (better: Float64Array, worse: Float64Array): PredictiveAbilityTest | undefined =>
    catchAnalysisError(() =>
      testUnconditionalAbility(
        better.map((value, t) => value - worse[t]),
        horizon,
        'small-sample',
      ),
    );
  return pits.map((modelPits, model) => ({
    pits: modelPits,
    logScores: logScores[model],
    crps: crpsScores[model],
    count: dropMissing(modelPits).length,
    certainties: record.models[model].predictions[target][scoringCase.horizon].filter(
      (prediction) => prediction?.distribution && !(predictiveVariance(prediction.distribution) > 0),
    ).length,
    calibration:
      dropMissing(modelPits).length < getMinForecastCount(horizon)
        ? undefined
        : catchAnalysisError(() => testCalibration(modelPits, horizon)),
    berkowitz: catchAnalysisError(() => runBerkowitzTest(modelPits, { independence: false })),
    berkowitzWithIndependence:
      horizon === 1 ? catchAnalysisError(() => runBerkowitzTest(modelPits, { independence: true })) : undefined,
    logScoreTest: testScoreDifference(logScores[model], logScores[benchmark]),
    crpsTest: testScoreDifference(crpsScores[benchmark], crpsScores[model]),
  }));
}

/** One target at one horizon, scored. */
export interface ScoredDensityCase extends RecordedScoringCase {
  readonly scores: readonly DensityScores[];
}

export const averageObservedScores = (values: Float64Array): number | null =>
  dropMissing(values).length > 0 ? mean(dropMissing(values)) : null;

export const countPanelForecasts = ({ scores }: ScoredDensityCase): number =>
  Math.max(...scores.map(({ count }) => count));

export const isReliable = (panel: ScoredDensityCase): boolean =>
  countPanelForecasts(panel) >= getMinForecastCount(panel.record.horizons[panel.horizon]);

/** The model with the highest average log score. */
export function findBestDensityModel({ scores }: ScoredDensityCase): number {
  const averages = scores.map(({ logScores }) => averageObservedScores(logScores) ?? -Infinity);
  return averages.indexOf(Math.max(...averages));
}
