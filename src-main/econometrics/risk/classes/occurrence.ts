/** Step 1 of Hou, Kang, Lo and Peng: the probability that a unit has a loss. */
import { logistic } from '../../regression/binary-model.ts';
import { crossProduct, multiplyVector, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { maximiseConcave, type Curvature } from '../../../numerics/optimization/newton.ts';
import { weightedGram } from '../../../numerics/optimization/quantile-kernels.ts';

export interface Occurrences {
  /** The distinct rows of predictors, of about unit scale. */
  readonly cells: Matrix;
  /** Each unit's row in `cells`. The fields below also have an element for each unit. */
  readonly cellOf: Int32Array;
  readonly losses: Float64Array;
  /** The share of the period for which the unit was observed. */
  readonly exposure: Float64Array;
}

export interface OccurrenceFit {
  /** Under separation the coefficients diverge, while the fitted probabilities converge. */
  readonly coefficients: Float64Array;
  readonly converged: boolean;
}

/** With π = eΛ, the score is Σ w x (d − π)(1 − Λ)/(1 − π) and the information Σ w x x′ π (1 − Λ)²/(1 − π). */
function computeCurvature(data: Occurrences, weights: Float64Array, coefficients: Float64Array): Curvature {
  const { cells, cellOf, losses, exposure } = data;
  const index = multiplyVector(cells, coefficients);
  const [lossProbabilities, noLossProbabilities] = [index.map(logistic), index.map((value) => logistic(-value))];
  const [slopes, informationWeights] = [new Float64Array(cells.rows), new Float64Array(cells.rows)];
  let logLikelihood = 0;
  for (let i = 0; i < losses.length; i++) {
    const cell = cellOf[i];
    const hit = exposure[i] * lossProbabilities[cell];
    const missed = 1 - exposure[i] + exposure[i] * noLossProbabilities[cell];
    const factor = (weights[i] * noLossProbabilities[cell]) / missed;
    logLikelihood += weights[i] * Math.log(losses[i] > 0 ? hit : missed);
    slopes[cell] += factor * (losses[i] > 0 ? missed : -hit);
    informationWeights[cell] += factor * hit * noLossProbabilities[cell];
  }
  const score = crossProduct(cells, { rows: cells.rows, columns: 1, data: slopes }).data;
  return { logLikelihood, score, information: weightedGram(cells, informationWeights) };
}

/** Weighted maximum likelihood for P(loss) = e Λ(x′θ), by Fisher scoring. It is the logit if every e is 1. */
export function fitOccurrence(
  data: Occurrences,
  weights: Float64Array,
  start: Float64Array = new Float64Array(data.cells.columns),
): OccurrenceFit {
  let coefficients = start;
  const { converged } = maximiseConcave(start.length, (change) => {
    coefficients = start.map((value, j) => value + change[j]);
    return computeCurvature(data, weights, coefficients);
  });
  return { coefficients, converged };
}
