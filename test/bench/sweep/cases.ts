/** The sweep's calls: every analysis with its default options, at two sizes. */
import { formatPeriod } from '../../../src-main/contract/periods.ts';
import {
  buildRegionalModel,
  listNames,
  simulateCrossSection,
  simulateForecastPanel,
  simulateForecasts,
  simulateMacroData,
  simulateMixedData,
  simulateObservables,
  simulateParameterDraws,
  simulateReturns,
  simulateRiskForecasts,
  simulateSeasonalData,
  simulateTrendingData,
  simulateVintages,
} from './inputs.ts';

type Options = Record<string, unknown>;

export interface SweepCall {
  /** The text of each CSV file. */
  readonly data?: string | readonly string[];
  /** `example:NAME`, or the text of a model file. */
  readonly model?: string;
  /** The text of a CSV file of posterior draws, for the option `draws`. */
  readonly draws?: string;
  /** The options of a competition on `data`, which is not timed. Its forecasts are then the analysis's data. */
  readonly competition?: Options;
  readonly options?: Options;
}

/** How many times more work the larger input asks for, and why. */
interface Growth {
  readonly factor: number;
  readonly reason: string;
}

export interface SweepCase {
  readonly analysis: string;
  /** The dimension that grows, with its ordinary size; also the model, and the draws where they are not the default. */
  readonly label: string;
  /** Default: 10. */
  readonly growth?: Growth;
  /** Set where another case makes the window draw the same result. */
  readonly isCommandLineOnly?: boolean;
  /** @param scale 1 for the ordinary input, 10 for the larger one. */
  createCall(scale: number): SweepCall;
}

function defineCase(
  analysis: string,
  size: number,
  dimension: string,
  createCall: (size: number) => SweepCall,
  growth?: Growth,
): SweepCase {
  return { analysis, label: `${size} ${dimension}`, growth, createCall: (scale) => createCall(scale * size) };
}

const restrictToCommandLine = (sweepCase: SweepCase): SweepCase => ({ ...sweepCase, isCommandLineOnly: true });

/** The cases differ only in their model, so the window runs the first alone. */
const markModelVariants = (cases: readonly SweepCase[]) => [cases[0], ...cases.slice(1).map(restrictToCommandLine)];

/** A case on 160 or 1,600 quarters of six stationary series. */
function defineMacroCase(analysis: string, options: Options, growth?: Growth) {
  return defineCase(analysis, 160, 'quarters', (size) => ({ data: simulateMacroData(size, 6), options }), growth);
}

const rollingOrigins = { factor: 19, reason: 'a window of 80 quarters leaves 1,520 origins in place of 80' };
const expandingWindows = { factor: 100, reason: 'ten times the origins, each with ten times the sample' };
const seriesPairs = { factor: 100, reason: 'the result has an entry for each pair' };
const denseSystem = { factor: 1000, reason: 'a dense system of ten times the order is factorised' };

const newKeynesian = 'example:new-keynesian';
const simpleModels = [{ type: 'mean' }, { type: 'ar' }, { type: 'var', series: ['y2', 'y3'] }];

/** The required options of each type of model, for the target `y1` of `simulateMacroData`. */
const singleFrequencyModels: readonly Options[] = [
  { type: 'mean' },
  { type: 'random-walk' },
  { type: 'ar' },
  { type: 'arima' },
  { type: 'ucsv' },
  { type: 'var', series: ['y2', 'y3'] },
  { type: 'bvar', series: ['y2', 'y3'] },
  { type: 'diffusion-index' },
  { type: 'gdfm' },
  { type: 'window-selection' },
  { type: 'predictor-selection', predictors: ['y2', 'y3', 'y4'] },
  { type: 'var-selection', series: ['y2', 'y3'] },
  { type: 'growth-at-risk', predictors: ['y2'] },
];

