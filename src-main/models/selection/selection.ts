/** The window rules and the predictor rules as models in a competition. Each chooses everything inside the window. */
import { z } from 'zod';
import { AnalysisError } from '../../contract/errors.ts';
import type { Warning } from '../../contract/result.ts';
import { averageForecastVariance, buildLaggedRegressors } from '../../econometrics/forecasting/direct-regression.ts';
import type { Prediction } from '../../econometrics/forecasting/predictive.ts';
import {
  buildDirectSample,
  buildPredictionAround,
  weightSample,
} from '../../econometrics/forecasting/selection/direct-sample.ts';
import { computePatternForecasts } from '../../econometrics/forecasting/selection/var-patterns.ts';
import { forecastByRule } from '../../econometrics/forecasting/selection/window-rules.ts';
import { sum } from '../../numerics/statistics.ts';
import { formatCount, formatList } from '../../presentation/text.ts';
import { requireVariation } from '../../series/frame.ts';
import { listActiveWarnings } from '../../contract/conditional-warnings.ts';
import { choice, distinct, numericColumnName, option } from '../../contract/options.ts';
import { defineModel, createModelOptions, type ForecastRequest, type FittedModel } from '../definition.ts';
import { hiranoWrightReference, inoueJinRossiReference, listDirectSampleWarnings } from './common.ts';
import {
  checkPredictorOptions,
  predictorOptions,
  createPredictorProblem,
  createResamplesOption,
  splitOption,
  resolveSelectionStrategy,
  formatStrategyTitle,
  subsetRuleTitles,
} from './predictor-rules.ts';
import {
  createWindowProblem,
  regressionOptions,
  searchOptions,
  listWindowSearchWarnings,
  windowRuleTitles,
} from './window-rules.ts';
import { getWindow, type InformationSet } from '../information-set.ts';
import { predictEachTarget } from '../per-target.ts';
import { getLagRange, type ModelStructure, type RegressionStructure } from '../structure.ts';
import { fitVaryingSeries } from '../var/system.ts';
import { scaleWindow, type ScaledWindow } from './scaled-window.ts';

const maxVarCoefficients = 12;
const bigModelUncertainty = 'future shocks and the estimation error of the model with every regressor';

interface SelectionResult {
  readonly prediction: Prediction;
  /** The window length, or the number of predictors kept. */
  readonly chosen: number;
  readonly warnings: readonly Warning[];
}

interface TargetProblem {
  readonly window: ScaledWindow;
  readonly target: string;
  readonly horizon: number;
  readonly futureVariance: number;
}

/** These models use no observation after the origin. */
function cutAtOrigin(informationSet: InformationSet): InformationSet {
  return { ...informationSet, frames: [getWindow(informationSet)] };
}

function fitEachTargetAndHorizon(
  informationSet: InformationSet,
  { request, predictors, label }: { request: ForecastRequest; predictors: readonly string[]; label: string },
  solve: (problem: TargetProblem) => SelectionResult,
): FittedModel {
  return predictEachTarget(request, (target) => {
    const window = scaleWindow(getWindow(informationSet), target, predictors, request.volatility);
    const results = request.horizons.map((horizon) =>
      solve({ window, target, horizon, futureVariance: averageForecastVariance(window.targetVolatility, horizon) }),
    );
    return {
      predictions: [results.map(({ prediction }) => prediction)],
      choices: Object.fromEntries(
        results.map(({ chosen }, h) => [`${label}, ${target}, horizon ${request.horizons[h]}`, chosen]),
      ),
      warnings: [
        ...new Map(
          results.flatMap(({ warnings }) => warnings.map((warning) => [warning.code, warning] as const)),
        ).values(),
      ],
      extremePeriods: window.extremePeriods,
    };
  });
}

function getSelectionStructure(
  regressors: RegressionStructure['regressors'],
  options: Parameters<typeof getLagRange>[0],
): ModelStructure {
  return { regression: { regressors, ...getLagRange(options) }, estimationSample: 'window' };
}

