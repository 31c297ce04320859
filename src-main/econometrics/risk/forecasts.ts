/** One-day forecasts of value at risk and expected shortfall from a window of returns. */
import { dot, fromColumns } from '../../numerics/linear-algebra/matrix.ts';
import { mean, range } from '../../numerics/statistics.ts';
import { fitExactQuantile } from '../quantile/exact.ts';
import { fitCaviar, type CaviarModel } from './caviar.ts';
import { volatilityEquations, type VolatilityName } from './deviation-equations.ts';
import {
  errorDistributions,
  type ErrorDistribution,
  type ErrorDistributionName,
  type TailRisk,
} from './error-distributions.ts';
import { fitGarch, applyRiskMetricsFilter, type GarchFit, type MeanEquation } from './garch.ts';
import { fitMovingLaplace, computeLaplacePaths } from './moving-laplace.ts';
import { computeEmpiricalTailRisk, fitParetoTail, computeParetoRisk } from './sample-tails.ts';
import type { VarianceName } from './variance-equations.ts';

interface Filter {
  readonly filter: VarianceName | 'riskmetrics';
  readonly decay: number;
}

export type RiskModel = { readonly window: number } & (
  | { readonly type: VolatilityName; readonly errors: ErrorDistributionName; readonly mean?: MeanEquation }
  | { readonly type: 'moving-laplace'; readonly variance: 'garch' | 'gjr' }
  | { readonly type: 'riskmetrics'; readonly decay: number }
  | { readonly type: 'historical' }
  | ({ readonly type: 'filtered-historical' } & Filter)
  | ({ readonly type: 'volatility-regression' } & Filter)
  | { readonly type: 'pareto-tail'; readonly share: number }
  | ({ readonly type: 'caviar' } & CaviarModel)
);

export interface RiskForecasts {
  /** NaN on a day on which a recursion, with its parameters held, leaves its domain. */
  readonly risks: readonly TailRisk[];
  readonly converged: boolean;
}

function rescaleRisk(centre: number, volatility: number, { valueAtRisk, shortfall }: TailRisk): TailRisk {
  return { valueAtRisk: centre + volatility * valueAtRisk, shortfall: centre + volatility * shortfall };
}

export function computeParametricRisk(fit: GarchFit, distribution: ErrorDistribution, probability: number): TailRisk {
  return rescaleRisk(fit.mean, fit.nextVolatility, distribution.lowerTail(probability, fit.shape));
}

type Volatility = Pick<GarchFit, 'residuals' | 'volatility' | 'converged' | 'forecastPath'>;

function forecastWithFixedParameters(
  fit: Volatility,
  later: Float64Array,
  standard: TailRisk,
  level = 0,
): RiskForecasts {
  // The filter returns one forecast for each element, so NaN is appended for the last day, whose return is unknown.
  const { means, volatility } = fit.forecastPath(Float64Array.from([...later, NaN]));
  const risks = Array.from(volatility, (sigma, t) => rescaleRisk(level + means[t], sigma > 0 ? sigma : NaN, standard));
  return { risks, converged: fit.converged };
}

function fitExponentialVolatility(past: Float64Array, decay: number): Volatility {
  const fit = applyRiskMetricsFilter(past, decay);
  const computeVolatilityPath = (first: number, returns: Float64Array): Float64Array => {
    const path = returns.map(() => first);
    for (let t = 1; t < path.length; t++)
      path[t] = Math.sqrt(decay * path[t - 1] ** 2 + (1 - decay) * returns[t - 1] ** 2);
    return path;
  };
  return {
    ...fit,
    volatility: computeVolatilityPath(Math.sqrt(dot(past, past) / past.length), past),
    forecastPath: (later) => ({
      means: new Float64Array(later.length),
      volatility: computeVolatilityPath(fit.nextVolatility, later),
    }),
  };
}

function fitVolatilityFilter(past: Float64Array, { filter, decay }: Filter, centre: MeanEquation): Volatility {
  return filter === 'riskmetrics'
    ? fitExponentialVolatility(past, decay)
    : fitGarch(past, volatilityEquations[filter], errorDistributions.normal, centre);
}

