/**
 * The generalised Pareto distribution of excesses y > 0 over a threshold: P(Y > y) = (1 + ξ y/σ)^(−1/ξ). Losses are
 * positive.
 */
import { dot } from '../../numerics/linear-algebra/matrix.ts';
import { mean } from '../../numerics/statistics.ts';
import { maximiseLikelihood, type ScoredLikelihood } from '../../numerics/optimization/maximum-likelihood.ts';

export interface ParetoDistribution {
  readonly scale: number;
  readonly shape: number;
}

export interface ParetoFit extends ParetoDistribution {
  readonly converged: boolean;
}

/** Maximum likelihood is regular above this shape (Smith 1985). */
export const minParetoShape = -0.5;

/** −log P(Y > y) at y/σ: log(1 + ξ y/σ)/ξ. */
export function paretoHazard(standardised: number, shape: number): number {
  return Math.abs(shape) < 1e-8 ? standardised : Math.log1p(shape * standardised) / shape;
}

/** One excess's ℓ = −log σ − (1 + 1/ξ) log(1 + ξ y/σ), with its slopes in log σ and ξ. */
export function computeParetoLikelihoodTerm(
  excess: number,
  logScale: number,
  shape: number,
): { value: number; byScale: number; byShape: number } {
  const y = excess * Math.exp(-logScale);
  const damped = y / (1 + shape * y);
  const hazard = paretoHazard(y, shape);
  return {
    value: -logScale - (1 + shape) * hazard,
    byScale: (1 + shape) * damped - 1,
    byShape: (Math.abs(shape) < 1e-8 ? (y * y) / 2 : (hazard - damped) / shape) - damped,
  };
}

/** k times the effect of one of k excesses on the estimates: the inverse information times its score. */
export function computeParetoInfluence({ scale, shape }: ParetoDistribution, excess: number): ParetoDistribution {
  const { byScale, byShape } = computeParetoLikelihoodTerm(excess, Math.log(scale), shape);
  return {
    scale: scale * (1 + shape) * (2 * byScale - byShape),
    shape: (1 + shape) * ((1 + shape) * byShape - byScale),
  };
}

/** Maximises Σ wᵢ ℓᵢ, with the shape kept at `minParetoShape` or more. Only the weights' proportions matter. */
export function fitPareto(excesses: Float64Array, weights: Float64Array = excesses.map(() => 1)): ParetoFit {
  const average = mean(weights);
  const unit = weights.map((weight) => weight / average);
  const likelihood: ScoredLikelihood = ([logScale, shape], [byScale, byShape]) => {
    let value = 0;
    for (let i = 0; i < excesses.length; i++) {
      const term = computeParetoLikelihoodTerm(excesses[i], logScale, shape);
      value += unit[i] * term.value;
      byScale[i] = unit[i] * term.byScale;
      byShape[i] = unit[i] * term.byShape;
    }
    return value;
  };
  const parameters = [
    { start: Math.log(dot(unit, excesses) / excesses.length), lower: -Infinity, upper: Infinity },
    { start: 0.1, lower: minParetoShape, upper: 10 },
  ];
  const { point, converged } = maximiseLikelihood(likelihood, parameters, excesses.length);
  return { scale: Math.exp(point[0]), shape: point[1], converged };
}

/** The excess that a share s of the excesses lies beyond: σ (s^(−ξ) − 1)/ξ. */
export function paretoExcessQuantile({ scale, shape }: ParetoDistribution, share: number): number {
  const depth = -Math.log(share);
  return scale * (shape === 0 ? depth : Math.expm1(shape * depth) / shape);
}

/** E(Y | Y > y) = (y + σ)/(1 − ξ), and infinite from ξ = 1. */
export function paretoTailMean({ scale, shape }: ParetoDistribution, excess: number): number {
  return shape < 1 ? (excess + scale) / (1 - shape) : Infinity;
}

/** The amounts by which losses exceed `threshold`, in their order. Losses equal to it are omitted. */
export function computeExcesses(losses: Float64Array, threshold: number): Float64Array {
  return losses.filter((loss) => loss > threshold).map((loss) => loss - threshold);
}
