/** Bridge equations and MIDAS regressions. They are quick to estimate, so each update estimates them anew. */
import { z } from 'zod';
import { AnalysisError } from '../../contract/errors.ts';
import { advanced, choice, distinct, numericColumnName, option } from '../../contract/options.ts';
import type { Table } from '../../contract/result.ts';
import {
  estimateBridge,
  estimateMidas,
  type RegressionSamples,
} from '../../econometrics/nowcasting/regressions/estimate.ts';
import { createRegressionSmoother, type RegressionModel } from '../../econometrics/nowcasting/regressions/smoother.ts';
import { sum } from '../../numerics/statistics.ts';
import { formatNumber } from '../../presentation/numbers.ts';
import { formatCount } from '../../presentation/text.ts';
import { findSeries } from '../../series/mixed-frequency/mixed-data.ts';
import { createModelOptions } from '../definition.ts';
import type { ModelStructure } from '../structure.ts';
import { defineNowcastModel, outliersOption } from './definition.ts';
import type { NowcastContext, Nowcaster } from './nowcaster.ts';
import { describeIndicators, prepareSmallSample, resolveSeries } from './samples.ts';

const selectionCount = 3;

const sharedOptions = {
  series: option(
    distinct(numericColumnName).min(1).max(50).optional(),
    'Indicators',
    `Monthly series. Default: the ${selectionCount} that fit the target best, by forward selection on the day's data.`,
  ),
  lags: option(z.int().min(0).max(12).default(1), 'Lags of the target', 'In quarters.'),
};

const getRegressionStructure = (lags: number): ModelStructure => ({
  regression: { regressors: 'predictors', minLags: lags, maxLags: lags },
  estimationSample: 'window',
});

const describeEstimates: Nowcaster<RegressionModel>['describeEstimates'] = ({ equations: [equation] }, { series }) => {
  const { intercept, terms, rowCount, residualVariance } = equation;
  const coefficients = terms.map(({ series: j, lag, coefficient }) => ({
    series: series[j].name,
    lagMonths: lag,
    coefficient,
  }));
  const table: Table = {
    id: 'nowcast-equation',
    title: 'The equation of the first unpublished quarter',
    columns: [{ label: 'Series' }, { label: "Months before the quarter's end" }, { label: 'Sum of coefficients' }],
    rows: [
      ['Constant', '', intercept],
      ...[...Map.groupBy(coefficients, (term) => term.series)].map(([name, own]) => [
        name,
        [...new Set([own[0].lagMonths, own[own.length - 1].lagMonths])].join(' to '),
        sum(own.map(({ coefficient }) => coefficient)),
      ]),
    ],
    note: `Least squares on ${formatCount(rowCount, 'quarter')}. The residual standard deviation is ${formatNumber(Math.sqrt(residualVariance))}.`,
  };
  return { values: { intercept, coefficients, regressionRowCount: rowCount }, tables: [table] };
};

/** @throws {AnalysisError} If a given indicator is quarterly. */
function createRegressionNowcaster(
  given: readonly string[] | undefined,
  context: NowcastContext,
  estimateModel: (samples: RegressionSamples, quarterCount: number) => RegressionModel,
): Omit<Nowcaster<RegressionModel>, 'description' | 'uncertainty'> {
  const names = resolveSeries(given, context).filter((name) => name !== context.target);
  const isMonthly = (name: string): boolean => findSeries(context.data, name).frequency === 'monthly';
  if (given && !names.every(isMonthly)) {
    throw new AnalysisError({
      code: 'wrong-frequency',
      message: `The indicator "${names.find((name) => !isMonthly(name))}" is quarterly, but a bridge or MIDAS regression takes monthly indicators.`,
      remedy: 'Leave it out of series, or use the factor model.',
    });
  }
  return {
    series: names.filter(isMonthly),
    estimate({ panel, quarterCount }) {
      const samples = prepareSmallSample(panel, context, given ? undefined : selectionCount);
      const series = samples.published.series.map(({ name }) => name);
      return { series, model: estimateModel(samples, quarterCount), exclusions: samples.exclusions, warnings: [] };
    },
    createSmoother: createRegressionSmoother,
    describeEstimates,
  };
}

