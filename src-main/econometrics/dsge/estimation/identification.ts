/**
 * Local identification (Iskrev 2010): parameters are identified at a point if the Jacobian of the observed series'
 * means and autocovariances has full column rank there.
 */
import { Matrix as DenseMatrix, SingularValueDecomposition } from 'ml-matrix';
import { AnalysisError } from '../../../contract/errors.ts';
import { at, dot } from '../../../numerics/linear-algebra/matrix.ts';
import { range, sum } from '../../../numerics/statistics.ts';
import { copyCalibration, readSlot, writeSlot, type Calibration } from '../model/calibration.ts';
import type { EstimatedParameter, Model } from '../model/model.ts';
import { computeObservedMoments } from './observed-moments.ts';

export type CheckedParameter = Pick<EstimatedParameter, 'name' | 'slot'>;

interface ParameterIdentification {
  readonly name: string;
  readonly value: number;
  readonly status: 'identified' | 'no-effect' | 'collinear';
  /** The norm of the residual from projecting its unit-length Jacobian column on the other columns. */
  readonly ownShare: number;
  /** The parameter whose column is most nearly parallel. */
  readonly closest?: { readonly name: string; readonly cosine: number };
}

export interface Identification {
  readonly parameters: readonly ParameterIdentification[];
  readonly rank: number;
  /** Sets of parameters whose changes can offset one another. */
  readonly collinear: readonly (readonly string[])[];
  /** Descending; those below `tolerance` count as zero. */
  readonly singularValues: readonly number[];
  readonly tolerance: number;
  readonly lags: number;
  /** Whether a unit root made it use the autocovariances of first differences. */
  readonly differenced: boolean;
}

/** Well above the error of the numerical derivatives. */
const tolerance = 1e-6;

type MomentFunction = (calibration: Calibration) => Float64Array;

/** All the moments in one vector, in units of the series' standard deviations at `centre`. */
function createScaledMomentFunction(
  model: Model,
  centre: Calibration,
  lags: number,
): { moments: MomentFunction; differenced: boolean } {
  const { trending } = computeObservedMoments(model, centre, 0, false);
  const differenced = trending.includes(true);
  const [variance] = computeObservedMoments(model, centre, 0, differenced).autocovariances;
  const p = trending.length;
  const sds = trending.map((_, j) => (at(variance, j, j) > 1e-24 ? Math.sqrt(at(variance, j, j)) : 1));
  const computeMoments: MomentFunction = (calibration) => {
    const { means, autocovariances } = computeObservedMoments(model, calibration, lags, differenced);
    return Float64Array.from([
      ...means.map((mean, j) => (trending[j] || model.estimation.prefilter ? 0 : mean / sds[j])),
      ...autocovariances.flatMap(({ data }) => [
        ...data.map((value, i) => value / (sds[Math.floor(i / p)] * sds[i % p])),
      ]),
    ]);
  };
  return { moments: computeMoments, differenced };
}

/** The derivative of the moments with respect to a relative change in the parameter, by a five-point difference. */
function differentiateMoments(
  computeMoments: MomentFunction,
  centre: Calibration,
  { name, slot }: CheckedParameter,
): Float64Array {
  const value = readSlot(centre, slot);
  const size = slot.kind === 'stderr' && value > 0 ? value : Math.max(Math.abs(value), 0.01);
  const computeCentralDifference = (step: number): Float64Array => {
    const [up, down] = [step, -step].map((signed) => {
      const perturbed = copyCalibration(centre);
      writeSlot(perturbed, slot, value + signed * size);
      return computeMoments(perturbed);
    });
    return up.map((moment, i) => (moment - down[i]) / (2 * step));
  };
  for (const step of [1e-4, 1e-5, 1e-6]) {
    try {
      const [near, far] = [computeCentralDifference(step), computeCentralDifference(2 * step)];
      const correction = near.map((slope, i) => (slope - far[i]) / 3);
      // Near a unit root the moments have high curvature, and need a shorter step.
      const isSmooth = dot(correction, correction) <= 1e-9 * dot(near, near) + 1e-16;
      if (isSmooth) return near.map((slope, i) => slope + correction[i]);
    } catch (error) {
      if (!(error instanceof AnalysisError)) throw error;
    }
  }
  throw new AnalysisError({
    code: 'not-differentiable',
    message: `The moments are not differentiable with respect to "${name}" at ${value}: a finite-difference step leaves the model without a unique stable solution, or changes its unit roots.`,
    remedy: 'Check at another value, or leave that parameter out of estimated_params.',
  });
}

