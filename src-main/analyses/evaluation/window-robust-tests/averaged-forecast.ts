/** The latest forecast of each regression, averaged over the estimation windows. */
import {
  computePredictionMultiplier,
  computeWindowAveragedForecast,
  type AveragedForecast,
} from '../../../econometrics/evaluation/robust/window-statistics.ts';
import { normalCriticalValue } from '../../../numerics/distributions/distributions.ts';
import { row } from '../../../numerics/linear-algebra/matrix.ts';
import { sliceRegressionRows } from '../robust-samples.ts';
import type { WindowRobustDesign } from './inputs.ts';

export type ModelAveragedForecast = AveragedForecast & {
  readonly label: string;
  readonly model: string;
  readonly colour: number;
};

/**
 * Whether to widen the interval for estimation error. An out-of-sample RMSE already includes it, and the published
 * interval ignores it.
 */
export const shouldAddEstimationError = ({ sweep, options }: WindowRobustDesign): boolean =>
  sweep.blockLength !== undefined && options.forecastError === 'regression';

/** From the date of the last outturn. A model whose regressors are missing there has no forecast. */
export function computeAveragedForecasts(design: WindowRobustDesign, mse: readonly number[]): ModelAveragedForecast[] {
  const { testInputs, regressions, rows, windows, options } = design;
  return regressions.flatMap((regression, i) => {
    const latest = row(regression.x, rows.end - 1 + testInputs.horizon);
    if (latest.some(Number.isNaN)) return [];
    const standardError = options.forecastError === 'out-of-sample' ? Math.sqrt(mse[i]) : undefined;
    const multiplier = shouldAddEstimationError(design)
      ? computePredictionMultiplier(options.coverage, windows, regression.names.length, testInputs.horizon)
      : normalCriticalValue(options.coverage);
    const sample = { ...sliceRegressionRows(testInputs, regression, rows), latest };
    const { name, label, model } = testInputs.candidates[i];
    return [
      {
        ...computeWindowAveragedForecast(sample, windows, multiplier, standardError),
        model: name,
        label,
        colour: model ?? i,
      },
    ];
  });
}
