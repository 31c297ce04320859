import { warnIf } from '../../../contract/conditional-warnings.ts';
import { computeCriticalValue, computeTwoSidedPValue } from '../../../econometrics/evaluation/inference.ts';
import { estimateMomentMean, computeMomentValues } from '../../../econometrics/evaluation/robust/out-of-sample-mean.ts';
import { computeUpperTailPValue } from '../../../econometrics/regression/bootstrap.ts';
import { quantiles, standardDeviation } from '../../../numerics/statistics.ts';
import { formatNumber } from '../../../presentation/numbers.ts';
import type { AnalysisOutput } from '../../definition.ts';
import { formatPValueClause } from '../../significance.ts';
import { formatForecastSet } from '../forecast-set.ts';
import { listRegressorUnitRootWarnings } from '../robust-samples.ts';
import { buildForecastSetAccuracyTable } from '../tables.ts';
import { buildCumulativeMomentChart } from './charts.ts';
import type { OutOfSampleDesign } from './inputs.ts';
import { formatMoment, type MeanInference, buildInferenceTable } from './tables.ts';

/** Calhoun's equal-tailed interval and p-value, from bootstrap draws of the mean. */
function summarisePercentileDraws(estimate: number, draws: Float64Array): MeanInference {
  const [low, high] = quantiles(draws, [0.025, 0.975]);
  const tails = [
    computeUpperTailPValue(estimate, draws),
    computeUpperTailPValue(
      -estimate,
      draws.map((draw) => -draw),
    ),
  ];
  return {
    standardError: standardDeviation(draws),
    lower: estimate - high,
    upper: estimate - low,
    pValue: Math.min(1, 2 * Math.min(...tails)),
  };
}

function buildSymmetricInference(
  estimate: number,
  standardError: number,
  criticalValue: number,
  pValue: number,
): MeanInference {
  const halfWidth = criticalValue * standardError;
  return { standardError, lower: estimate - halfWidth, upper: estimate + halfWidth, pValue };
}

export function buildOutOfSampleResult(design: OutOfSampleDesign, draws: Float64Array): AnalysisOutput {
  const { testInputs, regressions, set, problem, blocks, estimator } = design;
  const values = computeMomentValues(problem);
  const { estimate, standardError } = estimateMomentMean(problem, estimator);
  const [statistic, absoluteDraws] = [Math.abs(estimate / standardError), draws.map(Math.abs)];
  const bootstrap = estimator.cosineCount
    ? buildSymmetricInference(
        estimate,
        standardError,
        quantiles(absoluteDraws, [0.95])[0],
        computeUpperTailPValue(statistic, absoluteDraws),
      )
    : summarisePercentileDraws(estimate, draws);
  const west = buildSymmetricInference(
    estimate,
    standardError,
    computeCriticalValue(0.95, estimator),
    computeTwoSidedPValue(statistic, estimator),
  );
  const minCount = Math.min(values.length, problem.replay.firstRows);
  return {
    summary: `Over ${formatForecastSet(set)}, ${formatMoment(design)} averages ${formatNumber(estimate)}, which is ${bootstrap.pValue < 0.05 ? '' : 'not '}significant at 5% (${formatPValueClause(bootstrap.pValue)} by the bootstrap).`,
    values: {
      moment: problem.moment,
      estimate,
      bootstrap,
      west,
      sampleSize: values.length,
      firstRows: problem.replay.firstRows,
      blockLength: blocks.length,
      lags: estimator.lags,
    },
    sections: [
      {
        title: 'Test',
        items: [
          buildInferenceTable(design, estimate, { Bootstrap: bootstrap, West: west }),
          buildForecastSetAccuracyTable(set),
          buildCumulativeMomentChart(design, values),
        ],
      },
    ],
    warnings: [
      ...testInputs.warnings,
      ...set.warnings,
      ...warnIf(
        !estimator.cosineCount && minCount < 40,
        'few-forecasts',
        `The theory needs a long window and many forecasts; the smaller of the two is ${minCount}.`,
      ),
      ...listRegressorUnitRootWarnings(testInputs, regressions),
    ],
  };
}