/**
 * Giacomini and Komunjer's eq. 22, VaR = β₀ + β₁ σ, by quantile regression. The paper has no shortfall: here it lies
 * beyond the value at risk by σ times the mean standardised excess.
 */
export function fitVolatilityRegression(
  past: Float64Array,
  model: Filter,
  probability: number,
): { fit: Volatility; coefficients: Float64Array; excess: number } {
  // Throws `too-few-exceedances` if the window is too short for the quantile.
  computeEmpiricalTailRisk(past, probability);
  const fit = fitVolatilityFilter(past, model, 'zero');
  const sigma = fit.volatility;
  const x = fromColumns([sigma.map(() => 1), sigma]);
  const { coefficients, residuals } = fitExactQuantile(
    { x, y: past, names: ['the constant', 'volatility'] },
    probability,
  );
  return { fit, coefficients, excess: mean(residuals.map((r, t) => Math.min(0, r) / sigma[t])) / probability };
}

/**
 * Fits the model to the `model.window` returns before `returns[day]`, and forecasts that day and the next ones, `count`
 * in all. The parameters are held, and each forecast uses the returns before its own day and no others. Historical
 * simulation has no parameters, so its window moves every day.
 */
export function forecastRisks(
  model: RiskModel,
  returns: Float64Array,
  day: number,
  count: number,
  probability: number,
): RiskForecasts {
  const known = returns.slice(day - model.window, day + count - 1);
  const [past, later] = [known.subarray(0, model.window), known.subarray(model.window)];
  const mapForecastDays = (risk: (t: number) => TailRisk): TailRisk[] => range(model.window, known.length).map(risk);
  switch (model.type) {
    case 'historical':
      return {
        risks: mapForecastDays((t) => computeEmpiricalTailRisk(known.subarray(t - model.window, t), probability)),
        converged: true,
      };
    case 'caviar': {
      const fit = fitCaviar(past, model, probability);
      const { valueAtRisk, shortfall } = fit.computePaths(known);
      return {
        risks: mapForecastDays((t) => ({ valueAtRisk: valueAtRisk[t], shortfall: shortfall[t] })),
        converged: fit.converged,
      };
    }
    case 'moving-laplace': {
      const fit = fitMovingLaplace(past, model.variance);
      const { volatility, shapes } = computeLaplacePaths(fit, known);
      const risks = mapForecastDays((t) =>
        rescaleRisk(0, volatility[t], errorDistributions.laplace.lowerTail(probability, shapes.subarray(t))),
      );
      return { risks, converged: fit.converged };
    }
    case 'riskmetrics':
      return forecastWithFixedParameters(
        fitExponentialVolatility(past, model.decay),
        later,
        errorDistributions.normal.lowerTail(probability, new Float64Array()),
      );
    case 'filtered-historical': {
      const fit = fitVolatilityFilter(past, model, 'constant');
      return forecastWithFixedParameters(fit, later, computeEmpiricalTailRisk(fit.residuals, probability));
    }
    case 'volatility-regression': {
      const {
        fit,
        coefficients: [level, slope],
        excess,
      } = fitVolatilityRegression(past, model, probability);
      return forecastWithFixedParameters(fit, later, { valueAtRisk: slope, shortfall: slope + excess }, level);
    }
    case 'pareto-tail': {
      const fit = fitGarch(past, volatilityEquations.garch, errorDistributions.normal);
      const tail = fitParetoTail(fit.residuals, model.share);
      return forecastWithFixedParameters(
        { ...fit, converged: fit.converged && tail.converged },
        later,
        computeParetoRisk(tail, probability),
      );
    }
    default: {
      const fit = fitGarch(past, volatilityEquations[model.type], errorDistributions[model.errors], model.mean);
      return forecastWithFixedParameters(
        fit,
        later,
        errorDistributions[model.errors].lowerTail(probability, fit.shape),
      );
    }
  }
}
