/**
 * Seasonal adjustment by Harvey's (1989) basic structural model: a local linear trend, a seasonal whose sum over a year is
 * white noise, and an irregular. Outliers are found one at a time from the auxiliary residuals.
 */
import { AnalysisError } from '../../contract/errors.ts';
import { addScaledVector, findMinIndex } from '../../numerics/linear-algebra/vectors.ts';
import { maximise } from '../../numerics/optimization/maximise.ts';
import { mean, quantiles, range } from '../../numerics/statistics.ts';
import {
  buildTrendEquations,
  computeAuxiliaryResiduals,
  createComponentSolver,
  getComponent,
  type ComponentEquation,
  type ComponentSolution,
} from './components.ts';
import { removeDeterministicTerms } from './unit-root.ts';

interface SeasonalOutlier {
  readonly row: number;
  readonly kind: 'additive' | 'level-shift';
  readonly size: number;
}

export interface StructuralDecomposition {
  /** With the level shifts. */
  readonly trend: Float64Array;
  readonly seasonal: Float64Array;
  /** Ascending by row. */
  readonly outliers: readonly SeasonalOutlier[];
  readonly variances: Readonly<Record<'irregular' | 'level' | 'slope' | 'seasonal', number>>;
  readonly isConverged: boolean;
}

const [level, slope, season, componentCount] = [0, 1, 2, 3];
const outlierThreshold = 4;
const [maxOutlierShare, maxRoundCount] = [0.05, 4];
/** The typical size of each variance, and its lower limit, relative to that of (1 − L)(1 − Lˢ) y. */
const [typicalVariances, minVariances] = [
  [1, 1, 0.01, 0.1],
  [1e-6, 1e-6, 1e-9, 1e-7],
];

function estimateUnit(y: Float64Array, period: number): number {
  const sizes = y.subarray(period + 1).map((value, t) => Math.abs(value - y[t + period] - y[t + 1] + y[t]));
  return quantiles(sizes, [0.68])[0] || mean(sizes);
}

/** @param values At least three cycles, without missing values. */
export function decomposeByStructuralModel(
  values: Float64Array,
  { period, detectsOutliers }: { readonly period: number; readonly detectsOutliers: boolean },
): StructuralDecomposition {
  const y = removeDeterministicTerms(values, 'trend');
  const unit = estimateUnit(y, period);
  if (!(unit > 1e-11 * mean(values.map(Math.abs)))) {
    throw new AnalysisError({
      code: 'deterministic-series',
      message: 'The series is an exact trend and seasonal pattern, so the variances of its components are zero.',
      remedy: 'Use the method "stl".',
    });
  }
  // An infinite weight is a dummy in that period: an additive outlier in the first array, a level shift in the second.
  const weights = [0, 1].map(() => y.map(() => 1));
  const toVariances = (point: Float64Array): Float64Array =>
    point.map((value, i) => unit ** 2 * (minVariances[i] + typicalVariances[i] * value * value));
  const buildEquations = (point: Float64Array): ComponentEquation[] => {
    const variances = toVariances(point);
    const [levelEquation, slopeEquation] = buildTrendEquations(variances[1], variances[2]);
    return [
      {
        terms: [
          [level, 0, 1],
          [season, 0, 1],
        ],
        targets: y,
        variance: variances[0],
        weights: weights[0],
      },
      { ...levelEquation, weights: weights[1] },
      slopeEquation,
      { terms: range(0, period - 1).map((lag) => [season, lag, 1]), variance: variances[3] },
    ];
  };
  const start = new Float64Array(4).fill(0.3);
  const solveEquations = createComponentSolver(buildEquations(start), componentCount, y.length);
  const solve = (point: Float64Array): ComponentSolution | undefined => solveEquations(buildEquations(point));
  const estimate = (from: Float64Array): ReturnType<typeof maximise> =>
    maximise((point) => solve(point)?.logLikelihood ?? -Infinity, from, { tolerance: 1e-4, maxIterations: 200 });
  const found: { row: number; equation: number }[] = [];

  /** Adds the largest outlier, if it is significant. In the last period the two kinds tie, and it counts as additive. */
  function addOutlier(point: Float64Array): boolean {
    if (found.length >= Math.max(2, maxOutlierShare * y.length)) return false;
    const statistics = computeAuxiliaryResiduals(solve(point) as ComponentSolution, buildEquations(point).slice(0, 2));
    const rows = statistics.map((each) => findMinIndex(each.map((value) => -Math.abs(value))));
    const sizes = rows.map((row, i) => Math.abs(statistics[i][row]));
    const equation = Number(sizes[1] > 1.001 * sizes[0]);
    if (!(sizes[equation] > outlierThreshold)) return false;
    weights[equation][rows[equation]] = Infinity;
    found.push({ row: rows[equation], equation });
    return true;
  }

  let maximum = estimate(start);
  for (let round = 0; detectsOutliers && round < maxRoundCount && addOutlier(maximum.point); round++) {
    while (addOutlier(maximum.point));
    // A variance of zero is a stationary point, so the search restarts away from it.
    maximum = estimate(maximum.point.map((value) => Math.max(0.05, Math.abs(value))));
  }
  const solution = solve(maximum.point) as ComponentSolution;
  const [levels, slopes, seasonal] = [level, slope, season].map((component) => getComponent(solution, component));
  const variances = toVariances(maximum.point);
  return {
    trend: addScaledVector(levels, addScaledVector(values, y, -1), 1),
    seasonal,
    outliers: found
      .toSorted((a, b) => a.row - b.row)
      .map(({ row, equation }) =>
        equation === 0
          ? { row, kind: 'additive', size: y[row] - levels[row] - seasonal[row] }
          : { row, kind: 'level-shift', size: levels[row] - levels[row - 1] - slopes[row - 1] },
      ),
    variances: { irregular: variances[0], level: variances[1], slope: variances[2], seasonal: variances[3] },
    isConverged: maximum.converged,
  };
}
