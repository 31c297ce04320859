/** The autoregression and the VAR, by least squares. */
import { choice, option } from '../../contract/options.ts';
import { computeDirectForecast, buildLaggedRegressors } from '../../econometrics/forecasting/direct-regression.ts';
import {
  computeFlatPosterior,
  drawVarParameters,
  getLeastSquaresEstimate,
  matchMeanVariances,
} from '../../econometrics/var/posterior.ts';
import type { Random } from '../../numerics/random/random.ts';
import { isConstant, dropMissing } from '../../numerics/statistics.ts';
import { formatList } from '../../presentation/text.ts';
import { createModelOptions, defineModel, type FittedModel, type ForecastRequest } from '../definition.ts';
import { predictEachTarget } from '../per-target.ts';
import { getLagRange, type ModelStructure } from '../structure.ts';
import { iterateDraws } from './iterated.ts';
import { computeShockScales } from './shock-scales.ts';
import {
  fitVaryingSeries,
  formatLags,
  lagChoice,
  lagsHelp,
  listSystemSeries,
  maxLagsOption,
  otherSeriesOption,
  type LagOptions,
  type SystemSample,
} from './system.ts';

const leastSquaresOptions = {
  lags: option(lagChoice.default('bic'), 'Lags', lagsHelp),
  maxLags: maxLagsOption,
  method: option(
    choice({ direct: 'Direct', iterated: 'Iterated' }).default('direct'),
    'Method',
    'Direct: one regression for each horizon. Iterated: the one-step model run forward.',
  ),
};

interface LeastSquaresOptions extends LagOptions {
  readonly method: 'direct' | 'iterated';
}

const methodDescriptions = { direct: 'one regression for each horizon', iterated: 'iterated forward' };
const uncertainty = 'future shocks and estimation error';
const drawCount = 100;

function formatLabel(stem: string, { lags, method }: LeastSquaresOptions): string {
  return `${stem}${lags === 'bic' ? '' : `(${lags})`}${method === 'iterated' ? ', iterated' : ''}`;
}

function getStructure(regressors: 'own-lags' | 'system', options: LeastSquaresOptions): ModelStructure {
  return {
    regression: { regressors, ...getLagRange(options) },
    estimationSample: 'window',
    estimator: 'least-squares',
    windowChoice: options.lags === 'bic' ? 'lags' : undefined,
    isIterated: options.method === 'iterated',
  };
}

/** The sample's last rows are complete. They may lie after the origin, and are then known rather than forecast. */
function fitDirect(sample: SystemSample, { horizons }: ForecastRequest): FittedModel {
  const { series, lags, variances, volatilities, originRow, edge } = sample;
  const regressors = buildLaggedRegressors(series, lags);
  const initial = variances ? buildLaggedRegressors(sample.winsorised, lags) : regressors;
  const byHorizon = horizons.map((horizon) => {
    const steps = horizon - edge.rowsAfterOrigin;
    // A rate that was held until lately is constant in the rows that a long horizon can use.
    const varies = regressors.map(({ values }) => {
      const usable = dropMissing(values.subarray(lags - 1, -steps));
      return usable.length <= regressors.length + 1 || !isConstant(usable);
    });
    const [used, latest] = [regressors, initial].map((all) => all.filter((_, j) => varies[j]));
    return series
      .slice(0, sample.targetCount)
      .map(({ values }, i) =>
        steps < 1
          ? { point: values[originRow + horizon] }
          : computeDirectForecast(
              values,
              used,
              steps,
              variances && { variances, volatility: volatilities[i], winsorised: latest },
            ),
      );
  });
  return { predictions: byHorizon[0].map((_, i) => byHorizon.map((predictions) => predictions[i])) };
}

/** The point forecast is at the estimates. The bands add the estimation error, by draws under a flat prior. */
function fitIterated(sample: SystemSample, request: ForecastRequest, random: Random): FittedModel {
  const posterior = computeFlatPosterior(sample);
  const pointEstimate = getLeastSquaresEstimate(posterior);
  const draws = matchMeanVariances(posterior, drawVarParameters(posterior, drawCount, random));
  const terms = { shockScales: computeShockScales(sample, pointEstimate, Math.max(...request.horizons)) };
  const drawPair = (index: number): typeof draws => draws.slice(2 * index, 2 * index + 2);
  return iterateDraws(
    sample,
    { drawCount, drawPair, buildTerms: () => terms, pointEstimate, mixtureSize: drawCount },
    request,
  );
}

function fitLeastSquares(
  sample: SystemSample,
  { request, options, lagsLabel }: { request: ForecastRequest; options: LeastSquaresOptions; lagsLabel: string },
  random: Random,
): FittedModel {
  const isRagged = sample.edge.observations.rows > 0;
  const fitted =
    options.method === 'direct' && !isRagged ? fitDirect(sample, request) : fitIterated(sample, request, random);
  const message =
    'The series do not all end in one period, so the one-step model is iterated, conditional on every observation.';
  return {
    ...fitted,
    choices: { ...(options.lags === 'bic' && { [lagsLabel]: sample.lags }), ...fitted.choices },
    warnings: options.method === 'direct' && isRagged ? [{ code: 'ragged-edge-iterated', message }] : [],
  };
}

export const arModel = defineModel({
  options: createModelOptions(
    { type: 'ar', title: 'Autoregression', description: 'Regresses each target on its own lags.' },
    leastSquaresOptions,
  ),
  references: [],
  label: (options) => formatLabel('AR', options),
  getStructure: (options) => getStructure('own-lags', options),
  setUp: (options, request) => ({
    series: [],
    usesLaterObservations: true,
    description: `Each target on a constant and its own past: ${formatLags(options)}, ${methodDescriptions[options.method]}.`,
    uncertainty,
    cost: 3,
    fit: (informationSet, random) =>
      predictEachTarget(request, (target) =>
        fitVaryingSeries(
          informationSet,
          { request: { ...request, targets: [target] }, names: [target], options },
          (sample) => fitLeastSquares(sample, { request, options, lagsLabel: `Lags, ${target}` }, random.split(target)),
        ),
      ),
  }),
});

export const varOptions = createModelOptions(
  {
    type: 'var',
    title: 'VAR',
    description: 'Regresses the targets and any other series on the lags of all of them, by least squares.',
  },
  { series: otherSeriesOption, ...leastSquaresOptions },
);

export const varModel = defineModel({
  options: varOptions,
  references: [],
  label: (options) => formatLabel('VAR', options),
  getStructure: (options) => getStructure('system', options),
  setUp(options, request) {
    const names = listSystemSeries(options.series, request);
    return {
      series: names,
      usesLaterObservations: true,
      description: `A VAR in ${formatList(names, 12)} with a constant: ${formatLags(options)}, ${methodDescriptions[options.method]}.`,
      uncertainty,
      cost: 2 + names.length,
      fit: (informationSet, random) =>
        fitVaryingSeries(informationSet, { request, names, options }, (sample) =>
          fitLeastSquares(sample, { request, options, lagsLabel: 'Lags' }, random),
        ),
    };
  },
});
