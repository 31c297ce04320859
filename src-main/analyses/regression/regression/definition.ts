import { defineAnalysis } from '../../definition.ts';
import { prepareRegression } from './inputs.ts';
import { regressionOptions } from './options.ts';
import { buildRegressionResult } from './result.ts';

const data = ['example:us-quarterly'];

export const regression = defineAnalysis({
  id: 'regression',
  title: 'Linear regression',
  group: 'regression',
  help: 'How does one series depend on others? Estimates a regression by least squares or instrumental variables, with lags, differences, dummies and trends written as formulas. It gives standard errors that suit the data, diagnostics, and several specifications in one table.',
  references: [
    'Lazarus, E., D. J. Lewis, J. H. Stock and M. W. Watson (2018). HAR inference: recommendations for practice. Journal of Business and Economic Statistics 36, 541–559.',
    'Pustejovsky, J. E. and E. Tipton (2018). Small-sample methods for cluster-robust variance estimation and hypothesis testing in fixed effects models. Journal of Business and Economic Statistics 36, 672–683.',
    'Hansen, B. E. (2000). Testing for structural change in conditional models. Journal of Econometrics 97, 93–115.',
  ],
  needs: { data: 'required', model: 'none' },
  options: regressionOptions,
  presets: [
    {
      id: 'okun',
      title: "Okun's law in three specifications",
      description: 'The change in US unemployment on GDP growth and its lags, with rolling coefficients.',
      data,
      options: {
        response: 'UNRATE',
        predictors: ['GDPC1(0 to -2)'],
        alternatives: [{ predictors: ['GDPC1'] }, { predictors: ['GDPC1(0 to -2)', 'UNRATE(-1)'] }],
        transforms: { UNRATE: 'diff', GDPC1: 'log-diff' },
        coefficientPaths: 'rolling',
      },
    },
    {
      id: 'policy-rule',
      title: 'A forward-looking policy rule, by instrumental variables',
      description:
        "The federal funds rate on its lag, unemployment and next quarter's core inflation, which is instrumented by its lags.",
      data,
      options: {
        response: 'FEDFUNDS',
        predictors: ['FEDFUNDS(-1)', 'UNRATE'],
        endogenous: ['PCEPILFE(1)'],
        instruments: ['PCEPILFE(-1 to -4)'],
        waldTests: ['FEDFUNDS(-1) + PCEPILFE(1) = 1'],
        transforms: { FEDFUNDS: 'level', UNRATE: 'level', PCEPILFE: 'annualised' },
        from: '1979Q3',
        to: '2007Q4',
      },
    },
  ],
  prepare: (options, resources) => prepareRegression(options, resources.data()),
  run: (inputs, runner) => buildRegressionResult(inputs, runner.random),
});
