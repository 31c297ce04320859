/** The vector error-correction model. It works on levels, which it recovers by cumulating the series that are changes. */
import { z } from 'zod';
import type { Transform } from '../../contract/data.ts';
import { advanced, choice, option } from '../../contract/options.ts';
import { computeForecastVariances } from '../../econometrics/dynamics/forecast.ts';
import { computeMeanPath } from '../../econometrics/dynamics/simulation.ts';
import { leastSquares } from '../../econometrics/regression/least-squares.ts';
import { differenceVariables } from '../../econometrics/state-space/differences.ts';
import {
  buildErrorCorrectionDesign,
  convertToLevelCoefficients,
  fitReducedRank,
  listRankTests,
  normaliseRelations,
  selectRank,
  type LevelSample,
} from '../../econometrics/time-series/cointegration.ts';
import { maxCointegratedSeries } from '../../econometrics/time-series/unit-root-distributions.ts';
import { buildForecastSystem } from '../../econometrics/var/forecast.ts';
import { dampExplosiveRoots, type VarParameters } from '../../econometrics/var/parameters.ts';
import {
  convertFitToPosterior,
  drawVarParameters,
  getLeastSquaresEstimate,
  matchMeanVariances,
} from '../../econometrics/var/posterior.ts';
import { findRaggedEdge } from '../../econometrics/var/ragged-edge.ts';
import type { Matrix } from '../../numerics/linear-algebra/matrix.ts';
import type { Random } from '../../numerics/random/random.ts';
import { formatList } from '../../presentation/text.ts';
import { AnalysisError } from '../../contract/errors.ts';
import {
  createModelOptions,
  defineModel,
  type FittedModel,
  type ForecastRequest,
  type ForecastSystem,
} from '../definition.ts';
import { getLagRange } from '../structure.ts';
import { buildMixturePredictions } from '../var/iterated.ts';
import { computeShockScales } from '../var/shock-scales.ts';
import {
  fitVaryingSeries,
  formatLags,
  lagChoice,
  listSystemSeries,
  maxLagsOption,
  otherSeriesOption,
  type SystemSample,
} from '../var/system.ts';
import { buildLevelSample, johansenReference } from './level-sample.ts';

const vecmOptions = createModelOptions(
  {
    type: 'vecm',
    title: 'Error-correction model',
    description: 'A VAR in changes, with the long-run relations among the levels.',
  },
  {
    series: otherSeriesOption,
    lags: option(
      lagChoice.default('bic'),
      'Lags',
      'The order of the VAR in levels, or "bic" to choose at least 2 in each window.',
    ),
    maxLags: maxLagsOption,
    rank: option(
      z.int().min(0).optional(),
      'Rank',
      'The number of long-run relations. Default: by the trace test at 5%, in each window.',
    ),
    deterministic: option(
      choice({ 'restricted-constant': 'Constant in the relations', constant: 'Constant and drift' }).optional(),
      'Deterministic terms',
      'Default: "constant" if a series drifts in the window, otherwise "restricted-constant".',
      advanced,
    ),
  },
);

/** The transformations that are a change from one period to the next. */
const changeTransforms: readonly Transform[] = [
  'diff',
  'diff2',
  'dlog',
  'dlog2',
  'growth-change',
  'log-diff',
  'annualised',
  'percent-change',
  'compound-annual',
];
const drawCount = 100;
const maxRoot = 1.02;

/** The level, up to a constant, since the last gap. Earlier rows are missing, because a gap hides a change. */
function cumulateChanges(changes: Float64Array): Float64Array {
  const last = changes.findLastIndex((value) => !Number.isNaN(value));
  const gap = changes.findLastIndex((value, t) => t < last && Number.isNaN(value));
  let level = 0;
  return changes.map((change, t) => (t <= gap ? NaN : (level += change)));
}

/** The sample in levels. The lags keep the latest level, but the changes between them are the winsorised ones. */
function convertToLevels(
  sample: SystemSample,
  isChange: readonly boolean[],
  options: z.output<typeof vecmOptions>,
): { levelSample: LevelSample; levels: SystemSample } {
  const series = sample.series.map(({ name, values }, j) => ({
    name,
    values: isChange[j] ? cumulateChanges(values) : values,
  }));
  const levelSample = buildLevelSample(series, sample.variances, options);
  const edge = findRaggedEdge(series, levelSample.lags, sample.originRow);
  const lags = edge.lags.slice();
  for (let index = series.length; index < lags.length; index++) {
    const [lag, j] = [Math.floor(index / series.length), index % series.length];
    if (isChange[j])
      lags[index] = lags[index - series.length] - sample.winsorised[j].values[edge.lastCompleteRow - lag + 1];
  }
  return { levelSample, levels: { ...sample, series, lags: levelSample.lags, edge: { ...edge, lags } } };
}