const forecastingCases = [
  defineMacroCase('competition', { targets: ['y1'], models: simpleModels }, rollingOrigins),
  defineCase(
    'competition',
    160,
    'quarters, combination',
    (size) => ({
      data: simulateMacroData(size, 3),
      options: { targets: ['y1'], models: [...simpleModels.slice(0, 2), { type: 'combination' }] },
    }),
    rollingOrigins,
  ),
  defineCase('competition', 4, 'models', (size) => ({
    data: simulateMacroData(160, size + 1),
    options: {
      targets: ['y1'],
      models: listNames('y', size + 1)
        .slice(1)
        .map((name) => ({ type: 'var', name, series: [name] })),
    },
  })),
  defineCase('competition', 3, 'targets', (size) => ({
    data: simulateMacroData(160, size),
    options: { targets: listNames('y', size), models: simpleModels.slice(0, 2) },
  })),
  ...markModelVariants(
    singleFrequencyModels.map((model) =>
      defineCase('forecast', 160, `quarters, ${model.type}`, (size) => ({
        data: simulateMacroData(size, 20),
        options: { targets: ['y1'], models: [model] },
      })),
    ),
  ),
  defineCase('forecast', 160, 'quarters, vecm', (size) => ({
    data: simulateTrendingData(size, 3),
    options: { targets: ['y1'], models: [{ type: 'vecm', series: ['y2', 'y3'] }] },
  })),
  defineCase('forecast', 160, 'quarters, dsge with 1,000 draws', (size) => ({
    data: simulateObservables(size),
    model: newKeynesian,
    options: { targets: ['dy'], models: [{ type: 'dsge', draws: 1000 }] },
  })),
  defineCase(
    'forecast',
    3,
    'series, bvar',
    (size) => ({
      data: simulateMacroData(160, size),
      options: { targets: listNames('y', size), models: [{ type: 'bvar' }] },
    }),
    denseSystem,
  ),
  defineMacroCase('window-selection', { target: 'y1' }, expandingWindows),
  defineMacroCase('predictor-selection', { target: 'y1', predictors: ['y2', 'y3', 'y4'] }),
  defineCase('selection-risk', 500, 'draws', (draws) => ({ options: { draws } })),
  ...markModelVariants(
    ['dfm', 'bridge', 'midas', 'mixed-frequency-bvar'].map((type) =>
      defineCase('nowcast', 60, `quarters, ${type}`, (size) => ({
        data: simulateMixedData(size, 5),
        options: { target: 'gdp', model: { type } },
      })),
    ),
  ),
  defineCase('nowcast', 10, 'series', (size) => ({ data: simulateMixedData(60, size), options: { target: 'gdp' } })),
  defineMacroCase('scenario', { targets: ['y1', 'y2', 'y3'] }),
  defineCase(
    'scenario',
    3,
    'series',
    (size) => ({ data: simulateMacroData(160, size), options: { targets: listNames('y', size) } }),
    denseSystem,
  ),
  defineMacroCase('impulse-response', { model: { type: 'var', series: ['y1', 'y2', 'y3'] } }),
  defineCase(
    'impulse-response',
    2,
    'series',
    (size) => ({
      data: simulateMacroData(160, size),
      options: { model: { type: 'bvar', series: listNames('y', size) } },
    }),
    denseSystem,
  ),
  defineMacroCase('local-projection', { targets: ['y1', 'y2'], shock: 'y3' }),
];

const regressions = ['y2', 'y3'].map((name) => ({ name, predictors: [name] }));
const definePairCase = (analysis: string) =>
  defineCase(analysis, 160, 'quarters', (size) => ({
    data: simulateForecasts(size, 2),
    options: { actual: 'actual', forecasts: ['f1', 'f2'], horizon: 1 },
  }));
const defineDensityCase = (analysis: string) =>
  defineCase(analysis, 80, 'origins', (size) => ({
    data: simulateMacroData(80 + size, 3),
    competition: { targets: ['y1'], models: simpleModels },
  }));
const createConfidenceSetCall = (periodCount: number, modelCount: number) => ({
  data: simulateForecasts(periodCount, modelCount),
  options: { actual: 'actual', forecasts: listNames('f', modelCount), horizon: 1 },
});
const createPanelCall = (periodCount: number, unitCount: number) => ({
  data: simulateForecastPanel(periodCount, unitCount),
  options: { actual: 'actual', forecasts: ['f1', 'f2'] },
});

const evaluationCases = [
  ...['diebold-mariano', 'giacomini-white', 'clark-west', 'fluctuation-test', 'forecast-efficiency'].map(
    definePairCase,
  ),
  ...['density-evaluation', 'quantile-evaluation'].map(defineDensityCase),
  defineCase(
    'var-forecast-tests',
    160,
    'quarters, 99 draws and 200 density draws',
    (size) => ({ data: simulateMacroData(size, 6), options: { series: ['y1', 'y2'], draws: 99, densityDraws: 200 } }),
    rollingOrigins,
  ),
  defineMacroCase('nested-models-test', { actual: 'y1', alternatives: regressions }, rollingOrigins),
  defineCase(
    'real-time-accuracy',
    120,
    'quarters',
    (size) => ({
      data: simulateVintages(size),
      options: { actual: 'dy', rival: { predictors: ['robs'] } },
    }),
    expandingWindows,
  ),
  defineMacroCase('mixed-window-test', { actual: 'y1', regressions, windowSize: 40 }),
  ...['out-of-sample-bootstrap', 'gmm-accuracy-test'].map((analysis) =>
    defineMacroCase(analysis, { actual: 'y1', regressions }),
  ),
  defineMacroCase(
    'window-robust-tests',
    { actual: 'y1', regressions },
    { factor: 100, reason: 'ten times the window sizes, each with ten times the origins' },
  ),
  defineCase('model-confidence-set', 160, 'quarters', (size) => createConfidenceSetCall(size, 10)),
  defineCase('model-confidence-set', 10, 'models', (size) => createConfidenceSetCall(160, size), {
    factor: 100,
    reason: 'ten times the eliminations, each among ten times the models',
  }),
  defineCase('panel-accuracy-test', 80, 'quarters', (size) => createPanelCall(size, 20)),
  defineCase('panel-accuracy-test', 20, 'units', (size) => createPanelCall(80, size)),
];

