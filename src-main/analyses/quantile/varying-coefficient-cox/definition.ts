import { defineAnalysis, type Task } from '../../definition.ts';
import { fitCox, type CoxFit } from './fit.ts';
import { readCoxInput, type CoxInput } from './inputs.ts';
import { coxOptions } from './options.ts';
import { buildCoxResult } from './result.ts';

const fitTask: Task<CoxInput, null, CoxFit> = { name: 'fit', execute: fitCox };

const loans = {
  duration: 'months',
  event: 'defaulted',
  penalty: 'scad',
  criterion: 'bic',
  predictors: ['debt_service', 'credit_score', 'floating_rate', 'borrower_age', 'loan_size', 'region'],
};

export const varyingCoefficientCox = defineAnalysis({
  id: 'varying-coefficient-cox',
  title: 'Cox model with varying effects',
  group: 'quantile',
  help:
    'Which of many characteristics drive the hazard of an event such as default, and is each effect constant, or does it ' +
    'change with time or with an index? A group Lasso on splines sorts predictors into irrelevant, constant and varying.',
  references: [
    'Honda, T. and R. Yabe (2017). Variable selection and structure identification for varying coefficient Cox models. Hitotsubashi University Discussion Paper 2016-05.',
  ],
  needs: { data: 'required', model: 'none' },
  options: coxOptions,
  presets: [
    {
      id: 'loan-to-value',
      title: 'Default, with effects that vary with loan to value',
      description: 'Simulated loans, in which debt service matters more the higher the loan to value.',
      data: ['example:simulated-loans'],
      options: { ...loans, index: 'loan_to_value' },
    },
    {
      id: 'loan-age',
      title: 'Default, with effects that vary with the age of the loan',
      description: 'Simulated loans, in which a floating rate starts to matter after two years.',
      data: ['example:simulated-loans'],
      options: { ...loans, predictors: ['loan_to_value', ...loans.predictors], pathLength: 30 },
    },
  ],
  prepare: (options, resources) => readCoxInput(options, resources.data()),
  estimateWorkload: (
    {
      design: {
        regressors: { values, overTime },
      },
    },
    { pathLength },
  ) => ({
    optionPaths: ['pathLength', 'basisSize'],
    cpuSeconds: pathLength * values.columns * (1e-7 * values.rows + (overTime ? 1e-5 : 1e-6)),
  }),
  tasks: [fitTask],
  run: async (input, runner) =>
    buildCoxResult(
      input,
      await runner.perform(fitTask, { key: 'fit', input: null, stage: 'Following the penalty path' }),
    ),
});
