import type { Frame } from '../../../contract/data.ts';
import {
  createCoefficientInference,
  type CoefficientEstimate,
} from '../../../econometrics/regression/coefficient-inference.ts';
import { fitLinearModel } from '../../../econometrics/regression/linear-model.ts';
import {
  buildErrorCorrectionDesign,
  fitReducedRank,
  listRankTests,
  normaliseRelations,
  runEngleGrangerTest,
  selectRank,
  type LevelSample,
  type RankTest,
} from '../../../econometrics/time-series/cointegration.ts';
import { maxEngleGrangerSeries } from '../../../econometrics/time-series/unit-root-distributions.ts';
import type { UnitRootTest } from '../../../econometrics/time-series/unit-root.ts';
import { buildScaledSample } from '../../../models/scaled-sample.ts';
import { buildLevelSample } from '../../../models/vecm/level-sample.ts';
import type { ExtremePeriod } from '../../../models/volatility.ts';
import { column, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { range } from '../../../numerics/statistics.ts';
import { createInvalidOptionError } from '../../option-errors.ts';
import { prepareLevels } from '../levels.ts';
import { requireRowCount } from '../sample.ts';
import type { CointegrationOptions } from './options.ts';

export interface CointegrationInputs {
  readonly frame: Frame;
  readonly options: CointegrationOptions;
}

export interface CointegrationEstimate {
  readonly sample: LevelSample;
  readonly count: number;
  readonly rankTests: readonly RankTest[];
  readonly selectedRank: number;
  /** β: a column for each relation that is estimated. */
  readonly relations: Matrix;
  /** α, by series and relation. */
  readonly loadings: readonly (readonly CoefficientEstimate[])[];
  readonly engleGranger?: UnitRootTest;
  readonly extremePeriods: readonly ExtremePeriod[];
}

export function prepareCointegration(options: CointegrationOptions, data: Frame): CointegrationInputs {
  const { series, lags, rank = 0 } = options;
  if (rank >= series.length)
    throw createInvalidOptionError(
      'rank',
      `rank=${rank} must be below the number of series, ${series.length}.`,
      'Choose a lower rank.',
    );
  const frame = prepareLevels(data, series, options);
  const order = lags === 'bic' ? 2 : lags;
  requireRowCount(
    frame,
    Math.max(20, 2 * series.length * order + order + 4),
    `Johansen's test of ${series.length} series with lags=${order}`,
  );
  return { frame, options };
}

export function estimateCointegration({ frame, options }: CointegrationInputs): CointegrationEstimate {
  const origin = frame.periods[frame.periods.length - 1];
  const { variances, extremePeriods } = buildScaledSample({ frames: [frame], origin }, options.series, options);
  const sample = buildLevelSample(frame.columns, variances, options);
  const regression = fitReducedRank(sample);
  const rankTests = listRankTests(regression, sample);
  const selectedRank = selectRank(rankTests);
  const rank = options.rank ?? (selectedRank < options.series.length ? selectedRank : 0);
  const relations = normaliseRelations(regression, rank);
  const design = buildErrorCorrectionDesign(regression, relations);
  const loadings = options.series.map((_, i) => {
    if (rank === 0) return [];
    const inference = createCoefficientInference(fitLinearModel(design, column(regression.changes, i)), {
      type: 'classical',
    });
    return range(0, rank - 1).map(inference.getEstimate);
  });
  const engleGranger =
    options.series.length > maxEngleGrangerSeries
      ? undefined
      : runEngleGrangerTest(frame.columns, {
          deterministic: sample.deterministic === 'restricted-trend' ? 'trend' : 'constant',
          lags: options.lags === 'bic' ? undefined : options.lags - 1,
          variances,
        });
  return {
    sample,
    count: regression.rows.length,
    rankTests,
    selectedRank,
    relations,
    loadings,
    engleGranger,
    extremePeriods,
  };
}