const factorCases = ['principal-components', 'gdfm', 'factor-count'].flatMap((analysis) => [
  defineCase(analysis, 240, 'months', (size) => ({ data: simulateMacroData(size, 40, 'monthly') })),
  defineCase(analysis, 60, 'series', (size) => ({ data: simulateMacroData(240, size, 'monthly') })),
]);

const defineObservedCase = (analysis: string, options: Options = {}, note = '') =>
  defineCase(analysis, 120, `quarters${note}`, (size) => ({
    data: simulateObservables(size),
    model: newKeynesian,
    options,
  }));
const defineRegionalCase = (analysis: string, options: Options = {}) =>
  defineCase(analysis, 8, 'variables', (size) => ({ model: buildRegionalModel(size / 4), options }), denseSystem);

const newKeynesianDraws = simulateParameterDraws(200, {
  'stderr e_d': 0.2,
  'stderr e_u': 0.15,
  'stderr e_r': 0.25,
  sigma: 2,
  kappa: 0.05,
  phi_pi: 1.5,
  phi_x: 0.125,
  rho_r: 0.75,
  rho_d: 0.8,
  rho_u: 0.7,
  gamma_bar: 0.4,
  pi_bar: 0.8,
  r_bar: 0.5,
});

const dsgeCases = [
  ...['dsge-solve', 'dsge-identification', 'dsge-responses'].map((analysis) => defineRegionalCase(analysis)),
  defineRegionalCase('dsge-optimal-policy', { objective: 'pi1^2 + 0.25*x1^2', ruleEquations: ['3'] }),
  defineCase('dsge-simulate', 200, 'periods', (periods) => ({ model: 'example:lower-bound', options: { periods } })),
  ...['dsge-likelihood', 'dsge-history', 'dsge-forecast'].map((analysis) => defineObservedCase(analysis)),
  defineObservedCase('dsge-news', { previousTo: '2024Q2' }),
  restrictToCommandLine(
    defineCase('dsge-history', 240, 'quarters, 200 draws', (size) => ({
      data: simulateObservables(size),
      model: newKeynesian,
      draws: newKeynesianDraws,
    })),
  ),
  restrictToCommandLine(
    defineCase('dsge-news', 120, 'quarters of which 1 in 60 is new, 200 draws', (size) => ({
      data: simulateObservables(size),
      model: newKeynesian,
      draws: newKeynesianDraws,
      options: { previousTo: formatPeriod(4 * 2025 - 1 - size / 60, 'quarterly') },
    })),
  ),
  defineObservedCase('dsge-estimate', { draws: 2000 }, ', 2,000 draws'),
  defineCase('data-rich-dsge', 80, 'quarters, 200 draws', (size) => ({
    data: simulateObservables(size, 3),
    model: newKeynesian,
    options: { core: { pinfobs: listNames('x', 3) }, draws: 200 },
  })),
  defineCase('release-dsge', 90, 'quarters, 200 draws', (size) => ({
    data: simulateVintages(size),
    model: newKeynesian,
    options: { draws: 200 },
  })),
  defineCase('revision-statistics', 120, 'quarters', (size) => ({ data: simulateVintages(size) })),
];

const predictors = listNames('x', 4);
const defineCrossSectionCase = (analysis: string, rowCount: number, options: Options, growth?: Growth) =>
  defineCase(analysis, rowCount, 'rows', (size) => ({ data: simulateCrossSection(size, 4), options }), growth);
const defineReturnsCase = (analysis: string, options: Options) =>
  defineCase(analysis, 2000, 'days', (size) => ({ data: simulateReturns(size), options }));

