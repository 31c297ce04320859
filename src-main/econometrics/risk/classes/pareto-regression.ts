/** Step 3 of Hou, Kang, Lo and Peng: a generalised Pareto distribution whose scale and shape depend on predictors. */
import { AnalysisError } from '../../../contract/errors.ts';
import { cholesky } from '../../../numerics/linear-algebra/cholesky.ts';
import { crossProduct, dot, multiplyVector, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { mean, range } from '../../../numerics/statistics.ts';
import { computeParetoLikelihoodTerm, type ParetoDistribution } from '../generalised-pareto.ts';
import {
  maximiseLikelihood,
  type ScoredLikelihood,
  type Parameter,
} from '../../../numerics/optimization/maximum-likelihood.ts';

export interface Excesses {
  readonly excesses: Float64Array;
  readonly weights: Float64Array;
  /** Both begin with a column of ones, and are of about unit scale. */
  readonly forScale: Matrix;
  readonly forShape: Matrix;
}

export interface ParetoRegression {
  /** Of log σ. */
  readonly scale: Float64Array;
  /** Of log ξ. A constant shape is held as ξ itself, so that it can reach the exponential limit of 0. */
  readonly shape: Float64Array;
  readonly converged: boolean;
}

export function predictParetoDistribution(
  fit: ParetoRegression,
  forScale: Float64Array,
  forShape: Float64Array,
): ParetoDistribution {
  const index = dot(forShape, fit.shape);
  return { scale: Math.exp(dot(forScale, fit.scale)), shape: forShape.length === 1 ? index : Math.exp(index) };
}

function createLikelihood({ excesses, weights, forScale, forShape }: Excesses): ScoredLikelihood {
  const [a, b] = [forScale.columns, forShape.columns];
  return (point, scores) => {
    const logScales = multiplyVector(forScale, point.slice(0, a));
    const indices = multiplyVector(forShape, point.slice(a));
    let value = 0;
    for (let i = 0; i < excesses.length; i++) {
      const shape = b === 1 ? indices[i] : Math.exp(indices[i]);
      const term = computeParetoLikelihoodTerm(excesses[i], logScales[i], shape);
      const [byScale, byShape] = [weights[i] * term.byScale, weights[i] * term.byShape * (b === 1 ? 1 : shape)];
      value += weights[i] * term.value;
      for (let j = 0; j < a; j++) scores[j][i] = byScale * forScale.data[i * a + j];
      for (let j = 0; j < b; j++) scores[a + j][i] = byShape * forShape.data[i * b + j];
    }
    return value;
  };
}

/** exp(−12) is effectively a shape of 0, and the bound keeps the likelihood from going flat. */
const logShapeBound = 12;

/** @throws {AnalysisError} `too-few-exceedances`, if they do not determine every coefficient. */
export function fitParetoRegression(data: Excesses): ParetoRegression {
  const { excesses, forScale, forShape } = data;
  const size = forScale.columns + forShape.columns;
  if (excesses.length <= 2 * size || ![forScale, forShape].every((x) => cholesky(crossProduct(x), 1e-10))) {
    throw new AnalysisError({
      code: 'too-few-exceedances',
      message: `The generalised Pareto regression is not identified: ${size} coefficients require more than ${2 * size} exceedances, with predictors that are not collinear; there are ${excesses.length}.`,
      remedy: 'Take a larger share as the tail, or give the scale and the shape fewer predictors.',
      place: { option: 'share' },
    });
  }
  const buildLinearParameters = ({ columns }: Matrix, intercept: number, bound: number): Parameter[] =>
    range(1, columns).map((j) => ({ start: j === 1 ? intercept : 0, lower: -bound, upper: bound }));
  const parameters = [
    ...buildLinearParameters(forScale, Math.log(0.8 * mean(excesses)), Infinity),
    ...(forShape.columns === 1
      ? [{ start: 0.2, lower: 0, upper: 10 }]
      : buildLinearParameters(forShape, Math.log(0.2), logShapeBound)),
  ];
  const { point, converged } = maximiseLikelihood(createLikelihood(data), parameters, excesses.length);
  return { scale: point.slice(0, forScale.columns), shape: point.slice(forScale.columns), converged };
}
