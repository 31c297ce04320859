/** A specification's estimates, on its sample or on part of it. */
import type { Column } from '../../../contract/data.ts';
import {
  createCoefficientInference,
  type CoefficientInference,
  type CovarianceEstimator,
} from '../../../econometrics/regression/coefficient-inference.ts';
import {
  diagnoseInstruments,
  type InstrumentDiagnostics,
} from '../../../econometrics/regression/instrument-diagnostics.ts';
import { fitInstrumentalModel, fitLinearModel, type LinearFit } from '../../../econometrics/regression/linear-model.ts';
import { computeFitMeasures, type FitMeasures } from '../../../econometrics/regression/residual-diagnostics.ts';
import { dot } from '../../../numerics/linear-algebra/matrix.ts';
import { pickElements } from '../../../numerics/linear-algebra/vectors.ts';
import { requireVariation } from '../../../series/frame.ts';
import { chooseEstimator } from '../covariance.ts';
import { buildDesign, interceptName } from '../sample.ts';
import type { NamedEstimates } from '../tables.ts';
import type { Specification } from './inputs.ts';
import type { RegressionOptions } from './options.ts';

export interface SpecificationFit {
  readonly names: readonly string[];
  readonly y: Float64Array;
  readonly fit: LinearFit;
  readonly estimator: CovarianceEstimator;
  readonly inference: CoefficientInference;
  /** Present if the specification has instruments. */
  readonly diagnoseInstruments?: () => InstrumentDiagnostics;
}

export interface EstimatedSpecification extends Specification, SpecificationFit, NamedEstimates {
  readonly measures: FitMeasures;
  readonly instrumentDiagnostics?: InstrumentDiagnostics;
  /** Whether a first-stage F is below `minFirstStageF`, so that t tests do not have their stated size. */
  readonly hasWeakInstruments: boolean;
  /** Whether the residuals are only rounding error, as in an identity. */
  readonly isExact: boolean;
}

/** Staiger and Stock's (1997) rule. */
export const minFirstStageF = 10;

export function fitSpecification(
  specification: Specification,
  options: RegressionOptions,
  rows = specification.sample.rows,
): SpecificationFit {
  const { response, regressors, endogenous, instruments, sample } = specification;
  const listNames = (columns: readonly Column[]): string[] => [
    ...(options.intercept ? [interceptName] : []),
    ...columns.map(({ name }) => name),
  ];
  const [names, x, y] = [
    listNames(regressors),
    buildDesign(regressors, rows, options.intercept),
    pickElements(response.values, rows),
  ];
  const estimator = chooseEstimator(options, { ...sample, rows });
  if (instruments.length === 0) {
    const fit = fitLinearModel(x, y, names);
    return { names, y, fit, estimator, inference: createCoefficientInference(fit, estimator) };
  }
  const exogenous = [
    ...regressors.filter(({ name }) => !endogenous.some((each) => each.name === name)),
    ...instruments,
  ];
  const data = {
    x,
    y,
    z: buildDesign(exogenous, rows, options.intercept),
    endogenous: endogenous.map(({ name }) => names.indexOf(name)),
  };
  const fit = fitInstrumentalModel(data, { regressors: names, instruments: listNames(exogenous) });
  const inference = createCoefficientInference(fit, estimator);
  return { names, y, fit, estimator, inference, diagnoseInstruments: () => diagnoseInstruments(data, fit, estimator) };
}

export function estimateSpecification(
  specification: Specification,
  options: RegressionOptions,
): EstimatedSpecification {
  const fitted = fitSpecification(specification, options);
  const { names, y, fit, inference } = fitted;
  const { response, sample } = specification;
  requireVariation({ ...sample, columns: [{ name: response.name, values: y }] }, response.name, 'response');
  const instrumentDiagnostics = fitted.diagnoseInstruments?.();
  return {
    ...specification,
    ...fitted,
    estimates: names.map((_, j) => inference.getEstimate(j)),
    measures: computeFitMeasures(fit, y, options.intercept),
    instrumentDiagnostics,
    hasWeakInstruments:
      instrumentDiagnostics?.firstStage.some((test) => test && test.statistic < minFirstStageF) ?? false,
    isExact: dot(fit.residuals, fit.residuals) <= 1e-24 * dot(y, y),
  };
}

/** The specification without the terms that are zero in all these rows, as a dummy is outside its periods. */
export function removeZeroTerms(specification: Specification, rows: Int32Array): Specification {
  const keep = (columns: readonly Column[]): Column[] =>
    columns.filter(({ values }) => rows.some((row) => values[row] !== 0));
  const { regressors, endogenous, instruments } = specification;
  return {
    ...specification,
    regressors: keep(regressors),
    endogenous: keep(endogenous),
    instruments: keep(instruments),
  };
}
