/** Convolution-smoothed quantile regression (He, Pan, Tan and Zhou): minimises Σ wᵢ ℓ_h(yᵢ − xᵢ′b). */
import { AnalysisError } from '../../contract/errors.ts';
import { dot, scaleMatrix, type Matrix } from '../../numerics/linear-algebra/matrix.ts';
import { pickElements } from '../../numerics/linear-algebra/vectors.ts';
import {
  orderStatistic,
  sumQuantileScores,
  weightedGram,
  writeAbsoluteDeviations,
  type WeightedRows,
} from '../../numerics/optimization/quantile-kernels.ts';
import {
  minimiseByDampedNewton,
  minimiseByBarzilaiBorwein,
  type DescentResult,
  type GradientFunction,
} from '../../numerics/optimization/descent.ts';
import { computeSmoothedLoss, smoothingKernels, type KernelName, type Smoothing } from './kernels.ts';
import { descendOnNearbyRows } from './screening.ts';
import {
  unstandardiseCoefficients,
  computeRegressionResiduals,
  standardise,
  type RegressionData,
  type StandardisedRegression,
} from './standardise.ts';

export interface SmoothedSettings {
  readonly tau: number;
  /** Default `gaussian`. */
  readonly kernel?: KernelName;
  /** h in the response's units, or a rule. `scaled`, the default, is the residual scale times max(`paper`, 0.05). */
  readonly bandwidth?: number | 'scaled' | 'paper';
  /** For the norm of the gradient, which has no units. Default 10⁻⁹. */
  readonly tolerance?: number;
}

/** Where a descent starts, in standardised coefficients, and the residuals' scale there. */
export interface Start {
  readonly point: Float64Array;
  readonly scale: number;
}

export interface SmoothedSolution extends Smoothing, Start, DescentResult {}

export interface SmoothedFit extends SmoothedSolution {
  readonly coefficients: Float64Array;
  readonly residuals: Float64Array;
}

/** ((p + log n) / n)^(2/5), where p leaves out the intercept. It ignores the response's units. */
export function computePaperBandwidth(rows: number, predictors: number): number {
  return ((predictors + Math.log(rows)) / rows) ** 0.4;
}

/** 1.4826 × the median absolute deviation; where half the values tie, √(π/2) × the mean absolute deviation. */
export function computeRobustScale(values: Float64Array, scratch = new Float64Array(values.length)): number {
  const centre = orderStatistic(values, 0.5, scratch);
  const average = writeAbsoluteDeviations(values, centre, scratch) / values.length;
  const middle = orderStatistic(scratch, 0.5, scratch);
  return middle > 1e-6 * average ? 1.4826 * middle : Math.sqrt(Math.PI / 2) * average;
}

/** Whether a pass over X costs enough, and rows are plentiful enough, for the solvers to begin with some of the rows. */
function isLargeDesign({ x }: StandardisedRegression): boolean {
  return x.data.length >= 200_000 && x.rows >= 200 * x.columns;
}

/** A large design's Huber regression starts from that of one row in this many. A prime avoids most seasonal patterns. */
const pilotStride = 11;

interface HuberFit extends Start {
  /** Of the rows used. */
  readonly residuals: Float64Array;
  /** The reciprocal of the loss's mean curvature, which is the length of a Newton step. */
  readonly step: number;
}

function computeHuberCurvature(residuals: Float64Array, tau: number, width: number): number {
  let total = 0;
  for (let i = 0; i < residuals.length; i++)
    if (Math.abs(residuals[i]) <= width) total += residuals[i] < 0 ? 1 - tau : tau;
  return total / residuals.length;
}

/** Asymmetric Huber regression on every `stride`-th row. Its threshold follows the scale of the latest residuals. */
function fitHuber(
  problem: StandardisedRegression,
  { tau, minScale, stride }: { tau: number; minScale: number; stride: number },
  start: Omit<HuberFit, 'residuals'>,
): HuberFit {
  const rows = new Int32Array(Math.floor(problem.y.length / stride));
  const weights = stride === 1 ? problem.weights : new Float64Array(problem.y.length);
  for (let i = 0; stride > 1 && i < rows.length; i++) weights[(rows[i] = i * stride)] = problem.weights[i * stride];
  // Reuse the arrays: allocating them in each iteration would cost more than computing the medians.
  const [allResiduals, scratch] = [new Float64Array(weights.length), new Float64Array(rows.length)];
  let [scale, residuals]: [number, Float64Array] = [start.scale, allResiduals];
  const gradient: GradientFunction = (point) => {
    const sum = sumQuantileScores(
      { ...problem, weights },
      { name: 'huber', tau, width: 1.35 * scale },
      point,
      allResiduals,
    );
    if (stride > 1) residuals = pickElements(allResiduals, rows);
    scale = Math.max(computeRobustScale(residuals, scratch), minScale);
    return sum.map((value) => value / rows.length);
  };
  const isSmall = (norm: number): boolean => norm <= 1e-3 * scale;
  const settings = { metric: problem.gramFactor, unit: start.step, maxIterations: 100, isSmall };
  const { point, converged } = minimiseByBarzilaiBorwein(gradient, start.point, settings);
  if (!converged) gradient(point);
  const curvature = computeHuberCurvature(residuals, tau, 1.35 * scale);
  return { point, scale, residuals, step: 1 / Math.max(curvature, Math.min(tau, 1 - tau)) };
}

