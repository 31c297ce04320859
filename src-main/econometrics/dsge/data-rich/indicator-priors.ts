/** Priors for the indicators' equations. They are set in each series' own units, so rescaling one changes nothing. */
import type { Dynamics, IndicatorEquations, IndicatorPriors } from '../../../numerics/state-space/indicator-panel.ts';
import { at, row, zeros, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { mean, dropMissing, standardDeviation, variance } from '../../../numerics/statistics.ts';
import { computeForecastVariances } from '../../dynamics/forecast.ts';
import type { DataRichSpecification } from './specification.ts';
import { convertDynamics } from './state-space.ts';

/** The prior scale of an error's innovation variance, as a share of the series' variance, and its degrees of freedom. */
const errorShare = 0.1;
const degreesOfFreedom = 3;

/** The variance, or that of the changes if it is smaller: a persistent series' variance overstates that of its innovations. */
function computeShortRunVariance(values: Float64Array): number {
  const changes = dropMissing(values.subarray(1).map((value, t) => value - values[t]));
  const [levelVariance, changeVariance] = [variance(dropMissing(values)), variance(changes)];
  return changeVariance > 1e-6 * levelVariance ? Math.min(levelVariance, changeVariance) : levelVariance;
}

/**
 * A loading is normal about zero, with the standard deviation at which the common part would vary as much as the series.
 * @param series A row for each indicator.
 * @param dynamics At the chains' starting point. Its variances over the sample's length give the states their units.
 */
export function buildIndicatorPriors(
  design: DataRichSpecification,
  series: Matrix,
  dynamics: Dynamics,
): IndicatorPriors {
  const { states, concepts, indicators, factors } = design;
  const observedValues = indicators.map((_, i) => dropMissing(row(series, i)));
  const modelVariances = computeForecastVariances(convertDynamics(dynamics), series.columns);
  const modelSds = row(modelVariances, series.columns - 1).map(Math.sqrt);
  // A variable that no shock affects has a tiny variance from rounding error. No indicator loads on it.
  const minModelSd = 1e-6 * Math.max(...modelSds);
  const getVariableSd = (variable: number): number =>
    concepts.includes(variable)
      ? standardDeviation(observedValues[concepts.indexOf(variable)])
      : modelSds[states.indexOf(variable)];
  const [means, sds] = [zeros(indicators.length, states.length + 1), zeros(indicators.length, states.length + 1)];
  indicators.forEach(({ concept }, i) => {
    const loadedVariables =
      concept === undefined
        ? factors.filter((each) => concepts.includes(each) || getVariableSd(each) > minModelSd)
        : [concept];
    row(means, i)[states.length] = mean(observedValues[i]);
    if (i < concepts.length) return void (row(means, i)[states.indexOf(concepts[i])] = 1);
    const sd = standardDeviation(observedValues[i]);
    row(sds, i)[states.length] = sd;
    for (const variable of loadedVariables)
      row(sds, i)[states.indexOf(variable)] = sd / getVariableSd(variable) / Math.sqrt(loadedVariables.length);
  });
  const varianceScales = Float64Array.from(indicators, (_, i) => errorShare * computeShortRunVariance(row(series, i)));
  return { means, sds, varianceScales, degreesOfFreedom, persistenceSd: 1 };
}

/** The log prior density of the listed indicators' coefficients, ψ and σ², up to a constant. Requires |ψ| < 1. */
export function computeEquationLogPrior(
  priors: IndicatorPriors,
  { coefficients, persistence, variance }: IndicatorEquations,
  indicators: readonly number[],
): number {
  let total = 0;
  for (const i of indicators) {
    row(priors.sds, i).forEach((sd, j) => {
      if (sd > 0) total += ((at(coefficients, i, j) - at(priors.means, i, j)) / sd) ** 2;
    });
    total += (persistence[i] / priors.persistenceSd) ** 2;
    total += (priors.degreesOfFreedom + 2) * Math.log(variance[i]);
    total += (priors.degreesOfFreedom * priors.varianceScales[i]) / variance[i];
  }
  return -total / 2;
}

/** Only the anchors load, and their errors are small: the states are then nearly those of the standard model. */
export function createInitialEquations({ means, varianceScales }: IndicatorPriors): IndicatorEquations {
  return {
    coefficients: { ...means, data: means.data.slice() },
    persistence: new Float64Array(means.rows),
    variance: varianceScales.map((scale) => scale / 10),
  };
}
