/**
 * The volatility step of a Bayesian VAR's Gibbs sampler. The innovations are N(0, D(t) Σ D(t)) with a diagonal D(t)
 * and an inverse Wishart prior on Σ. No triangular factor enters the model, so the order of the series is irrelevant.
 */
import { at, dot, multiply, multiplyVector, row, type Matrix } from '../../numerics/linear-algebra/matrix.ts';
import type { Random } from '../../numerics/random/random.ts';
import type { VarDesign } from './design.ts';
import { listPredetermined, type Innovations } from './gibbs-coefficients.ts';
import { getPriorDegreesOfFreedom } from './minnesota-prior.ts';
import {
  sumSquaredSteps,
  updateVolatilityProcess,
  type ScaleLikelihood,
  type VolatilityPrior,
  type VolatilityProcess,
} from './stochastic-volatility.ts';

/** One process for all series, or one for each. */
type Processes = readonly VolatilityProcess[];

function buildCommonLikelihood({ standardised, inverseScales, precision }: Innovations): ScaleLikelihood {
  const { rows, columns } = standardised;
  const [weighted, squares] = [multiply(standardised, precision), new Float64Array(rows)];
  for (let t = 0; t < rows; t++)
    squares[t] = dot(row(weighted, t), row(standardised, t)) / at(inverseScales, t, 0) ** 2;
  return { dimension: columns, squares, crossTerms: new Float64Array(rows), information: 2 * columns };
}

function buildSeriesLikelihood(innovations: Innovations, covariance: Matrix, series: number): ScaleLikelihood {
  const { standardised, inverseScales, precision } = innovations;
  const own = at(precision, series, series);
  const crossTerms = multiplyVector(standardised, row(precision, series));
  const squares = new Float64Array(standardised.rows);
  for (let t = 0; t < squares.length; t++) {
    const residual = at(standardised, t, series) / at(inverseScales, t, series);
    squares[t] = own * residual * residual;
    crossTerms[t] = residual * (crossTerms[t] - own * at(standardised, t, series));
  }
  return { dimension: 1, squares, crossTerms, information: 1 + own * at(covariance, series, series) };
}

/** Updates the processes, and `innovations` with them, in place. */
export function updateVolatility(
  { processes, covariance }: { processes: Processes; covariance: Matrix },
  innovations: Innovations,
  settings: { prior: VolatilityPrior; isWarmingUp: boolean },
  random: Random,
): void {
  const { rows, columns, data: inverseScales } = innovations.inverseScales;
  processes.forEach((process, first) => {
    const likelihood =
      processes.length === 1
        ? buildCommonLikelihood(innovations)
        : buildSeriesLikelihood(innovations, covariance, first);
    updateVolatilityProcess(process, likelihood, settings, random);
    for (let t = 0; t < rows; t++) {
      const inverse = Math.exp(-process.logScales[t]) / process.outliers[t];
      for (let i = t * columns + first; i < (t + 1) * columns; i += processes.length) {
        innovations.standardised.data[i] *= inverse / inverseScales[i];
        inverseScales[i] = inverse;
      }
    }
  });
}

/**
 * Only the priors separate the level of a process from the scale of Σ, so the other steps move along that ridge slowly.
 * These Metropolis steps raise a whole process and lower Σ to match, which leaves the likelihood unchanged.
 * @param priorProducts The inverse Wishart's scale plus the cross-products of the prior's residuals.
 * @returns By series, the factor on its standard deviation in Σ. The processes are updated in place.
 */
export function shiftVolatilityLevels(
  design: VarDesign,
  { processes, precision, priorProducts }: { processes: Processes; precision: Matrix; priorProducts: Matrix },
  { persistence }: VolatilityPrior,
  random: Random,
): Float64Array {
  const count = precision.rows;
  const [factors, degrees] = [new Float64Array(count).fill(1), new Float64Array(count)];
  for (const block of design.blocks) {
    const priorRows = block.dummyRows.length + listPredetermined(design, block).length;
    for (const j of block.responses) degrees[j - design.regressorCount] = getPriorDegreesOfFreedom(count) + priorRows;
  }
  processes.forEach(({ logScales, stepVariance }, first) => {
    let [power, squares, crossTerms] = [0, 0, 0];
    for (let i = first; i < count; i += processes.length) {
      power += degrees[i];
      for (let j = 0; j < count; j++) {
        const term = (at(precision, i, j) * at(priorProducts, i, j)) / (factors[i] * factors[j]);
        if (j % processes.length === first) squares += term;
        else crossTerms += term;
      }
    }
    const computeLogDensity = (shift: number): number =>
      power * shift -
      Math.exp(shift) * (0.5 * squares * Math.exp(shift) + crossTerms) -
      (0.5 * sumSquaredSteps(logScales, persistence, shift)) / stepVariance;
    let [shift, value] = [0, computeLogDensity(0)];
    for (let step = 0; step < 3; step++) {
      const proposed = shift + (1.5 * random.normal()) / Math.sqrt(power);
      const proposedValue = computeLogDensity(proposed);
      if (random.uniform() < Math.exp(proposedValue - value)) [shift, value] = [proposed, proposedValue];
    }
    for (let t = 0; t < logScales.length; t++) logScales[t] += shift;
    for (let i = first; i < count; i += processes.length) factors[i] = Math.exp(-shift);
  });
  return factors;
}
