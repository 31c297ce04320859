/** Hirano and Wright's (2014) rules on data, plain or averaged over resamples. */
import { AnalysisError } from '../../../contract/errors.ts';
import { resampleRows } from '../../regression/bootstrap.ts';
import { choleskySolve } from '../../../numerics/linear-algebra/cholesky.ts';
import { neweyWestSandwich } from '../../regression/hac.ts';
import { leastSquares } from '../../regression/least-squares.ts';
import {
  at,
  buildMatrix,
  column,
  crossProduct,
  dot,
  fromColumns,
  row,
  scaleMatrix,
  type Matrix,
} from '../../../numerics/linear-algebra/matrix.ts';
import type { Random } from '../../../numerics/random/random.ts';
import { range } from '../../../numerics/statistics.ts';
import { fitWithNonzeroResiduals, type DirectSample } from './direct-sample.ts';
import { LimitRules } from './limit-rules.ts';
import { RangeRegression } from './range-regression.ts';
import { listAllSubsets, applyRule, type Candidates, type Estimate, type SubsetSettings } from './subset-rules.ts';

/** `standard` resamples pairs. `scores`, equation (15), and `bridge`, (13) and (14), keep X′y and redraw only its path. */
export type Bagging = 'none' | 'standard' | 'scores' | 'bridge';

export interface Strategy extends SubsetSettings {
  readonly bagging: Bagging;
}

export interface Selection extends Estimate {
  readonly forecast: number;
  /** Resamples that were collinear, and drawn again. */
  readonly redrawn: number;
}

/** Only rules that depend on the order of the rows have noise for the alternative forms of bagging to remove. */
export function isBaggingApplicable({ rule, bagging }: Pick<Strategy, 'rule' | 'bagging'>): boolean {
  if (bagging === 'none' || bagging === 'standard') return true;
  return rule === 'out-of-sample' || rule === 'split-sample' || (rule === 'bates-granger' && bagging === 'scores');
}

export function createCollinearSubsampleError(pairCount: number, coefficients: number): AnalysisError {
  return new AnalysisError({
    code: 'collinear-regressors',
    message: `The regression on ${coefficients} regressors is singular (collinear regressors or too few rows) in a subsample of the ${pairCount} observations, or in most bootstrap resamples.`,
    remedy: 'Use a longer sample or fewer predictors, and leave out dummies that are rarely 1.',
  });
}

/** The same regression on rows drawn with replacement, in the order drawn. */
export function resampleRegression({ x, y }: RangeRegression, rows: Int32Array): RangeRegression {
  return new RangeRegression(
    buildMatrix(x.rows, x.columns, (t, j) => at(x, rows[t], j)),
    y.map((_, t) => y[rows[t]]),
  );
}

/** z*(t) = x x′b̂ + w x e − mean(w x e), with one random sign w for each `blockLength` rows. Their sum is X′y in every draw. */
export function resampleScores(
  { x, y }: RangeRegression,
  residuals: Float64Array,
  random: Random,
  blockLength = 1,
): Float64Array {
  const { rows: n, columns: p, data } = x;
  const scores = new Float64Array(n * p);
  const means = new Float64Array(p);
  for (let t = 0, sign = 1; t < n; t++) {
    if (t % blockLength === 0) sign = random.uniform() < 0.5 ? 1 : -1;
    const signed = sign * residuals[t];
    for (let j = 0; j < p; j++) {
      scores[t * p + j] = data[t * p + j] * (y[t] - residuals[t] + signed);
      means[j] += (data[t * p + j] * signed) / n;
    }
  }
  for (let k = 0; k < scores.length; k++) scores[k] -= means[k % p];
  return scores;
}

/**
 * A sample set up for choosing among its last columns. Those and y are taken as residuals from the fixed columns, and
 * scaled, which changes no rule and keeps the running sums accurate.
 */
export class PredictorSearch {
  readonly regression: RangeRegression;
  readonly candidates: Candidates;
  /** Of the candidates, in the big model. */
  readonly tStatistics: readonly number[];
  readonly #sample: DirectSample;
  readonly #residuals: Float64Array;
  readonly #variance: number;
  readonly #blockLength: number;
  /** The coefficients on the fixed columns of each column and, last, of y. */
  readonly #onFixed: Matrix;
  readonly #lengths: readonly number[];

