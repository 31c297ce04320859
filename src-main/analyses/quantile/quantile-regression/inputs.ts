/** The validated inputs that the tasks of a quantile regression share. */
import type { Frame } from '../../../contract/data.ts';
import { AnalysisError, withContext } from '../../../contract/errors.ts';
import { suggestName } from '../../../contract/suggestions.ts';
import { buildDesign, type DesignOutline } from '../../../econometrics/quantile/design.ts';
import { requireTail } from '../../../econometrics/quantile/inference.ts';
import type { BootstrapInterval } from '../../../econometrics/quantile/multiplier-bootstrap.ts';
import { chooseNeweyWestLags, type RowDependence } from '../../../econometrics/quantile/sandwich.ts';
import { standardise, type StandardisedRegression } from '../../../econometrics/quantile/standardise.ts';
import type { QuantileRegressionOptions } from './options.ts';

export interface QuantileRegressionInputs {
  readonly options: QuantileRegressionOptions;
  readonly design: DesignOutline;
  readonly problem: StandardisedRegression;
  /** In the order given. */
  readonly levels: readonly number[];
  readonly intervals: BootstrapInterval | 'sandwich' | 'small-sample';
  /** For the sandwich, which the chart of all quantiles uses whatever the `intervals`. */
  readonly dependence: RowDependence;
  readonly withProcess: boolean;
}

export function isBootstrap(intervals: QuantileRegressionInputs['intervals']): intervals is BootstrapInterval {
  return intervals !== 'sandwich' && intervals !== 'small-sample';
}

export function prepareQuantileRegressionInputs(
  options: QuantileRegressionOptions,
  data: Frame,
): QuantileRegressionInputs {
  // Standardising checks for collinearity, so the design need not.
  const { x, ...design } = buildDesign(data, options, { penalised: true });
  const problem = withContext({ place: { option: 'predictors' } }, () =>
    standardise({ ...design, x }, { overwrite: true }),
  );
  const levels = [options.tau].flat();
  for (const tau of levels) withContext({ place: { option: 'tau' } }, () => requireTail(design.y.length, tau));
  const unknown = Object.keys(options.hypothesis).find((name) => !design.names.includes(name));
  if (unknown !== undefined) {
    const remedy = suggestName(unknown, design.names);
    throw new AnalysisError({
      code: 'no-such-coefficient',
      message: `hypothesis refers to "${unknown}", which is not a coefficient of the regression.`,
      remedy,
      place: { option: 'hypothesis' },
    });
  }
  const size = x.data.length;
  const isSmallSample = options.intervals === 'auto' || options.intervals === 'small-sample';
  const isTimeSeries = isSmallSample && data.frequency !== 'undated';
  const lags = options.hacLags ?? (isTimeSeries ? chooseNeweyWestLags(design.y.length, 1) : 0);
  const automatic = size <= 10_000 && lags === 0 ? 'percentile' : 'small-sample';
  const intervals = options.intervals === 'auto' ? automatic : options.intervals;
  if (isBootstrap(intervals) && lags > 0) {
    throw new AnalysisError({
      code: 'bootstrap-needs-independence',
      message: `intervals="${intervals}" uses the multiplier bootstrap, which assumes independent rows and cannot be combined with hacLags=${lags}.`,
      remedy: 'Set "intervals" to "sandwich", or "hacLags" to 0.',
      place: { option: 'intervals' },
    });
  }
  return {
    options,
    design,
    problem,
    levels,
    intervals,
    dependence: { lags, positions: design.rows, isSmallSample },
    withProcess: options.process ?? (levels.length < 3 && size <= 100_000),
  };
}
