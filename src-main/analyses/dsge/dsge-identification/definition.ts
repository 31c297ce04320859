import { z } from 'zod';
import { AnalysisError } from '../../../contract/errors.ts';
import { advanced, choice, datasetReference, option } from '../../../contract/options.ts';
import { checkLocalIdentification } from '../../../econometrics/dsge/estimation/identification.ts';
import { readModel } from '../../../econometrics/dsge/model/read-model.ts';
import { defineAnalysis } from '../../definition.ts';
import { evaluationPointLabels, listCheckedParameters, selectCalibration } from './inputs.ts';
import { buildIdentificationResult } from './result.ts';

export const dsgeIdentification = defineAnalysis({
  id: 'dsge-identification',
  title: 'Identification of a DSGE model',
  group: 'dsge',
  help:
    "Checks whether the means and autocovariances of a Dynare model's observed series identify its estimated " +
    'parameters, near given values. It names the parameters that have no effect and those that offset one another. ' +
    'It needs no data.',
  references: ['Iskrev, N. (2010). Local identification in DSGE models. Journal of Monetary Economics 57, 189–202.'],
  needs: { data: 'none', model: 'required' },
  options: z.strictObject({
    at: option(
      choice(evaluationPointLabels).default('file'),
      'Parameter values',
      'The parameter values at which identification is checked.',
    ),
    draws: option(
      datasetReference.optional(),
      'Estimates',
      'The output draws of an estimation. The check is then made at their mean instead.',
    ),
    lags: option(
      z.int().min(0).max(200).optional(),
      'Lags',
      'The last autocovariance used. Default: 8, or more if there are many parameters for each series.',
      advanced,
    ),
  }),
  presets: [
    {
      id: 'smets-wouters',
      title: 'Smets–Wouters at its published mode',
      description: 'Its 36 estimated parameters, from seven observed series.',
      model: 'example:smets-wouters',
      options: {},
    },
  ],
  listReferences: ({ draws }) => ({ datasets: draws === undefined ? [] : [draws] }),
  prepare({ at, draws, lags }, inputs) {
    const model = readModel(inputs.model());
    const checkedParameters = listCheckedParameters(model);
    const place = { file: model.file };
    if (model.observed.length === 0) {
      const message = 'The identification check requires observed variables, but the model has no varobs statement.';
      throw new AnalysisError({ code: 'no-observables', message, remedy: 'Add a varobs statement.', place });
    }
    if (checkedParameters.length === 0) {
      const remedy = 'List them in an estimated_params block.';
      throw new AnalysisError({
        code: 'nothing-to-estimate',
        message:
          'The model has no estimated parameter, calibrated parameter or shock variance whose identification can be checked.',
        remedy,
        place,
      });
    }
    const defaultLags = Math.max(8, Math.ceil((2 * checkedParameters.length) / model.observed.length ** 2));
    return {
      model,
      subjects: checkedParameters,
      lags: lags ?? defaultLags,
      ...selectCalibration(model, at, draws === undefined ? undefined : inputs.data(draws)),
    };
  },
  run: ({ model, subjects: checkedParameters, lags, calibration, label }) =>
    buildIdentificationResult(model, checkLocalIdentification(model, calibration, checkedParameters, lags), label),
});
