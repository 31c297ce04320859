import { chooseGmmLags } from '../../../econometrics/evaluation/robust/gmm-accuracy.ts';
import { computeOverlapStatistic } from '../../../econometrics/evaluation/robust/overlap.ts';
import { computeUpperTailPValue } from '../../../econometrics/regression/bootstrap.ts';
import { dot } from '../../../numerics/linear-algebra/matrix.ts';
import type { AnalysisOutput } from '../../definition.ts';
import { formatLevelPercent } from '../../percentages.ts';
import { formatPValueClause } from '../../significance.ts';
import { buildCumulativeLossChart } from '../charts.ts';
import { formatForecastSet } from '../forecast-set.ts';
import { computePairLossDifference } from '../pairwise-result.ts';
import { buildForecastSetAccuracyTable } from '../tables.ts';
import { buildGmmIntervalsChart } from './charts.ts';
import {
  type GmmTestResults,
  computeGmmEstimates,
  getChosenEstimate,
  getSampleSizes,
  isOverlapPossible,
} from './estimates.ts';
import type { GmmDesign } from './inputs.ts';
import { buildGmmEstimatesTable, buildConditionsTable } from './tables.ts';
import { listGmmWarnings } from './warnings.ts';

function buildSummary({ set, options }: GmmDesign, results: GmmTestResults): string {
  const { chosen, estimates, overlap } = results;
  const [loser, winner] = chosen.estimate > 0 ? set.forecasts : set.forecasts.toReversed();
  if (overlap && isOverlapPossible(results))
    return `Over ${formatForecastSet(set)}, ${set.forecasts[0].label} and ${set.forecasts[1].label} cannot be told apart: the regressors in which they differ may all be useless (${formatPValueClause(overlap.pValue)}).`;
  return (
    `Over ${formatForecastSet(set)}, the GMM estimate favours ${winner.label} over ${loser.label}; the gap is ${chosen.pValue < options.level ? '' : 'not '}significant at ${formatLevelPercent(options.level)} ` +
    `(${formatPValueClause(chosen.pValue)}; by the plain test, ${formatPValueClause(estimates.plain.pValue)}).`
  );
}

export function buildGmmAccuracyResult(design: GmmDesign, overlapDraws?: Float64Array): AnalysisOutput {
  const { set, paths, options } = design;
  const estimates = computeGmmEstimates(design, (moments) =>
    design.estimator.cosineCount
      ? design.estimator
      : { lags: options.lags ?? Math.max(set.horizon - 1, chooseGmmLags(paths, moments)) },
  );
  const statistic = computeOverlapStatistic(design.overlap);
  const results: GmmTestResults = {
    estimates,
    fewestLags: computeGmmEstimates(design, () => ({ lags: set.horizon - 1 })),
    chosen: getChosenEstimate(design, estimates),
    overlap: overlapDraws && { statistic, pValue: computeUpperTailPValue(statistic, overlapDraws) },
  };
  const { chosen, fewestLags, overlap } = results;
  const isSignificant = chosen.pValue < options.level && !isOverlapPossible(results);
  return {
    summary: buildSummary(design, results),
    values: {
      statistic: chosen.statistic,
      pValue: chosen.pValue,
      better: isSignificant ? set.forecasts[chosen.estimate > 0 ? 1 : 0].name : null,
      ...estimates,
      fewestLags,
      overlap: overlap ?? null,
      mse: paths.map(({ errors }) => dot(errors, errors) / errors.length),
      ...getSampleSizes(design),
    },
    sections: [
      {
        title: 'Tests',
        items: [
          buildGmmEstimatesTable(design, results),
          buildConditionsTable(design, results),
          buildForecastSetAccuracyTable(set),
          buildGmmIntervalsChart(design, results),
          buildCumulativeLossChart(set, computePairLossDifference(set, 'squared')),
        ],
      },
    ],
    warnings: listGmmWarnings(design, results),
  };
}