  /**
   * @param subsets Of the candidates, numbered from 0. Default: all.
   * @param blockLength Rows that are resampled together. Above 1, the t statistics are Newey–West's with one lag fewer.
   */
  constructor(
    sample: DirectSample,
    fixed: number,
    subsets: readonly (readonly number[])[] = listAllSubsets(sample.x.columns - fixed),
    blockLength = 1,
  ) {
    const { rows: n, columns: p } = sample.x;
    const big = fitWithNonzeroResiduals(sample);
    const all = range(0, p - 1).map((j) => column(sample.x, j));
    const both = fromColumns([...all, sample.y]);
    const partial =
      fixed > 0 ? leastSquares(fromColumns(all.slice(0, fixed)), both) : { coefficients: both, residuals: both };
    const columns = all.map((values, j) => (j < fixed ? values : column(partial.residuals, j)));
    this.#lengths = columns.map((values) => Math.sqrt(dot(values, values)));
    this.regression = new RangeRegression(
      buildMatrix(n, p, (t, j) => columns[j][t] / this.#lengths[j]),
      column(partial.residuals, p),
    );
    const models = subsets
      .toSorted((a, b) => a.length - b.length)
      .map((g) => [...range(0, fixed - 1), ...g.map((j) => fixed + j)]);
    this.candidates = { fixed, models, horizon: sample.horizon };
    [this.#sample, this.#residuals, this.#onFixed] = [sample, big.residuals.data, partial.coefficients];
    this.#variance = dot(this.#residuals, this.#residuals) / big.degreesOfFreedom;
    this.#blockLength = blockLength;
    const covariance =
      blockLength > 1
        ? neweyWestSandwich(sample.x, big, blockLength - 1)
        : scaleMatrix(choleskySolve(big.crossFactor), this.#variance);
    this.tStatistics = range(fixed, p - 1).map((j) => big.coefficients.data[j] / Math.sqrt(at(covariance, j, j)));
  }

  /** @throws {AnalysisError} If the regressors are collinear in a part of the sample. */
  select(strategy: Strategy, resamples: number, random: Random): Selection {
    const { rows: n, columns: p } = this.regression.x;
    const draw = this.#createSampler(strategy, random);
    const count = strategy.bagging === 'none' ? 1 : resamples;
    const total = { coefficients: new Float64Array(p), inclusion: new Float64Array(p) };
    let redrawn = 0;
    for (let doneCount = 0; doneCount < count;) {
      const estimate = draw();
      if (!estimate && (strategy.bagging !== 'standard' || ++redrawn > 20 + 3 * count))
        throw createCollinearSubsampleError(n, p);
      if (!estimate) continue;
      for (let j = 0; j < p; j++) {
        total.coefficients[j] += estimate.coefficients[j] / count;
        total.inclusion[j] += estimate.inclusion[j] / count;
      }
      doneCount++;
    }
    const coefficients = this.toOriginalUnits(total.coefficients);
    return { coefficients, inclusion: total.inclusion, forecast: dot(coefficients, this.#sample.latest), redrawn };
  }

  /** Turns coefficients of `regression` into those of the sample. */
  toOriginalUnits(working: Float64Array): Float64Array {
    const { fixed } = this.candidates;
    const coefficients = working.map((value, j) => value / this.#lengths[j]);
    for (let i = 0; i < fixed; i++) {
      const onThis = row(this.#onFixed, i);
      coefficients[i] +=
        onThis[working.length] - dot(coefficients.subarray(fixed), onThis.subarray(fixed, working.length));
    }
    return coefficients;
  }

  #createSampler(strategy: Strategy, random: Random): () => Estimate | undefined {
    const { regression, candidates } = this;
    const { x, y } = regression;
    if (!isBaggingApplicable(strategy))
      throw new RangeError(`bagging="${strategy.bagging}" does not apply to rule="${strategy.rule}".`);
    if (strategy.bagging === 'bridge') return this.#createBridgeSampler(strategy, random);
    if (strategy.bagging === 'scores')
      return () =>
        applyRule(
          new RangeRegression(x, y, resampleScores(regression, this.#residuals, random, this.#blockLength)),
          candidates,
          strategy,
          this.#variance,
        );
    if (strategy.bagging === 'none') return () => applyRule(regression, candidates, strategy);
    return () =>
      applyRule(
        resampleRegression(regression, resampleRows(x.rows, { scheme: 'circular', length: this.#blockLength }, random)),
        candidates,
        strategy,
      );
  }

  /** The columns have unit length, so Σ = X′X and Y = b̂ / s need no √T. */
  #createBridgeSampler(strategy: Strategy, random: Random): () => Estimate | undefined {
    const { regression } = this;
    const { rows: n, columns: p } = regression.x;
    const { fixed, models } = this.candidates;
    if (!regression.fit(0, n)) return () => undefined;
    const residualDeviation = Math.sqrt(this.#variance);
    const whole = regression
      .getCoefficients()
      .slice(fixed)
      .map((value) => value / residualDeviation);
    const sigma = crossProduct(buildMatrix(n, p - fixed, (t, j) => at(regression.x, t, fixed + j)));
    const limit = new LimitRules(
      sigma,
      models.map((g) => g.slice(fixed).map((j) => j - fixed)),
      strategy,
    );
    const early = whole.slice();
    return () => {
      const [coefficients, inclusion] = [new Float64Array(p), new Float64Array(p)];
      limit.drawEarly(early, whole, random);
      limit.addEstimate(
        coefficients.subarray(fixed),
        strategy.rule === 'split-sample' ? 'split-sample' : 'out-of-sample',
        whole,
        early,
      );
      models.forEach((columns, g) => {
        for (const j of columns) inclusion[j] += limit.weights[g];
      });
      return { coefficients: coefficients.map((value) => value * residualDeviation), inclusion };
    };
  }
}
