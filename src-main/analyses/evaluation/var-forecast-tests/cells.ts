/** The tests of each target at each horizon. */
import { computeSquaredLossDifference } from '../../../econometrics/evaluation/accuracy.ts';
import { requireVaryingDifference } from '../../../econometrics/evaluation/errors.ts';
import {
  computeUpperPValue,
  createCosineEstimator,
  getMinForecastCount,
  testZeroMean,
  type VarianceEstimator,
} from '../../../econometrics/evaluation/inference.ts';
import {
  computeHarveyMeanStatistic,
  computePointStatistics,
  type PointStatisticName,
  type PointStatistics,
} from '../../../econometrics/evaluation/nested/point-statistics.ts';
import { computeSystemErrors } from '../../../econometrics/evaluation/nested/system-errors.ts';
import { findModelForSeries } from '../../../econometrics/evaluation/nested/system.ts';
import {
  runWestBiasTest,
  buildEstimatedForecasts,
  westMoments,
  getWestLags,
  runWestTest,
  type WestTest,
} from '../../../econometrics/evaluation/nested/west.ts';
import { computeUpperTailPValue } from '../../../econometrics/regression/bootstrap.ts';
import { normalCdf } from '../../../numerics/distributions/distributions.ts';
import { dot } from '../../../numerics/linear-algebra/matrix.ts';
import { mean, quantiles } from '../../../numerics/statistics.ts';
import type { VarDesign } from './inputs.ts';

export interface VarTestCell {
  /** A column index of `VarComparison.data`. */
  readonly target: number;
  readonly horizon: number;
  readonly errors: readonly [benchmark: Float64Array, rival: Float64Array];
  readonly lossGains: Float64Array;
  readonly statistics: PointStatistics;
}

/** For each target, and within it each horizon. */
export function buildVarTestCells({ comparison }: VarDesign): VarTestCell[] {
  const [benchmark, rival] = [
    computeSystemErrors(comparison.benchmark, comparison),
    computeSystemErrors([comparison.rival], comparison),
  ];
  return comparison.targets.flatMap((target, i) =>
    comparison.horizons.map((horizon, h): VarTestCell => {
      const errors = [benchmark[i][h], rival[i][h]] as const;
      const lossGains = computeSquaredLossDifference(...errors);
      requireVaryingDifference(lossGains);
      return { target, horizon, errors, lossGains, statistics: computePointStatistics(...errors, horizon) };
    }),
  );
}

interface BootstrapTest {
  readonly statistic: number;
  /** Null, like the critical values, for models that are not nested. */
  readonly pValue: number | null;
  /** At 10%, 5% and 1%. */
  readonly criticalValues: readonly number[] | null;
}

interface OneSidedTest {
  readonly statistic: number;
  readonly pValue: number;
}

type NormalPValue = { readonly normalPValue: number };
type WestTests<Name extends string> = Readonly<Record<Name, WestTest | null>>;

export interface CellTests {
  readonly target: string;
  readonly horizon: number;
  readonly count: number;
  readonly benchmarkRmse: number;
  readonly rivalRmse: number;
  readonly rmseRatio: number;
  readonly mseF: BootstrapTest;
  readonly mseT: BootstrapTest & NormalPValue;
  readonly encF: BootstrapTest;
  readonly encT: BootstrapTest & NormalPValue;
  readonly scoreT: ({ readonly statistic: number; readonly meanDifference: number } & NormalPValue) | null;
  /** One-sided tests of equal accuracy as estimated; null where there are too few forecasts, or no scores. */
  readonly finiteSample: Readonly<Record<'mse' | 'score', OneSidedTest | null>>;
  /** For models that are not nested. */
  readonly west: WestTests<'accuracy' | 'encompassing'> | null;
  /** Of the rival's errors, if it is estimated by least squares. */
  readonly errorTests: WestTests<'bias' | 'efficiency' | 'serialCorrelation'> | null;
}

/** Undefined if there are too few forecasts for a verdict. */
function chooseVarianceEstimator(
  { options }: VarDesign,
  count: number,
  horizon: number,
): VarianceEstimator | undefined {
  if (options.inference === 'asymptotic') return { lags: getWestLags(horizon) };
  return count < getMinForecastCount(horizon) ? undefined : createCosineEstimator(count, horizon);
}

