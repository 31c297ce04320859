import type { Layer } from '../../../contract/chart.ts';
import { getRegressorRow } from '../../../econometrics/quantile/growth-at-risk.ts';
import { fitInterquantile } from '../../../econometrics/quantile/interquantile.ts';
import { dot } from '../../../numerics/linear-algebra/matrix.ts';
import { formatNumber } from '../../../presentation/numbers.ts';
import { formatCount } from '../../../presentation/text.ts';
import type { AnalysisOutput } from '../../definition.ts';
import { formatLevelPercent } from '../../percentages.ts';
import { starsNote } from '../../significance.ts';
import { buildCoefficientCharts } from '../charts.ts';
import { buildCoefficientRows, buildCoefficientValues, formatLevelSuffix } from '../coefficients.ts';
import { describeCovariance, getNoInferenceWarnings, selectDependence } from '../covariance.ts';
import { formatOriginLabel } from '../design-notes.ts';
import { buildSideBySideTable } from '../tables.ts';
import { getThinTailWarnings } from '../warnings.ts';
import type { HarInputs } from './inputs.ts';
import { buildShortfallComparisonTable } from './tables.ts';
import { evaluateTailModel, tailModelTitles, fitTwoStageModels, type TailModel } from './tail-models.ts';

export function buildHarResult({
  options,
  frame,
  regressors,
  sample,
  volatilities,
  warnings,
}: HarInputs): AnalysisOutput {
  const levels = options.levels.toSorted((a, b) => a - b);
  const rowCount = sample.y.length;
  const dependence = selectDependence(options.covariance, { rowCount, horizon: 1, positions: sample.origins });
  const fit = fitInterquantile(sample, { bands: levels.map((upper) => ({ lower: 0, upper })), dependence });
  const twoStage = fitTwoStageModels(sample, volatilities);
  const rowsOfX = Array.from(frame.periods, (_, t) => getRegressorRow(regressors, t));
  const last = rowsOfX.findLastIndex(Boolean);
  const [origin, latest] = [formatOriginLabel(frame, last), rowsOfX[last] ?? new Float64Array()];
  const tails = levels.map((level, i) => ({
    level,
    label: `Lowest ${formatLevelPercent(level)}`,
    rows: buildCoefficientRows(sample.names, fit.bands[i], options.confidence),
    models: [
      { model: 'direct', quantile: fit.quantiles[i].coefficients, shortfall: fit.bands[i].coefficients },
      ...twoStage.getModels(level),
    ] satisfies TailModel[],
  }));
  const comparisons = tails.flatMap(({ level, models }) =>
    models.map((model) => evaluateTailModel(sample, latest, level, model)),
  );
  const buildBenchmarkLayers = (j: number): Layer[] =>
    [1, 2, 3].map((m) => ({
      kind: 'line',
      name: tailModelTitles[tails[0].models[m].model],
      x: levels,
      y: tails.map(({ models }) => models[m].shortfall[j]),
      colour: m,
      dashed: true,
    }));
  const columns = tails.map(({ level, models }) => ({
    name: `shortfall_${formatLevelSuffix(level)}`,
    description: `Next day's ${formatLevelPercent(level)} expected shortfall`,
    values: Float64Array.from(rowsOfX, (x) => (x ? dot(x, models[0].shortfall) : NaN)),
  }));
  const note = `${formatCount(sample.y.length, 'day')}. Standard errors in brackets. ${describeCovariance(dependence)} ${starsNote}`;
  return {
    summary: `After ${origin}, the mean of the worst ${formatLevelPercent(levels[0])} of next-day values of ${options.returns} is ${formatNumber(comparisons[0].forecast)}; a normal HAR model says ${formatNumber(comparisons[1].forecast)}.`,
    values: {
      observations: sample.y.length,
      origin,
      degreesOfFreedom: twoStage.degreesOfFreedom,
      tails: tails.map(({ level, rows }) => ({ tau: level, ...buildCoefficientValues(rows) })),
      comparisons,
    },
    sections: [
      {
        title: 'Estimates',
        items: [
          buildSideBySideTable('next-day-shortfall', "Next day's expected shortfall", tails, note),
          buildShortfallComparisonTable(comparisons, origin, twoStage.degreesOfFreedom),
        ],
      },
      {
        title: 'Coefficients by tail',
        items: buildCoefficientCharts(tails, {
          axis: 'Tail',
          note: `The direct estimates with pointwise ${formatLevelPercent(options.confidence)} bands.`,
          more: buildBenchmarkLayers,
        }),
      },
    ],
    warnings: [
      ...warnings,
      ...(dependence.isSmallSample
        ? getNoInferenceWarnings(
            fit.bands.map((band) => ({ ...band, tailShare: band.upper })),
            rowCount,
            sample.names.length,
          )
        : levels.flatMap((level) => getThinTailWarnings(rowCount, level))),
    ],
    outputs: { predictions: { ...frame, columns } },
  };
}