function requireVaryingSeries(names: readonly string[], request: ForecastRequest): readonly string[] {
  const sample = request.inspect(names);
  for (const name of names) requireVariation(sample, name);
  return names;
}

export const windowSelectionModel = defineModel({
  options: createModelOptions(
    {
      type: 'window-selection',
      title: 'Chosen window',
      description: 'A direct regression that chooses how much of its window to use. Best with an expanding window.',
    },
    {
      rule: option(choice(windowRuleTitles).default('optimal'), 'Rule', 'How the window is chosen.'),
      ...regressionOptions,
      ...searchOptions.shape,
    },
  ),
  references: [inoueJinRossiReference],
  getStructure: (options) => getSelectionStructure('predictors', options),
  label: ({ rule }) => windowRuleTitles[rule],
  setUp: (options, request) => ({
    series: requireVaryingSeries(options.predictors, request),
    description: `Each target on ${formatList(['a constant', ...(options.lags === 0 ? [] : ['its own past']), ...options.predictors], 12)}, one regression for each horizon; lags: ${options.lags}. The data used are chosen by the rule "${windowRuleTitles[options.rule]}".`,
    uncertainty: 'future shocks and estimation error in the data used, but not the choice of those data',
    cost: (options.rule.startsWith('local') ? 60 : 10) * request.targets.length * request.horizons.length,
    fit: (informationSet) =>
      fitEachTargetAndHorizon(
        informationSet,
        { request, predictors: options.predictors, label: 'Periods used' },
        ({ window, target, horizon, futureVariance }) => {
          const { series, sample, search } = createWindowProblem(window, target, horizon, {
            ...options,
            form: 'value',
          });
          const { forecast, start } = forecastByRule(search, options.rule);
          const warnings = [...listDirectSampleWarnings(series, sample), ...listWindowSearchWarnings(search)];
          return {
            prediction: buildPredictionAround(forecast, sample, start, futureVariance),
            chosen: search.periods - start,
            warnings,
          };
        },
      ),
  }),
});

export const predictorSelectionModel = defineModel({
  options: createModelOptions(
    {
      type: 'predictor-selection',
      title: 'Chosen predictors',
      description: 'A direct regression that selects, combines or shrinks weak predictors, with or without bagging.',
    },
    { ...predictorOptions.shape, resamples: createResamplesOption(100) },
  ),
  references: [hiranoWrightReference],
  getStructure: (options) => getSelectionStructure('predictors', options),
  label: (options) => formatStrategyTitle(resolveSelectionStrategy(options)),
  setUp(options, request) {
    checkPredictorOptions(options, request.targets);
    const strategy = resolveSelectionStrategy(options);
    const revised = listActiveWarnings([
      strategy.bagging !== 'none' &&
        request.resources
          .data()
          .columns.some(({ name, vintages }) => vintages && [...request.targets, ...options.predictors].includes(name)),
      'resampled-vintage',
      'The data get revised. Resampling mixes early releases with settled ones, and so loses their real-time order.',
    ]);
    const fits =
      (options.subsets?.length ?? 2 ** options.predictors.length) *
      (strategy.bagging === 'none' ? 1 : options.resamples);
    return {
      series: requireVaryingSeries([...options.always, ...options.predictors], request),
      description:
        `Each target on ${formatList([...(options.constant ? ['a constant'] : []), formatCount(options.lags, 'own lag'), ...options.always], 12)}, with ${formatList(options.predictors, 12)} as candidates. ` +
        `Rule: ${formatStrategyTitle(strategy)}${strategy.bagging === 'none' ? '' : `, ${options.resamples} resamples`}.`,
      uncertainty: bigModelUncertainty,
      cost:
        (2 + fits / (strategy.rule === 'out-of-sample' ? 50 : 500)) * request.targets.length * request.horizons.length,
      fit: (informationSet, random) =>
        fitEachTargetAndHorizon(
          informationSet,
          { request, predictors: [...options.always, ...options.predictors], label: 'Candidates kept' },
          ({ window, target, horizon, futureVariance }) => {
            const { sample, search, warnings } = createPredictorProblem(window, target, horizon, options);
            const { forecast, inclusion } = search.select(
              strategy,
              options.resamples,
              random.split(`${target} ${horizon}`),
            );
            return {
              prediction: buildPredictionAround(forecast, sample, 0, futureVariance),
              chosen: sum(inclusion.subarray(search.candidates.fixed)),
              warnings: [...warnings, ...revised],
            };
          },
        ),
    };
  },
});