/** Groups the columns that are connected by nonzero elements of the projector on the null space. */
function findCollinearGroups(nullVectors: readonly number[][], count: number): number[][] {
  const isLinked = (i: number, j: number): boolean => Math.abs(sum(nullVectors.map((v) => v[i] * v[j]))) > 1e-4;
  let groups: number[][] = [];
  for (const i of range(0, count - 1)) {
    const linkedGroups = groups.filter((group) => group.some((j) => isLinked(i, j)));
    groups = [
      ...groups.filter((group) => !linkedGroups.includes(group)),
      [...linkedGroups.flat(), i].sort((a, b) => a - b),
    ];
  }
  return groups.filter(({ length }) => length > 1);
}

/** The singular values and right singular vectors of the matrix with these columns. */
function computeSvd(columns: readonly Float64Array[]): { values: number[]; vectors: number[][] } {
  if (columns.length === 0) return { values: [], vectors: [] };
  const rows = range(0, Math.max(columns[0].length, columns.length) - 1).map((i) =>
    columns.map((column) => column[i] ?? 0),
  );
  const svd = new SingularValueDecomposition(new DenseMatrix(rows), { computeLeftSingularVectors: false });
  return { values: svd.diagonal, vectors: svd.rightSingularVectors.transpose().to2DArray() };
}

/** @throws {AnalysisError} If the model has no solution at, or within a finite-difference step of, this calibration. */
export function checkLocalIdentification(
  model: Model,
  calibration: Calibration,
  checkedParameters: readonly CheckedParameter[],
  lags: number,
): Identification {
  const { moments: computeMoments, differenced } = createScaledMomentFunction(model, calibration, lags);
  const active = checkedParameters.flatMap((parameter) => {
    const effect = differentiateMoments(computeMoments, calibration, parameter);
    const length = Math.sqrt(dot(effect, effect));
    return length > 1e-7 ? [{ name: parameter.name, column: effect.map((slope) => slope / length) }] : [];
  });
  const { values, vectors } = computeSvd(active.map(({ column }) => column));
  const nullVectors = vectors.filter((_, k) => values[k] <= tolerance);
  const groups = findCollinearGroups(nullVectors, active.length);
  const parameters = checkedParameters.map(({ name, slot }): ParameterIdentification => {
    const [value, i] = [readSlot(calibration, slot), active.findIndex((each) => each.name === name)];
    if (i < 0) return { name, value, status: 'no-effect', ownShare: 0 };
    const [closest] = active
      .filter((_, j) => j !== i)
      .map((other) => ({ name: other.name, cosine: Math.abs(dot(other.column, active[i].column)) }))
      .sort((a, b) => b.cosine - a.cosine);
    if (groups.some((group) => group.includes(i))) return { name, value, status: 'collinear', ownShare: 0, closest };
    const inflation = sum(values.map((size, k) => (size > tolerance ? (vectors[k][i] / size) ** 2 : 0)));
    return { name, value, status: 'identified', ownShare: 1 / Math.sqrt(inflation), closest };
  });
  return {
    parameters,
    rank: active.length - nullVectors.length,
    collinear: groups.map((group) => group.map((i) => active[i].name)),
    singularValues: [...values, ...new Array<number>(checkedParameters.length - active.length).fill(0)],
    tolerance,
    lags,
    differenced,
  };
}