/** Algorithm 2: asymmetric Huber regression from zero. The intercept then moves to the residuals' τ-quantile. */
export function computeHuberStart(problem: StandardisedRegression, tau: number): Start {
  const { x, y } = problem;
  const scratch = new Float64Array(y.length);
  const responseScale = computeRobustScale(y, scratch) || Math.abs(y[0]) || 1;
  // If most responses are tied, the residual scale tends to zero as the fit converges, so it needs a lower bound.
  const centre = orderStatistic(y, 0.5, scratch);
  let tieCount = 0;
  for (let i = 0; i < y.length; i++) if (y[i] === centre) tieCount++;
  const minScale = (2 * tieCount >= y.length ? 1 : 1e-7) * responseScale;
  const origin = { point: new Float64Array(x.columns), scale: responseScale, step: 2 };
  const pilot = isLargeDesign(problem) ? fitHuber(problem, { tau, minScale, stride: pilotStride }, origin) : origin;
  const { point, scale, residuals } = fitHuber(problem, { tau, minScale, stride: 1 }, pilot);
  if (problem.hasIntercept) point[0] += orderStatistic(residuals, tau, scratch);
  return { point, scale };
}

/** n⁻¹ Σ wᵢ [F(−rᵢ / h) − τ] xᵢ (eq. 2.8) */
function createSmoothedGradient(
  data: WeightedRows,
  { kernel, tau, bandwidth }: Smoothing,
  residuals: Float64Array = new Float64Array(data.y.length),
): GradientFunction {
  const score = { name: kernel, tau, width: bandwidth };
  return (point) => sumQuantileScores(data, score, point, residuals).map((value) => value / residuals.length);
}

/** J = (n h)⁻¹ Σ wᵢ K(rᵢ / h) xᵢ xᵢ′ (eq. 2.8) */
export function computeSmoothedHessian(
  data: WeightedRows,
  { kernel, bandwidth }: Smoothing,
  residuals: Float64Array,
): Matrix {
  const weights = residuals.map((r, i) => data.weights[i] * smoothingKernels[kernel].density(r / bandwidth));
  return scaleMatrix(weightedGram(data.x, weights), 1 / (residuals.length * bandwidth));
}

/** Barzilai–Borwein steps, then Newton's if those are slow, as they are when h is small beside the residuals. */
export function minimiseSmoothed(
  problem: StandardisedRegression,
  smoothing: Smoothing,
  start: Start,
  tolerance: number,
): DescentResult {
  const gradient = createSmoothedGradient(problem, smoothing);
  const unit = Math.max(start.scale, smoothing.bandwidth);
  const settings = { metric: problem.gramFactor, unit, isSmall: (norm: number) => norm <= tolerance };
  const first = minimiseByBarzilaiBorwein(gradient, start.point, {
    ...settings,
    maxIterations: 100 + 2 * problem.x.columns,
  });
  if (first.converged) return first;
  const objective = {
    gradient,
    loss: (point: Float64Array) =>
      dot(
        problem.weights,
        computeRegressionResiduals(problem, point).map((r) => computeSmoothedLoss(r, smoothing)),
      ) / problem.y.length,
    hessian: (point: Float64Array) =>
      computeSmoothedHessian(problem, smoothing, computeRegressionResiduals(problem, point)),
  };
  const second = minimiseByDampedNewton(objective, first.point, problem.gram, { ...settings, maxIterations: 500 });
  return { ...second, iterations: first.iterations + second.iterations };
}

/** @throws {AnalysisError} `not-converged`. */
export function solveSmoothed(
  problem: StandardisedRegression,
  { tau, kernel = 'gaussian', bandwidth: rule = 'scaled', tolerance = 1e-9 }: SmoothedSettings,
  start = computeHuberStart(problem, tau),
): SmoothedSolution {
  const paper = computePaperBandwidth(problem.x.rows, problem.x.columns - Number(problem.hasIntercept));
  const bandwidth = rule === 'scaled' ? start.scale * Math.max(paper, 0.05) : rule === 'paper' ? paper : rule;
  const smoothing = { tau, kernel, bandwidth };
  const { point, iterations: screenedIterations } = isLargeDesign(problem)
    ? descendOnNearbyRows(
        problem,
        smoothing,
        (weights, residuals) => createSmoothedGradient({ ...problem, weights }, smoothing, residuals),
        { start: start.point, tolerance },
      )
    : { point: start.point, iterations: 0 };
  const descent = minimiseSmoothed(problem, smoothing, { ...start, point }, tolerance);
  const iterations = screenedIterations + descent.iterations;
  if (descent.converged || descent.gradientNorm < 1e-7)
    return { ...smoothing, ...descent, iterations, scale: start.scale };
  throw new AnalysisError({
    code: 'not-converged',
    message:
      `The smoothed fit at quantile ${tau} has not converged after ${iterations} iterations, with a bandwidth ` +
      `of ${bandwidth.toPrecision(3)} and a residual scale of ${start.scale.toPrecision(3)}.`,
    remedy: 'Use a wider bandwidth, or the exact method.',
  });
}

/** @throws {AnalysisError} `too-few-observations`, `collinear-regressors` or `not-converged`. */
export function fitSmoothedQuantile(data: RegressionData, settings: SmoothedSettings): SmoothedFit {
  const problem = standardise(data);
  const solution = solveSmoothed(problem, settings);
  const coefficients = unstandardiseCoefficients(problem, solution.point);
  return { ...solution, coefficients, residuals: computeRegressionResiduals(data, coefficients) };
}