const { aic, 'out-of-sample': outOfSample, 'split-sample': splitSample } = subsetRuleTitles;

export const varSelectionModel = defineModel({
  options: createModelOptions(
    {
      type: 'var-selection',
      title: 'VAR with chosen zeros',
      description: 'A small VAR that chooses which of its coefficients are zero.',
    },
    {
      series: option(
        distinct(numericColumnName).default([]),
        'Other series',
        'Series that are modelled together with the targets.',
      ),
      lags: option(
        z.int().min(1).max(12).default(1),
        'Lags',
        `Lags times the square of the number of series may be at most ${maxVarCoefficients}.`,
      ),
      rule: option(
        choice({ aic, 'out-of-sample': outOfSample, 'split-sample': splitSample }).default('aic'),
        'Rule',
        'How the pattern of zeros is chosen.',
      ),
      bagging: option(
        choice({ none: 'None', standard: 'Standard' }).default('standard'),
        'Bagging',
        'Standard bagging resamples whole rows.',
      ),
      split: splitOption,
      resamples: createResamplesOption(100),
    },
  ),
  references: [hiranoWrightReference],
  getStructure: (options) => getSelectionStructure('system', options),
  label: (options) => `VAR, ${formatStrategyTitle({ ...options, combine: false })}`,
  setUp(options, request) {
    const names = [...new Set([...request.targets, ...requireVaryingSeries(options.series, request)])];
    const coefficients = options.lags * names.length ** 2;
    if (coefficients > maxVarCoefficients)
      throw new AnalysisError({
        code: 'too-many-models',
        message: `With ${names.length} series and lags=${options.lags} the VAR has ${coefficients} slope coefficients to select from; the limit is ${maxVarCoefficients}.`,
        remedy: 'Use fewer series or lags, or a Bayesian VAR.',
      });
    const settings = { ...options, resamples: options.bagging === 'none' ? 0 : options.resamples };
    return {
      series: names,
      description: `A direct VAR in ${formatList(names)} with a constant and ${formatCount(options.lags, 'lag')}. Its zeros are chosen by the rule "${subsetRuleTitles[options.rule]}"${settings.resamples > 0 ? ` in each of ${settings.resamples} resamples` : ''}.`,
      uncertainty: bigModelUncertainty,
      cost: (1 + settings.resamples) * (0.5 + 2 ** coefficients / 500) * request.horizons.length,
      fit: (informationSet, random) =>
        fitVaryingSeries(
          cutAtOrigin(informationSet),
          { request, names, options: { lags: options.lags, maxLags: options.lags } },
          (scaled) => {
            const { winsorised: series, variances, volatilities, targetCount } = scaled;
            const whole = series.map(({ values }) =>
              values.map((value, t) => (series.some((each) => Number.isNaN(each.values[t])) ? NaN : value)),
            );
            const byHorizon = request.horizons.map((horizon) => {
              const samples = whole.map((values) =>
                weightSample(
                  buildDirectSample(values, buildLaggedRegressors(series, options.lags), horizon),
                  variances,
                ),
              );
              return computePatternForecasts(samples, settings, random.split(horizon)).map((point, i) =>
                buildPredictionAround(point, samples[i], 0, averageForecastVariance(volatilities[i], horizon)),
              );
            });
            return { predictions: series.slice(0, targetCount).map((_, i) => byHorizon.map((results) => results[i])) };
          },
        ),
    };
  },
});
