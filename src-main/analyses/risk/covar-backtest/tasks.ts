/** The forecasts of all institutions from one fit of the tails to the next, as a task. */
import { AnalysisError, toFailure, withContext, type Failure } from '../../../contract/errors.ts';
import {
  estimateCovarByMethod,
  estimateTailDependence,
  computeEmpiricalValueAtRisk,
  requireDependence,
} from '../../../econometrics/risk/systemic/covar.ts';
import { filterLosses, refitLosses, type FilteredLosses } from '../../../econometrics/risk/systemic/loss-filter.ts';
import type { Random } from '../../../numerics/random/random.ts';
import { sum } from '../../../numerics/statistics.ts';
import type { Task } from '../../definition.ts';
import { orderByDirection, buildCovarSettings, type LossSeries } from '../covar-panel.ts';
import type { BacktestPanel } from './options.ts';

/** One institution's forecasts for a block of days; NaN where a method has no forecast. */
interface InstitutionForecasts {
  /** Of the series in distress. */
  readonly valueAtRisk: Float64Array;
  /** By method. */
  readonly covar: readonly Float64Array[];
  /** The first reason for a missing forecast. */
  readonly refusal?: Failure;
}

export interface CovarForecastBlock {
  readonly institutions: readonly InstitutionForecasts[];
  readonly unconverged: number;
}

interface Filter {
  readonly fit: FilteredLosses;
  readonly unconverged: number;
  /** Converts a standardised residual to a loss, for each day of the block. */
  rescale(residual: number): Float64Array;
}

function fitBlockFilter({ options }: BacktestPanel, { name, losses }: LossSeries, first: number): Filter {
  const getWindowBefore = (day: number): Float64Array => losses.slice(day - options.window, day);
  return withContext({ subject: name }, () => {
    const fit = filterLosses(getWindowBefore(first), options.filter);
    const { means, volatility } = fit.forecastPath(losses.subarray(first, first + options.every));
    let unconverged = Number(!fit.converged);
    let { maximum } = fit;
    for (let i = 1; i < means.length && options.refit === 'daily' && options.filter !== 'none' && maximum; i++) {
      const refit = refitLosses(getWindowBefore(first + i), options.filter, maximum);
      [means[i], volatility[i], maximum] = [refit.mean, refit.nextVolatility, refit.maximum];
      if (!maximum.converged) unconverged++;
    }
    return { fit, unconverged, rescale: (residual) => means.map((mean, i) => mean + volatility[i] * residual) };
  });
}

function computeForecasts(
  { options }: BacktestPanel,
  cause: Filter,
  target: Filter,
  random: Random,
): InstitutionForecasts {
  const [x, y] = [cause.fit.margin, target.fit.margin];
  const [settings, dependence] = [
    buildCovarSettings(options, y, random),
    estimateTailDependence(x, y, options.jointCount),
  ];
  let failure: Failure | undefined;
  const covar = options.methods.map((method) => {
    try {
      requireDependence(dependence);
      return target.rescale(
        estimateCovarByMethod(method, x, y, settings, cause.fit.computeModelledQuantile(options.distress)),
      );
    } catch (error) {
      if (!(error instanceof AnalysisError)) throw error;
      failure ??= toFailure(error);
      return target.rescale(NaN);
    }
  });
  return {
    valueAtRisk: cause.rescale(computeEmpiricalValueAtRisk(x, options.distress)),
    covar,
    ...(failure && { refusal: failure }),
  };
}

/** The cache key: every input that `covarForecastTask` reads. */
export function buildCovarBlockCacheKey({ options, system, institutions }: BacktestPanel, first: number): object[] {
  const windowSeries = [system, ...institutions].map(({ name, losses }) => ({
    name,
    losses: losses.slice(first - options.window, first + options.every),
  }));
  return [{ ...options, from: null, to: null, showLosses: null }, ...windowSeries];
}

export const covarForecastTask: Task<BacktestPanel, { first: number }, CovarForecastBlock> = {
  name: 'covar-forecasts',
  execute(panel, { first }, random) {
    const filters = [panel.system, ...panel.institutions].map((series) => fitBlockFilter(panel, series, first));
    return {
      institutions: filters
        .slice(1)
        .map((institution) =>
          computeForecasts(panel, ...orderByDirection(panel.options, institution, filters[0]), random.split('index')),
        ),
      unconverged: sum(filters.map(({ unconverged }) => unconverged)),
    };
  },
};
