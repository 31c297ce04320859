/**
 * The tests of equal predictive ability in panels of Akgun, Pirotte, Urga and Yang (2023). With d̄ the units' mean loss
 * differences and A the matrix that averages them within groups, nearly all are
 *
 *     C = T (A d̄)′ (A V A′)⁻¹ (A d̄),   or for one group   S = √T mean(d̄) / √(A V A′),
 *
 * and differ only in how much of Σ, the long-run covariance between the units, they keep in V.
 */
import { studentTCdf, twoSidedNormalPValue } from '../../../numerics/distributions/distributions.ts';
import { bartlettCovariance, centreColumns, longRunVariance } from '../../regression/hac.ts';
import { add, at, buildMatrix, column, row, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { isConstant, mean, range, standardDeviation, sum } from '../../../numerics/statistics.ts';
import { createCosineEstimator, supportsRestrictions, testZeroMean, testZeroMeans } from '../inference.ts';
import { computeWaldTest } from '../../regression/wald-test.ts';

/** The unit indices of each group. */
export type Groups = readonly (readonly number[])[];

export interface LossPanel {
  /** Dates by units. Positive where the second forecaster did better. */
  readonly differences: Matrix;
  readonly unitMeans: readonly number[];
  /** From each unit's own mean; or, if there is one date, from the mean of the units (section 3.3). */
  readonly deviations: Matrix;
}

export interface PanelTest {
  readonly statistic: number;
  /** Two-sided. */
  readonly pValue: number;
  readonly law: 'normal' | 'chi-square' | 'student-t' | 'hotelling';
  readonly degreesOfFreedom?: number;
}

export function buildLossPanel(differences: Matrix): LossPanel {
  const { rows, columns, data } = differences;
  const overall = mean(data);
  return {
    differences,
    unitMeans: range(0, columns - 1).map((i) => mean(column(differences, i))),
    deviations: rows > 1 ? centreColumns(differences) : { rows, columns, data: data.map((value) => value - overall) },
  };
}

export function computePanelGroupMeans({ unitMeans }: LossPanel, groups: Groups): number[] {
  return groups.map((units) => mean(units.map((i) => unitMeans[i])));
}

/** Dates by groups: the sum over each group's units, divided by its divisor. */
function computeGroupSums(values: Matrix, groups: Groups, divisors = groups.map(({ length }) => length)): Matrix {
  return buildMatrix(
    values.rows,
    groups.length,
    (t, g) => groups[g].reduce((total, i) => total + at(values, t, i), 0) / divisors[g],
  );
}

/** A V A′ for V = diag Σ: no dependence between units, equations (8) and (21). */
export function estimateIndependentCovariance(deviations: Matrix, groups: Groups, lags: number): Matrix {
  const variances = groups.map((units) =>
    sum(units.map((i) => longRunVariance(column(deviations, i), lags, 'bartlett', 0))),
  );
  return buildMatrix(groups.length, groups.length, (g, h) => (g === h ? variances[g] / groups[g].length ** 2 : 0));
}

/** For V = Σ: any dependence, (12) and (25). It is the covariance of the groups' averages. */
export function estimateUnrestrictedCovariance(deviations: Matrix, groups: Groups, lags: number): Matrix {
  return bartlettCovariance(computeGroupSums(deviations, groups), lags);
}

/** For V(i, j) = max(0, 1 − distance / bandwidth) Σ(i, j): dependence that fades with distance, (9) and (22). */
export function estimateSpatialCovariance(
  deviations: Matrix,
  groups: Groups,
  lags: number,
  distances: Matrix,
  bandwidth: number,
): Matrix {
  const sigma = bartlettCovariance(deviations, lags);
  const getWeightedCovariance = (i: number, j: number): number =>
    Math.max(0, 1 - at(distances, i, j) / bandwidth) * at(sigma, i, j);
  return buildMatrix(groups.length, groups.length, (g, h) =>
    mean(groups[g].map((i) => mean(groups[h].map((j) => getWeightedCovariance(i, j))))),
  );
}

/**
 * Weak dependence without distances, (11) and (23): from the first ⌊√n · its share⌋ + 1 units of each group. Each
 * subset is scaled by its own size, which is the paper's formula when the subsets are exactly proportional to the
 * groups.
 */
export function estimatePartialSampleCovariance(deviations: Matrix, groups: Groups, lags: number): Matrix {
  const subsets = groups.map((units) => units.slice(0, Math.floor(units.length / Math.sqrt(deviations.columns)) + 1));
  const divisors = groups.map((units, g) => Math.sqrt(units.length * subsets[g].length));
  return bartlettCovariance(computeGroupSums(deviations, subsets, divisors), lags);
}

/** For V = Σ of the common part + diag Σ of the rest, (16) and (26). */
export function estimatePanelFactorCovariance(
  deviations: Matrix,
  groups: Groups,
  lags: number,
  common: Matrix,
): Matrix {
  return add(
    estimateUnrestrictedCovariance(common, groups, lags),
    estimateIndependentCovariance(add(deviations, common, -1), groups, lags),
  );
}

/** S for one group and C for more. Undefined unless the covariance is positive definite by more than rounding. */
export function runPanelGroupTest(panel: LossPanel, groups: Groups, covariance: Matrix): PanelTest | undefined {
  const means = computePanelGroupMeans(panel, groups);
  const getTolerance = (g: number): number => 1e-12 * mean(groups[g].map((i) => Math.abs(panel.unitMeans[i])));
  if (means.some((_, g) => !(at(covariance, g, g) > getTolerance(g) ** 2))) return undefined;
  const wald = computeWaldTest(means, covariance, panel.differences.rows);
  if (!wald || groups.length > 1) return wald && { ...wald, law: 'chi-square' };
  const statistic = Math.sign(means[0]) * Math.sqrt(wald.statistic);
  return { statistic, pValue: twoSidedNormalPValue(statistic), law: 'normal' };
}

/**
 * The test for any dependence with a cosine covariance: Student's t for one group, and Hotelling's T² for more.
 * Undefined if the dates are too few for the groups, or the covariance is singular.
 */
export function testGroupMeans(
  panel: LossPanel,
  groups: Groups,
  horizon: number,
): (PanelTest & { standardError?: number }) | undefined {
  const averages = computeGroupSums(panel.differences, groups);
  if (!supportsRestrictions(averages.rows, horizon, groups.length)) return undefined;
  const estimator = createCosineEstimator(averages.rows, horizon, groups.length);
  if (groups.length > 1) {
    const wald = testZeroMeans(averages, estimator);
    return wald && { ...wald, law: 'hotelling' };
  }
  const test = testZeroMean(averages.data, estimator);
  return test && { ...test, law: 'student-t', degreesOfFreedom: estimator.cosineCount };
}

function runOneSampleTTest(values: readonly number[]): PanelTest | undefined {
  if (values.length < 2 || isConstant(values)) return undefined;
  const statistic = (Math.sqrt(values.length) * mean(values)) / standardDeviation(values);
  const degreesOfFreedom = values.length - 1;
  return {
    statistic,
    pValue: 2 * studentTCdf(-Math.abs(statistic), degreesOfFreedom),
    law: 'student-t',
    degreesOfFreedom,
  };
}

export function computeDateMeans({ differences }: LossPanel): number[] {
  return range(0, differences.rows - 1).map((t) => mean(row(differences, t)));
}

/** (18) and (19): Student's test on the dates' averages, for few dates and no serial correlation. */
export function runFewDatesTest(panel: LossPanel): PanelTest | undefined {
  return runOneSampleTTest(computeDateMeans(panel));
}

/** Qu, Timmermann and Zhu's test: Student's, on the clusters' sums over √(n(g) T). It needs weak dependence. */
export function testClusterMeans(panel: LossPanel, clusters: Groups): PanelTest | undefined {
  return runOneSampleTTest(
    computePanelGroupMeans(panel, clusters).map((value, g) => value * Math.sqrt(clusters[g].length)),
  );
}

/** That every unit's mean is zero (section 3.3). Undefined unless there are more dates than units. */
export function testAllUnitMeans(panel: LossPanel, lags: number): PanelTest | undefined {
  const { rows, columns } = panel.deviations;
  const units = panel.unitMeans.map((_, i) => [i]);
  return columns < rows ? runPanelGroupTest(panel, units, bartlettCovariance(panel.deviations, lags)) : undefined;
}