export const bridgeModel = defineNowcastModel({
  options: createModelOptions(
    {
      type: 'bridge',
      title: 'Bridge equation',
      description:
        'A regression on the quarterly aggregates of monthly indicators, whose missing months are forecast first.',
    },
    {
      ...sharedOptions,
      monthlyLags: option(
        z.int().min(0).max(24).default(3),
        'Monthly lags',
        'The order of the autoregression that extends each indicator.',
      ),
      outliers: outliersOption,
    },
  ),
  references: [
    'Baffigi, A., R. Golinelli and G. Parigi (2004). Bridge models to forecast the euro area GDP. International Journal of Forecasting 20, 447–460.',
  ],
  label: () => 'Bridge',
  getStructure: ({ lags }) => getRegressionStructure(lags),
  createNowcaster: (options, context) => ({
    ...createRegressionNowcaster(options.series, context, (samples) => estimateBridge(samples, options)),
    description: `A bridge equation with ${formatCount(options.lags, 'lag')} of the target and ${describeIndicators(options.series, selectionCount)}, each extended by an AR(${options.monthlyLags}).`,
    uncertainty: "the equation's error and the indicators' missing months, with the parameters taken as known",
  }),
});

const weightTitles = { unrestricted: 'Unrestricted', almon: 'Almon', 'exponential-almon': 'Exponential Almon' };

export const midasModel = defineNowcastModel({
  options: createModelOptions(
    { type: 'midas', title: 'MIDAS regression', description: "A direct regression on each indicator's latest months." },
    {
      ...sharedOptions,
      monthlyLags: option(
        z.int().min(1).max(60).default(6),
        'Monthly lags',
        'How many of the latest months of each indicator enter.',
      ),
      weights: option(
        choice(weightTitles).default('almon'),
        'Weights',
        'A free coefficient for each month, a polynomial in the lag, or the exponential of a quadratic in the lag.',
      ),
      degree: option(z.int().min(0).max(8).default(2), 'Degree', 'The degree of the Almon polynomial.', advanced),
      outliers: outliersOption,
    },
  ),
  references: [
    'Ghysels, E., A. Sinko and R. Valkanov (2007). MIDAS regressions: further results and new directions. Econometric Reviews 26, 53–90.',
  ],
  label: ({ weights }) => (weights === 'unrestricted' ? 'U-MIDAS' : `${weightTitles[weights]} MIDAS`),
  getStructure: ({ lags }) => getRegressionStructure(lags),
  createNowcaster(options, context) {
    const { weights, monthlyLags, degree } = options;
    const minLags = { unrestricted: 1, almon: degree + 1, 'exponential-almon': 3 }[weights];
    if (monthlyLags < minLags) {
      throw new AnalysisError({
        code: 'invalid-option',
        message: `weights="${weights}"${weights === 'almon' ? ` with degree=${degree}` : ''} requires monthlyLags of at least ${minLags}; got ${monthlyLags}.`,
        remedy: 'Use more monthly lags, or weights="unrestricted".',
      });
    }
    return {
      ...createRegressionNowcaster(options.series, context, (samples, quarterCount) =>
        estimateMidas(samples, options, quarterCount),
      ),
      description: `A MIDAS regression on ${formatCount(options.lags, 'lag')} of the target and ${formatCount(monthlyLags, 'month')} of ${describeIndicators(options.series, selectionCount)}. Weights: ${weightTitles[weights]}${weights === 'almon' ? ` of degree ${degree}` : ''}.`,
      uncertainty: "the regression's error, with the parameters taken as known",
      isDirect: true,
    };
  },
});