function fitVecm(
  sample: SystemSample,
  request: ForecastRequest,
  options: z.output<typeof vecmOptions>,
  random: Random,
): FittedModel {
  const isChange = sample.series.map(({ name }) => changeTransforms.includes(request.getTransform(name)));
  const { levelSample, levels } = convertToLevels(sample, isChange, options);
  const regression = fitReducedRank(levelSample);
  const rank = Math.min(sample.series.length, options.rank ?? selectRank(listRankTests(regression, levelSample)));
  const relations = normaliseRelations(regression, rank);
  const posterior = convertFitToPosterior(
    leastSquares(buildErrorCorrectionDesign(regression, relations), regression.changes),
  );
  const convert = ({ coefficients, covariance }: VarParameters): VarParameters => {
    const parameters = { coefficients: convertToLevelCoefficients(coefficients, relations, levelSample), covariance };
    return request.volatility.volatility === 'auto'
      ? dampExplosiveRoots(parameters, levels.edge.lags, maxRoot)
      : parameters;
  };
  const estimate = convert(getLeastSquaresEstimate(posterior));
  const horizon = Math.max(...request.horizons);
  const shockScales = computeShockScales(levels, estimate, horizon);
  const originLevels = levels.series
    .slice(0, sample.targetCount)
    .map(({ values }, j) => (isChange[j] ? values[sample.originRow] : undefined));
  const buildSystem = (parameters: VarParameters): ForecastSystem =>
    differenceVariables(
      buildForecastSystem(parameters, levels.edge, sample.targetCount, { shockScales }),
      originLevels,
    );
  const computeMeans = ({ model, state }: ForecastSystem): Matrix => computeMeanPath(model, horizon, state.mean);
  const systems = matchMeanVariances(posterior, drawVarParameters(posterior, drawCount, random)).map((draw) =>
    buildSystem(convert(draw)),
  );
  const [points, means] = [computeMeans(buildSystem(estimate)), systems.map(computeMeans)];
  const variances = systems.map(({ model, state }) => computeForecastVariances(model, horizon, state.covariance));
  return {
    predictions: buildMixturePredictions({ points, means, variances }, request.horizons),
    choices: {
      ...(options.lags === 'bic' && { Lags: levelSample.lags }),
      ...(options.rank === undefined && { Rank: rank }),
    },
    drawCount,
    toStateSpace: (draw) => systems[draw],
    toEstimatedStateSpace: () => buildSystem(estimate),
    shockNames: sample.series.map(({ name }) => name),
  };
}

export const vecmModel = defineModel({
  options: vecmOptions,
  references: [johansenReference],
  label: () => 'VECM',
  getStructure: (options) => ({
    regression: { regressors: 'system', ...getLagRange(options) },
    estimationSample: 'window',
    isIterated: true,
  }),
  setUp(options, request) {
    const names = listSystemSeries(options.series, request);
    if (names.length > maxCointegratedSeries || (options.rank ?? 0) > names.length) {
      throw new AnalysisError({
        code: 'invalid-option',
        message: `A VECM takes at most ${maxCointegratedSeries} series, and a rank of at most their number; this one has ${names.length} series and rank=${options.rank ?? 'default'}.`,
        remedy: 'Use fewer series or a lower rank, or a Bayesian VAR in levels.',
      });
    }
    return {
      series: names,
      usesLaterObservations: true,
      description: `An error-correction model of the levels of ${formatList(names, 12)}, by Johansen's method: ${formatLags(options)}, rank ${options.rank ?? 'by the trace test'}.`,
      uncertainty: 'future shocks and estimation error, except that of the long-run relations',
      cost: 10 + 2 * names.length,
      fit: (informationSet, random) =>
        fitVaryingSeries(informationSet, { request, names, options }, (sample) =>
          fitVecm(sample, request, options, random),
        ),
    };
  },
});
