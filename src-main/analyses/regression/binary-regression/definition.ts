import { defineAnalysis } from '../../definition.ts';
import { prepareBinaryRegression } from './estimation.ts';
import { binaryRegressionOptions } from './options.ts';
import { buildBinaryResult } from './result.ts';

/** By the NBER's dates: from the quarter after each peak to the trough. */
const usRecessions = [
  ['1960Q3', '1961Q1'],
  ['1970Q1', '1970Q4'],
  ['1974Q1', '1975Q1'],
  ['1980Q2', '1980Q3'],
  ['1981Q4', '1982Q4'],
  ['1990Q4', '1991Q1'],
  ['2001Q2', '2001Q4'],
  ['2008Q1', '2009Q2'],
  ['2020Q1', '2020Q2'],
];

export const binaryRegression = defineAnalysis({
  id: 'binary-regression',
  title: 'Probit and logit',
  group: 'regression',
  help: 'How likely is an event, such as a recession a year from now? Fits a probit or logit to a series of zeros and ones, and gives the probability for the periods whose predictors are already known.',
  references: [
    'Estrella, A. and F. S. Mishkin (1998). Predicting U.S. recessions: financial variables as leading indicators. Review of Economics and Statistics 80, 45–61.',
  ],
  needs: { data: 'required', model: 'none' },
  options: binaryRegressionOptions,
  presets: [
    {
      id: 'yield-curve',
      title: 'US recessions from the yield curve',
      description: "The NBER's recession quarters on the ten-year less the three-month rate of a year earlier.",
      data: ['example:us-quarterly'],
      options: {
        response: usRecessions.map(([from, to]) => `during("${from}", "${to}")`).join(' + '),
        predictors: ['GS10 - TB3MS'],
        horizon: 4,
      },
    },
  ],
  prepare: (options, resources) => prepareBinaryRegression(options, resources.data()),
  run: buildBinaryResult,
});
