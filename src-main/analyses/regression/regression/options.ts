import { z } from 'zod';
import {
  advanced,
  choice,
  distinct,
  formulaTerm,
  option,
  period,
  preparationOptions,
} from '../../../contract/options.ts';
import { covarianceOptions, excludeOption } from '../covariance.ts';
import { waldTestsOption } from '../wald-restrictions.ts';

const termList = distinct(formulaTerm).max(1000);
const predictors = option(
  termList,
  'Predictors',
  'Series, or formulas such as x(-1), x(-1 to -4), dlog(x), trend, quarter = 1 or during("2020Q1", "2020Q4"). A text column becomes a dummy for each category but the first.',
);
const instrumentShape = {
  endogenous: option(
    termList.default([]),
    'Endogenous predictors',
    'They are instrumented, by two-stage least squares.',
    advanced,
  ),
  instruments: option(
    termList.default([]),
    'Instruments',
    'The excluded instruments. The other predictors instrument themselves.',
    advanced,
  ),
};

const alternative = z.strictObject({
  name: option(z.string().trim().min(1).max(40).optional(), 'Name', 'Its column heading. Default: its number.'),
  response: option(formulaTerm.optional(), 'Response', 'Default: that of the main specification.'),
  predictors,
  ...instrumentShape,
});

export const regressionOptions = z.strictObject({
  response: option(formulaTerm, 'Response', 'The series to explain, or a formula such as dlog(GDP).'),
  predictors,
  intercept: option(z.boolean().default(true), 'Intercept', 'Whether the regression has a constant.', advanced),
  ...instrumentShape,
  ...covarianceOptions,
  alternatives: option(
    z.array(alternative).max(11).default([]),
    'Other specifications',
    'Shown beside the main one in one table.',
  ),
  commonSample: option(
    z.boolean().default(true),
    'Common sample',
    'Whether all specifications use the same rows, so that their fit can be compared.',
    advanced,
  ),
  waldTests: waldTestsOption,
  breakDates: option(
    z.array(period).max(20).default([]),
    'Break dates',
    "For Chow's test: the first period after each supposed break.",
    advanced,
  ),
  coefficientPaths: option(
    choice({ none: 'None', recursive: 'Recursive', rolling: 'Rolling' }).default('none'),
    'Coefficients over time',
    'Estimates the main specification again on expanding or rolling windows.',
  ),
  windowLength: option(
    z.int().min(3).optional(),
    'Window length',
    'The length of the rolling window, or of the first expanding one. Default: a quarter of the sample, and at least four rows for each coefficient.',
    advanced,
  ),
  diagnosticLags: option(
    z.int().min(1).max(60).default(4),
    'Lags in the diagnostics',
    'The number of lags in the Breusch–Godfrey and ARCH tests.',
    advanced,
  ),
  exclude: excludeOption,
  ...preparationOptions,
});

export type RegressionOptions = z.output<typeof regressionOptions>;
