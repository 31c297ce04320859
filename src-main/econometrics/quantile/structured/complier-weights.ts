/** Each row's probability of being a complier, given its outcome, treatment and covariates (Wei, Tan and He, eqs 12 to 15). */
import { withContext } from '../../../contract/errors.ts';
import { fitBinaryModel } from '../../regression/binary-model.ts';
import { dot, fromColumns } from '../../../numerics/linear-algebra/matrix.ts';
import { orthonormalise } from '../../../numerics/linear-algebra/orthonormal.ts';
import { mean, range, standardDeviation } from '../../../numerics/statistics.ts';
import { pickElements } from '../../../numerics/linear-algebra/vectors.ts';
import { createKernelSmoother, groupRowsByCell, type KernelSmoother } from './kernel-means.ts';
import type { KernelOrder } from './kernel-sums.ts';

export interface Covariate {
  readonly name: string;
  readonly values: Float64Array;
  /** A discrete covariate defines cells; a continuous one enters the kernel. */
  readonly discrete: boolean;
  /** Whether the weights condition on it. It is in the regressions either way. */
  readonly inWeights: boolean;
}

export interface ComplierData {
  readonly y: Float64Array;
  /** D and V, zeros and ones. */
  readonly treated: Float64Array;
  readonly offered: Float64Array;
  /** Without the intercept. */
  readonly covariates: readonly Covariate[];
}

export interface WeightRule {
  /** `series` is Remark 3: a logit for π, and least squares on polynomials for v. */
  readonly method: 'kernel' | 'series';
  /** Takes π as the share offered. */
  readonly randomised: boolean;
  readonly kernelOrder: KernelOrder;
  /** Measures bandwidths in standard deviations of each variable, not in its own units. */
  readonly standardise: boolean;
  readonly degree: number;
}

/** σ₁ and σ₂; null where no kernel is used. */
export interface Bandwidths {
  readonly instrument: number | null;
  readonly projection: number | null;
}

export interface ComplierWeights {
  /** π = P(V = 1 | X) and v = P(V = 1 | y, D, X). */
  readonly offerProbability: Float64Array;
  readonly projection: Float64Array;
  /** κ, before and after it is kept within [10/n, 1 − 10/n]. */
  readonly raw: Float64Array;
  readonly weights: Float64Array;
}

const bandwidthGrid = range(1, 9).map((k) => k / 10);

export function selectComplierRows(
  { y, treated, offered, covariates }: ComplierData,
  rows: ArrayLike<number>,
): ComplierData {
  return {
    y: pickElements(y, rows),
    treated: pickElements(treated, rows),
    offered: pickElements(offered, rows),
    covariates: covariates.map((covariate) => ({ ...covariate, values: pickElements(covariate.values, rows) })),
  };
}

/** Numbers the combinations of the discrete covariates that the weights condition on. */
export function assignCells({ y, covariates }: ComplierData): Int32Array {
  let cells = new Int32Array(y.length);
  for (const { values } of covariates.filter(({ discrete, inWeights }) => discrete && inWeights)) {
    const [codes, numbers] = [new Map<number, number>(), new Map<number, number>()];
    const getOrAssignIndex = (known: Map<number, number>, key: number): number =>
      known.get(key) ?? known.set(key, known.size).size - 1;
    cells = cells.map((cell, i) => getOrAssignIndex(numbers, getOrAssignIndex(codes, values[i]) * y.length + cell));
  }
  return cells;
}

export function listContinuousWeightCovariates({ covariates }: ComplierData): Covariate[] {
  return covariates.filter(({ discrete, inWeights }) => !discrete && inWeights);
}

function standardiseValues(values: Float64Array): Float64Array {
  const [centre, scale] = [mean(values), standardDeviation(values) || 1];
  return values.map((value) => (value - centre) / scale);
}

function createSmoothers(data: ComplierData, rule: WeightRule): Record<keyof Bandwidths, KernelSmoother> {
  const cells = assignCells(data);
  const axes = [data.y, ...listContinuousWeightCovariates(data).map(({ values }) => values)];
  const [outcome, ...continuous] = rule.standardise ? axes.map(standardiseValues) : axes;
  const byTreatment = cells.map((cell, i) => 2 * cell + data.treated[i]);
  return {
    instrument: rule.randomised
      ? createKernelSmoother(data.offered, [], new Int32Array(cells.length), rule.kernelOrder)
      : createKernelSmoother(data.offered, continuous, cells, rule.kernelOrder),
    projection: createKernelSmoother(data.offered, [outcome, ...continuous], byTreatment, rule.kernelOrder),
  };
}

