import type { Column, Frame } from '../../../contract/data.ts';
import { isRegular } from '../../../contract/periods.ts';
import { fitBinaryModel, lineariseBinaryModel, type BinaryFit } from '../../../econometrics/regression/binary-model.ts';
import {
  createCoefficientInference,
  type CoefficientInference,
  type CovarianceEstimator,
} from '../../../econometrics/regression/coefficient-inference.ts';
import { lagValues } from '../../../econometrics/regression/lag-matrix.ts';
import { fitLinearModel } from '../../../econometrics/regression/linear-model.ts';
import { multiplyVector } from '../../../numerics/linear-algebra/matrix.ts';
import { pickElements } from '../../../numerics/linear-algebra/vectors.ts';
import { createInvalidOptionError } from '../../option-errors.ts';
import { chooseEstimator } from '../covariance.ts';
import { buildDesign, findCompleteRows, interceptName, type RegressionRows } from '../sample.ts';
import type { NamedEstimates } from '../tables.ts';
import { evaluateTerms } from '../terms.ts';
import type { BinaryRegressionOptions } from './options.ts';

export interface BinaryInputs {
  readonly options: BinaryRegressionOptions;
  /** Dated by the event, and extended by the horizon: the response, and then the lagged predictors. */
  readonly frame: Frame;
  readonly sample: RegressionRows;
  readonly transformNote: string;
}

export interface BinaryEstimate extends NamedEstimates {
  readonly y: Float64Array;
  readonly fit: BinaryFit;
  readonly estimator: CovarianceEstimator;
  readonly inference: CoefficientInference;
  /** x′b in every row of the frame, whether or not the event is known; NaN where a predictor is missing. */
  readonly indices: Float64Array;
}

export function prepareBinaryRegression(options: BinaryRegressionOptions, data: Frame): BinaryInputs {
  const { response, predictors, horizon } = options;
  if (horizon > 0 && !isRegular(data.frequency))
    throw createInvalidOptionError(
      'horizon',
      `horizon=${horizon} requires annual, quarterly or monthly data; these are ${data.frequency}.`,
      'Write the predictors with lags instead.',
    );
  const requests = [
    { text: response, option: 'response' },
    ...predictors.map((text) => ({ text, option: 'predictors' })),
  ];
  const { periods, listColumns, transformNote } = evaluateTerms(data, requests, options);
  const responses = listColumns([response]);
  if (responses.length !== 1)
    throw createInvalidOptionError(
      'response',
      `The event "${response}" is ${responses.length} columns.`,
      'Choose one series or condition.',
    );
  const extend = (column: Column, lag: number): Column => {
    const values = new Float64Array(periods.length + horizon).fill(NaN);
    values.set(column.values);
    return { ...column, values: lagValues(values, lag) };
  };
  const frame = {
    frequency: data.frequency,
    periods: Int32Array.from({ length: periods.length + horizon }, (_, t) => periods[t] ?? periods[0] + t),
    columns: [extend(responses[0], 0), ...listColumns(predictors).map((column) => extend(column, horizon))],
  };
  return { options, frame, sample: findCompleteRows(frame, options.exclude), transformNote };
}

export function estimateBinaryRegression({ options, frame, sample }: BinaryInputs): BinaryEstimate {
  const [response, ...regressors] = frame.columns;
  const names = [interceptName, ...regressors.map(({ name }) => name)];
  const [x, y] = [buildDesign(regressors, sample.rows, true), pickElements(response.values, sample.rows)];
  const fit = fitBinaryModel(x, y, options.link, names);
  const { design, residuals } = lineariseBinaryModel({ x, y }, fit.coefficients, options.link);
  const chosen = chooseEstimator(options, sample);
  const estimator: CovarianceEstimator = chosen.type === 'classical' ? { type: 'likelihood' } : chosen;
  const inference = createCoefficientInference(
    { ...fitLinearModel(design, residuals, names), coefficients: fit.coefficients, residuals },
    estimator,
  );
  const indices = multiplyVector(
    buildDesign(regressors, Int32Array.from(frame.periods.keys()), true),
    fit.coefficients,
  );
  return { names, estimates: names.map((_, j) => inference.getEstimate(j)), y, fit, estimator, inference, indices };
}
