import { AnalysisError } from '../../contract/errors.ts';
import { formatCount, formatList } from '../../presentation/text.ts';
import { requireVariation } from '../../series/frame.ts';
import { defineModel, type ForecastRequest } from '../definition.ts';
import { getLagRange, type ModelStructure } from '../structure.ts';
import { estimateBvar } from './bvar-estimate.ts';
import {
  bvarOptions,
  requiresGibbsSampler,
  resolveDrawCount,
  resolveHyperparameters,
  type BvarOptions,
} from './bvar-options.ts';
import { estimateBvarCost, estimateBvarSampling, validateBvarOptions } from './bvar-validation.ts';
import { warnOfProjections } from './exogenous-inputs.ts';
import { iterateDraws } from './iterated.ts';
import { getAnnualRateUnit } from './steady-state.ts';
import { fitVaryingSeries, formatLags, listSystemSeries } from './system.ts';

/** A stored competition may have been made before these options existed. */
function listExtensions(options: Partial<BvarOptions>): string[] {
  const { steadyState = [], stochasticVolatility = 'none', exogenousBlock = [], exogenous = [] } = options;
  return [
    steadyState.length > 0 && 'steady state',
    { none: false, common: 'common volatility', 'by-series': 'stochastic volatility' }[stochasticVolatility],
    exogenousBlock.length > 0 && 'block exogeneity',
    exogenous.length > 0 && 'exogenous regressors',
  ].filter((extension) => typeof extension === 'string');
}

function getStructure(options: BvarOptions): ModelStructure {
  const { lags, tightness, exogenous, exogenousLags, exogenousBlock } = options;
  const hasDummies = Object.keys(resolveHyperparameters(options)).length > 1;
  return {
    regression: { regressors: 'system', ...getLagRange(options), exogenous, exogenousLags, exogenousBlock },
    estimationSample: 'window',
    estimator: 'minnesota',
    windowChoice: lags === 'bic' ? 'lags' : typeof tightness === 'string' ? 'tightness' : undefined,
    extension: hasDummies ? 'dummy observations' : listExtensions(options).at(0),
    isIterated: true,
  };
}

function describePrior(options: BvarOptions): string {
  const { tightness, sumOfCoefficients, singleUnitRoot } = resolveHyperparameters(options);
  const estimated = requiresGibbsSampler(options) ? 'at its mode in the conjugate model' : 'hierarchical';
  const format = (value: number | string): string =>
    value === 'optimal' ? 'by marginal likelihood' : value === 'hierarchical' ? estimated : String(value);
  return [
    `tightness ${format(tightness)}`,
    ...(sumOfCoefficients ? [`sum-of-coefficients prior ${format(sumOfCoefficients)}`] : []),
    ...(singleUnitRoot ? [`single-unit-root prior ${format(singleUnitRoot)}`] : []),
    `own first lag centred on ${options.ownLag === 'ar1' ? 'its AR(1) estimate' : options.ownLag}`,
  ].join(', ');
}

function describeModel(options: BvarOptions, names: readonly string[], request: ForecastRequest): string {
  const { steadyState, stochasticVolatility, exogenousBlock, exogenous, exogenousLags } = options;
  const steadyStates = steadyState.map(({ series, mean, sd }) => {
    const isRate = getAnnualRateUnit(request.getTransform(series), request.inspect([series]).frequency) !== undefined;
    return `${series} ${mean}${isRate ? '% a year' : ''} (s.d. ${sd})`;
  });
  const source = requiresGibbsSampler(options) ? 'a Gibbs sampler' : 'the posterior';
  return [
    `A VAR in ${formatList(names, 12)} with ${formatLags(options)} and the Minnesota prior: ${describePrior(options)}.`,
    steadyState.length > 0 && `Steady-state prior: ${formatList(steadyStates)}.`,
    stochasticVolatility !== 'none' &&
      `Stochastic volatility with outliers, ${stochasticVolatility === 'common' ? 'common to all series' : 'for each series'}.`,
    exogenousBlock.length > 0 && `Independent of the other series' lags: ${formatList(exogenousBlock, 12)}.`,
    exogenous.length > 0 &&
      `Exogenous, with ${formatCount(exogenousLags, 'lag')} and projected where unknown: ${formatList(exogenous, 12)}.`,
    `${formatCount(resolveDrawCount(options, names.length), 'draw')} from ${source}, iterated forward.`,
  ]
    .filter(Boolean)
    .join(' ');
}

export const bvarModel = defineModel({
  options: bvarOptions,
  references: [
    'Litterman, R. B. (1986). Forecasting with Bayesian vector autoregressions: five years of experience. Journal of Business and Economic Statistics 4, 25–38.',
    'Bańbura, M., D. Giannone and L. Reichlin (2010). Large Bayesian vector autoregressions. Journal of Applied Econometrics 25, 71–92.',
    'Giannone, D., M. Lenza and G. E. Primiceri (2015). Prior selection for vector autoregressions. Review of Economics and Statistics 97, 436–451.',
  ],
  label: (options) => ['BVAR', ...listExtensions(options)].join(', '),
  getStructure,
  setUp(options, request) {
    const names = listSystemSeries(options.series, request);
    const data = request.inspect([...new Set([...names, ...options.exogenous])]);
    validateBvarOptions(options, names);
    for (const name of options.exogenous) requireVariation(data, name);
    if (options.exogenousPaths.length > 0 && !request.isFromToday) {
      throw new AnalysisError({
        code: 'invalid-option',
        message: 'exogenousPaths gives one future, but a competition has many origins, at which it was not known.',
        remedy: 'Remove exogenousPaths: the regressors are then projected from the data in each window.',
      });
    }
    const maxHorizon = Math.max(...request.horizons);
    const isStochastic = options.stochasticVolatility !== 'none';
    return {
      series: [...names, ...options.exogenous],
      usesLaterObservations: true,
      description: describeModel(options, names, request),
      uncertainty: `future shocks${isStochastic ? ', changes in volatility' : ''} and parameter uncertainty`,
      cost: estimateBvarCost(options, names.length, data.periods.length, maxHorizon),
      sampling: estimateBvarSampling(options, names.length, data.periods.length, maxHorizon),
      fit: (informationSet, random) =>
        fitVaryingSeries(informationSet, { request, names, options }, (sample) => {
          const { volatility, getTransform, isFromToday } = request;
          const [frame] = informationSet.frames;
          const estimate = estimateBvar({ options, sample, frame, volatility, getTransform }, random);
          // Each component has one future of the volatility and the regressors, so those need more of them.
          const mixtureSize = isStochastic || options.exogenous.length > 0 ? 200 : 100;
          const fitted = iterateDraws(sample, { ...estimate, pointEstimate: undefined, mixtureSize }, request);
          return {
            ...fitted,
            choices: { ...(options.lags === 'bic' && { Lags: sample.lags }), ...estimate.choices, ...fitted.choices },
            warnings: [
              ...estimate.warnings,
              ...(isFromToday ? warnOfProjections(estimate.exogenous, sample.originRow, maxHorizon) : []),
            ],
          };
        }),
    };
  },
});