function testMeanGain(design: VarDesign, gains: Float64Array | undefined, horizon: number): OneSidedTest | null {
  const estimator = gains && chooseVarianceEstimator(design, gains.length, horizon);
  if (!gains || !estimator) return null;
  const test = estimator.cosineCount ? testZeroMean(gains, estimator) : computeHarveyMeanStatistic(gains, horizon);
  return test && !Number.isNaN(test.statistic)
    ? { statistic: test.statistic, pValue: computeUpperPValue(test.statistic, estimator) }
    : null;
}

function runWestTests(
  design: VarDesign,
  { target, horizon, errors }: VarTestCell,
): Pick<CellTests, 'west' | 'errorTests'> {
  const { comparison, nested } = design;
  const estimator = chooseVarianceEstimator(design, errors[0].length, horizon);
  if (comparison.rival.prior || !estimator) return { west: null, errorTests: null };
  const [benchmark, rival] = [findModelForSeries(comparison.benchmark, target), comparison.rival].map((model, m) =>
    buildEstimatedForecasts(comparison, model, { target, horizon, errors: errors[m] }),
  );
  const test = (moment: Parameters<typeof runWestTest>[0]): WestTest | null =>
    runWestTest(moment, comparison, estimator) ?? null;
  return {
    west: nested
      ? null
      : {
          accuracy: test(westMoments.accuracy(benchmark, rival)),
          encompassing: test(westMoments.encompassing(benchmark, rival)),
        },
    errorTests: {
      bias: runWestBiasTest(rival, comparison, estimator) ?? null,
      efficiency: test(westMoments.efficiency(rival)),
      serialCorrelation: test(westMoments.serialCorrelation(rival, horizon)),
    },
  };
}

/** The bootstrap draws and log-score differences of one target and horizon, where they apply. */
export interface CellSimulations {
  readonly draws?: Readonly<Record<PointStatisticName, Float64Array>>;
  /** The rival's log score less the benchmark's. */
  readonly scoreGains?: Float64Array;
}

export function testCell(design: VarDesign, cell: VarTestCell, { draws, scoreGains }: CellSimulations): CellTests {
  const { horizon, errors, statistics } = cell;
  const buildBootstrapTest = (name: PointStatisticName): BootstrapTest => ({
    statistic: statistics[name],
    pValue: draws ? computeUpperTailPValue(statistics[name], draws[name]) : null,
    criticalValues: draws ? quantiles(draws[name], [0.9, 0.95, 0.99]) : null,
  });
  const [benchmarkRmse, rivalRmse] = errors.map((modelErrors) =>
    Math.sqrt(dot(modelErrors, modelErrors) / modelErrors.length),
  );
  const scoreT = scoreGains && {
    statistic: computeHarveyMeanStatistic(scoreGains, horizon).statistic,
    meanDifference: mean(scoreGains),
  };
  return {
    target: design.frame.columns[cell.target].name,
    horizon,
    count: errors[0].length,
    benchmarkRmse,
    rivalRmse,
    rmseRatio: rivalRmse / benchmarkRmse,
    mseF: buildBootstrapTest('mseF'),
    mseT: { ...buildBootstrapTest('mseT'), normalPValue: normalCdf(-statistics.mseT) },
    encF: buildBootstrapTest('encF'),
    encT: { ...buildBootstrapTest('encT'), normalPValue: normalCdf(-statistics.encT) },
    scoreT: scoreT ? { ...scoreT, normalPValue: normalCdf(-scoreT.statistic) } : null,
    finiteSample: {
      mse: testMeanGain(design, cell.lossGains, horizon),
      score: testMeanGain(design, scoreGains, horizon),
    },
    ...runWestTests(design, cell),
  };
}

/** The p-value of equal accuracy in population. */
export const getAccuracyPValue = ({ mseF, west }: CellTests): number | undefined =>
  mseF.pValue ?? west?.accuracy?.pValue;

export interface VarTestsResult {
  readonly design: VarDesign;
  /** These three lists are in the same order. */
  readonly cells: readonly VarTestCell[];
  readonly simulated: readonly CellSimulations[];
  readonly tests: readonly CellTests[];
}