/** Cross-validates the bandwidths that are needed and not given, over the paper's grid. */
export function chooseBandwidths(data: ComplierData, rule: WeightRule, given: Partial<Bandwidths> = {}): Bandwidths {
  if (rule.method === 'series') return { instrument: null, projection: null };
  const { instrument, projection } = createSmoothers(data, rule);
  const smoothsOffer = !rule.randomised && listContinuousWeightCovariates(data).length > 0;
  return {
    instrument: smoothsOffer ? (given.instrument ?? instrument.selectBandwidth(bandwidthGrid)) : null,
    projection: given.projection ?? projection.selectBandwidth(bandwidthGrid),
  };
}

function computePowers(values: Float64Array, degree: number): Float64Array[] {
  const unit = standardiseValues(values);
  return range(1, degree).map((power) => unit.map((value) => value ** power));
}

function estimateSeriesProbabilities(data: ComplierData, { randomised, degree }: WeightRule): Float64Array[] {
  const { y, treated, offered } = data;
  const terms = data.covariates
    .filter(({ inWeights }) => inWeights)
    .map(({ name, values, discrete }) => ({ name, columns: computePowers(values, discrete ? 1 : degree) }));
  const offerTerms = randomised ? [] : terms;
  const x = fromColumns([y.map(() => 1), ...offerTerms.flatMap(({ columns }) => columns)]);
  const names = ['(Intercept)', ...offerTerms.flatMap(({ name, columns }) => columns.map(() => name))];
  const { probabilities } = withContext({ subject: 'The probability of an offer' }, () =>
    fitBinaryModel(x, offered, 'logit', names),
  );

  const outcomePowers = computePowers(y, degree);
  const regressors = [
    ...outcomePowers,
    ...terms.flatMap(({ columns }) => [...columns, columns[0].map((value, i) => value * outcomePowers[0][i])]),
  ];
  const projection = new Float64Array(y.length);
  for (const rows of groupRowsByCell(treated)) {
    const target = pickElements(offered, rows);
    const fitted = new Float64Array(rows.length).fill(mean(target));
    for (const direction of orthonormalise(regressors.map((values) => pickElements(values, rows))).columns) {
      const slope = dot(direction, target) / rows.length;
      direction.forEach((value, k) => (fitted[k] += slope * value));
    }
    rows.forEach((i, k) => (projection[i] = Math.min(1, Math.max(0, fitted[k]))));
  }
  return [probabilities, projection];
}

function estimateKernelProbabilities(data: ComplierData, rule: WeightRule, bandwidths: Bandwidths): Float64Array[] {
  const { instrument, projection } = createSmoothers(data, rule);
  return [instrument.computeMeans(bandwidths.instrument ?? 1), projection.computeMeans(bandwidths.projection ?? 1)];
}

/** 1 − D(1 − v)/(1 − π) − (1 − D)v/π. With the instrument itself for v it is Abadie's weight, which can be negative. */
export function computeKappa(treated: number, v: number, pi: number): number {
  return 1 - (treated ? (1 - v) / (1 - pi) : v / pi);
}

/** Keeps π from 0 and 1, which a kernel reaches wherever a window holds one arm alone. */
const minProbability = 1e-6;

/** Needs more than 20 rows. @throws {AnalysisError} `separation`, from the series method. */
export function computeComplierWeights(data: ComplierData, rule: WeightRule, bandwidths: Bandwidths): ComplierWeights {
  const [pi, projection] =
    rule.method === 'series'
      ? estimateSeriesProbabilities(data, rule)
      : estimateKernelProbabilities(data, rule, bandwidths);
  const offerProbability = pi.map((value) => Math.min(1 - minProbability, Math.max(minProbability, value)));
  const raw = projection.map((v, i) => computeKappa(data.treated[i], v, offerProbability[i]));
  const bound = 10 / raw.length;
  const weights = raw.map((value) => Math.min(1 - bound, Math.max(bound, value)));
  return { offerProbability, projection, raw, weights };
}
