import type { Frame } from '../../../contract/data.ts';
import { AnalysisError } from '../../../contract/errors.ts';
import { buildDesign, type Design } from '../../../econometrics/quantile/design.ts';
import { buildLagRegressors, shiftRegressor } from '../../../econometrics/quantile/growth-at-risk.ts';
import { fitInterquantile, type InterquantileFit } from '../../../econometrics/quantile/interquantile.ts';
import type { RowDependence } from '../../../econometrics/quantile/sandwich.ts';
import { findColumn, findNumericColumn, restrictSample } from '../../../series/frame.ts';
import { prepareSeries } from '../../../series/transform.ts';
import { selectDependence } from '../covariance.ts';
import type { InterquantileOptions } from './options.ts';

export interface InterquantileInputs {
  readonly options: InterquantileOptions;
  /** Its rows are dated by the predictors. */
  readonly design: Design;
  readonly dependence: RowDependence;
  /** Whether the rows are in time order: they are dated, or `horizon` or `lags` is positive. */
  readonly isTimeOrdered: boolean;
}

/** The transformed sample with the response moved `horizon` rows back, and its lags added as predictors. */
function buildPredictiveDesign(data: Frame, options: InterquantileOptions): Design {
  const { horizon, lags, predictors, categorical, missing } = options;
  findNumericColumn(data, options.response, 'response');
  const isCategory = (name: string): boolean =>
    categorical.includes(name) || !!findColumn(data, name, 'predictors').levels;
  const numeric = prepareSeries(data, [options.response, ...predictors.filter((name) => !isCategory(name))], options);
  const categories = restrictSample(
    { ...data, columns: predictors.filter(isCategory).map((name) => findColumn(data, name)) },
    options,
  );
  const [series] = numeric.columns;
  const response = { ...series, ...shiftRegressor(series, horizon) };
  const responseLags = buildLagRegressors(series, lags + Number(horizon === 0)).slice(Number(horizon === 0));
  const added = responseLags.filter(({ name }) => !predictors.includes(name));
  const columns = [
    response,
    ...added,
    ...numeric.columns,
    ...categories.columns.map((column) => ({ ...column, transform: undefined })),
  ];
  const request = {
    response: response.name,
    predictors: [...added.map(({ name }) => name), ...predictors],
    categorical,
    missing,
  };
  // Leads and lags always create missing values, so missing="refuse" is checked on the unshifted columns only.
  if (missing === 'refuse')
    buildDesign(
      data,
      { ...options, predictors: predictors.filter((name) => name !== series.name) },
      { penalised: true },
    );
  return buildDesign({ ...numeric, columns }, { ...request, missing: 'drop' });
}

export function prepareInterquantileInputs(options: InterquantileOptions, data: Frame): InterquantileInputs {
  const { horizon, lags, covariance, bands } = options;
  const design = horizon + lags > 0 ? buildPredictiveDesign(data, options) : buildDesign(data, options);
  if (bands.length * design.names.length > 1000) {
    throw new AnalysisError({
      code: 'too-many-coefficients',
      message: `bands has ${bands.length} entries with ${design.names.length} coefficients each, ${bands.length * design.names.length} in total; the joint covariance is limited to 1,000 coefficients.`,
      remedy: 'Use fewer bands or predictors.',
      place: { option: 'bands' },
    });
  }
  const isTimeOrdered = data.frequency !== 'undated' || horizon + lags > 0;
  // `densityConstant` applies only to the published covariance, so setting it selects that estimator.
  const published = horizon > 1 ? 'hac' : 'white';
  const dependence = selectDependence(
    covariance === 'auto' && options.densityConstant !== undefined ? published : covariance,
    { rowCount: design.y.length, horizon, positions: isTimeOrdered || covariance === 'hac' ? design.rows : undefined },
  );
  return { options, design, isTimeOrdered, dependence };
}

export function fitInterquantileInputs({ options, design, dependence }: InterquantileInputs): InterquantileFit {
  return fitInterquantile(design, { ...options, dependence });
}