const tailCases = [
  defineMacroCase('growth-at-risk', { target: 'y1', predictors: ['y2'] }),
  defineCrossSectionCase('quantile-regression', 1000, { response: 'response', predictors }),
  defineCrossSectionCase('interquantile-regression', 1000, { response: 'response', predictors }),
  defineCrossSectionCase('additive-shortfall', 500, { response: 'response', predictors }),
  defineCase('complier-effects', 400, 'rows, 100 draws', (size) => ({
    data: simulateCrossSection(size, 2),
    options: { response: 'response', treatment: 'treated', instrument: 'offered', predictors: ['x1'], draws: 100 },
  })),
  defineCrossSectionCase('complier-effects', 5000, {
    response: 'response',
    treatment: 'treated',
    instrument: 'offered',
    predictors: ['x1'],
    draws: 0,
  }),
  defineCrossSectionCase('varying-coefficient-cox', 500, { duration: 'duration', event: 'event', predictors }),
  defineCrossSectionCase('risk-by-class', 1000, { loss: 'loss', predictors: ['grade'] }),
  defineReturnsCase('har-shortfall', { returns: 'market', volatility: 'volatility' }),
  ...['garch', 'caviar', 'tail-fit', 'extreme-expectiles', 'simultaneous-bands'].map((analysis) =>
    defineReturnsCase(analysis, { series: 'market' }),
  ),
  defineCase('risk-backtest', 250, 'days after the first window', (size) => ({
    data: simulateReturns(1000 + size),
    options: { series: 'market', models: [{ type: 'garch' }, { type: 'historical' }] },
  })),
  defineCase('var-encompassing', 500, 'days', (size) => ({
    data: simulateRiskForecasts(size, 0.05),
    options: { outcome: 'market', forecasts: ['var1', 'var2'] },
  })),
  defineCase('shortfall-encompassing', 1000, 'days, 99 draws', (size) => ({
    data: simulateRiskForecasts(size, 0.025),
    options: {
      outcome: 'market',
      models: [1, 2].map((i) => ({ name: `Model ${i}`, valueAtRisk: `var${i}`, shortfall: `es${i}` })),
      draws: 99,
    },
  })),
  defineCase('covar', 2000, 'days', (size) => ({
    data: simulateReturns(size, 2),
    options: { system: 'market', institutions: listNames('bank', 2) },
  })),
  defineCase('covar', 2, 'institutions', (size) => ({
    data: simulateReturns(2000, size),
    options: { system: 'market', institutions: listNames('bank', size) },
  })),
  defineCase('covar-backtest', 250, 'days after the first window', (size) => ({
    data: simulateReturns(3000 + size, 1),
    options: { system: 'market', institutions: ['bank1'] },
  })),
];

const everydayCases = [
  defineMacroCase('regression', { response: 'y1', predictors: ['y2', 'y3'] }),
  defineCase('regression', 5000, 'days', (size) => ({
    data: simulateMacroData(size, 3, 'daily'),
    options: { response: 'y1', predictors: ['y2', 'y3'] },
  })),
  defineCrossSectionCase('regression', 10_000, { response: 'response', predictors }),
  defineCrossSectionCase('binary-regression', 10_000, { response: 'event', predictors }),
  defineMacroCase('granger-causality', { series: ['y1', 'y2', 'y3'] }),
  defineCase(
    'granger-causality',
    2,
    'series',
    (size) => ({ data: simulateMacroData(400, size), options: { series: listNames('y', size) } }),
    seriesPairs,
  ),
  ...['correlogram', 'unit-root-test', 'trend-cycle'].map((analysis) => defineMacroCase(analysis, { series: 'y1' })),
  defineCase('cointegration', 160, 'quarters', (size) => ({
    data: simulateTrendingData(size, 3),
    options: { series: listNames('y', 3) },
  })),
  ...['arima', 'seasonal-adjustment'].map((analysis) =>
    defineCase(analysis, 240, 'months', (size) => ({ data: simulateSeasonalData(size), options: { series: 'y1' } })),
  ),
  defineCase('arima', 10, 'missing values in 700 months', (size) => ({
    data: simulateSeasonalData(700, 700 / size),
    options: { series: 'y1' },
  })),
  defineCase('temporal-disaggregation', 100, 'quarters', (size) => ({
    data: simulateMixedData(size, 2),
    options: { series: 'gdp', indicators: ['x1', 'x2'] },
  })),
  defineMacroCase('summary-statistics', {}),
  defineCase('summary-statistics', 50, 'series', (size) => ({ data: simulateMacroData(160, size) })),
];

export const sweepCases: readonly SweepCase[] = [
  ...forecastingCases,
  ...evaluationCases,
  ...factorCases,
  ...dsgeCases,
  ...tailCases,
  ...everydayCases,
];

/** Calls with almost no work, whose usage is that of start-up. */
export const startupCases = {
  withoutTasks: defineCase('summary-statistics', 20, 'quarters', (size) => ({ data: simulateMacroData(size, 1) })),
  withTasks: defineCase('local-projection', 40, 'quarters', (size) => ({
    data: simulateMacroData(size, 3),
    options: { targets: ['y1', 'y2'], shock: 'y3', lags: 1, periods: 2 },
  })),
};
