/**
 * Removes volatility clustering from daily losses, by section S3 of Nolde, Zhou and Zhou: AR(1)-GARCH with skewed t
 * errors.
 */
import { errorDistributions } from '../error-distributions.ts';
import { fitGarch, refitGarch, type GarchFit } from '../garch.ts';
import { varianceEquations, type VarianceName } from '../variance-equations.ts';
import { computeEmpiricalValueAtRisk } from './covar.ts';
import { buildRankedMargin, type Margin } from './tail-copula.ts';

export type LossFilter = VarianceName | 'none';

export interface FilteredLosses extends Pick<
  GarchFit,
  'mean' | 'nextVolatility' | 'converged' | 'volatility' | 'forecastPath' | 'getVolatilityError'
> {
  /** Absent if there is no filter. */
  readonly maximum?: GarchFit['maximum'];
  /** The mean of each day. */
  readonly means: Float64Array;
  /** Of the standardised residuals. */
  readonly margin: Margin;
  /**
   * The residual exceeded with this probability under the filter's distribution, or in the sample if there is no
   * filter.
   */
  computeModelledQuantile(probability: number): number;
}

const distribution = errorDistributions['skewed-t'];

export const fitLosses = (losses: Float64Array, variance: VarianceName): GarchFit =>
  fitGarch(losses, varianceEquations[variance], distribution, 'autoregressive');

export const refitLosses = (
  losses: Float64Array,
  variance: VarianceName,
  nearby: GarchFit['maximum'],
): ReturnType<typeof refitGarch> =>
  refitGarch(losses, varianceEquations[variance], distribution, 'autoregressive', nearby);

export function filterLosses(losses: Float64Array, filter: LossFilter): FilteredLosses {
  if (filter === 'none') {
    const margin = buildRankedMargin(losses);
    const forecastPath: GarchFit['forecastPath'] = (days) => ({
      means: days.map(() => 0),
      volatility: days.map(() => 1),
    });
    return {
      mean: 0,
      nextVolatility: 1,
      converged: true,
      getVolatilityError: () => 0,
      margin,
      ...forecastPath(losses),
      forecastPath,
      computeModelledQuantile: (probability) => computeEmpiricalValueAtRisk(margin, probability),
    };
  }
  const fit = fitLosses(losses, filter);
  return {
    ...fit,
    means: losses.map((loss, t) => loss - fit.volatility[t] * fit.residuals[t]),
    margin: buildRankedMargin(fit.residuals),
    computeModelledQuantile: (probability) => distribution.lowerTail(1 - probability, fit.shape).valueAtRisk,
  };
}
