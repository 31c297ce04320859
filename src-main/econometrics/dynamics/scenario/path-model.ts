/**
 * The future of a state-space model as path = mean + M ξ, for standard normal ξ. A path has the variables of step 0
 * (horizon 1), then those of step 1, and so on. ξ has the errors of the initial state, then each step's Cholesky shocks.
 * M is block triangular and is never formed.
 */
import type { AnalysisError } from '../../../contract/errors.ts';
import {
  addMatrixProduct,
  crossProduct,
  multiply,
  row,
  selectRows,
  sliceRows,
  transpose,
  zeros,
  fromRows,
  type Matrix,
} from '../../../numerics/linear-algebra/matrix.ts';
import { addScaledVector } from '../../../numerics/linear-algebra/vectors.ts';
import { semidefiniteRoot } from '../../../numerics/state-space/smoother.ts';
import { range } from '../../../numerics/statistics.ts';
import {
  countVariables,
  getPeriodMatrices,
  type StateDistribution,
  type StateSpaceModel,
} from '../../state-space/model.ts';
import { computeForecastVariances } from '../forecast.ts';
import { computeLoadings } from '../loadings.ts';
import { computeMeanPath } from '../simulation.ts';

/** The loadings of the path's last elements on some consecutive elements of ξ: M's block is `loadings` × `root`′. */
interface LoadingBlock {
  /** The step of its shocks; −1 for the initial state. */
  readonly step: number;
  /** The index of its first element in ξ. */
  readonly offset: number;
  readonly loadings: Matrix;
  /** Upper triangular; undefined for the identity. */
  readonly root?: Matrix;
}

/** One path of a model that is not linear. */
export interface SimulatedPath {
  /** A row for each step. */
  readonly variables: Matrix;
  /** Those given, plus any that the model added. */
  readonly shocks: Matrix;
  /** Set if the model has no equilibrium in some step, so that the path is approximate. */
  readonly createError?: () => AnalysisError;
}

export interface PathModel {
  readonly variableCount: number;
  readonly mean: Float64Array;
  readonly variances: Float64Array;
  /** The length of ξ. */
  readonly normalCount: number;
  readonly blocks: readonly LoadingBlock[];
  /** The path for a given ξ, if the model is not linear. `mean` and M are then its linearisation. */
  simulate?(normals: Float64Array): SimulatedPath;
}

/** @param system.simulate The path for an initial state and shocks, for a model with bounds or announced paths. */
export function buildPathModel(
  system: {
    readonly model: StateSpaceModel;
    readonly state: StateDistribution;
    readonly simulate?: (initialState: Float64Array, shocks: Matrix) => SimulatedPath;
  },
  stepCount: number,
): PathModel {
  const { model, state, simulate } = system;
  const loadings = computeLoadings(model, stepCount);
  const fullRoot = state.covariance ? semidefiniteRoot(state.covariance) : zeros(0, state.mean.length);
  const stateRoot = selectRows(
    fullRoot,
    range(0, fullRoot.rows - 1).filter((i) => row(fullRoot, i)[i] > 0),
  );
  const shockCount = model.impact.columns;
  const defaultRoot = semidefiniteRoot(model.shockCovariance);
  const shockBlocks = loadings.onShocks.map((onShocks, step) => {
    const { shockCovariance } = getPeriodMatrices(model, step);
    const root = shockCovariance === model.shockCovariance ? defaultRoot : semidefiniteRoot(shockCovariance);
    return { step, offset: stateRoot.rows + step * shockCount, loadings: onShocks, root };
  });
  const stateBlock = { step: -1, offset: 0, loadings: multiply(loadings.onState, transpose(stateRoot)) };
  const multiplyByRoot = (normals: Float64Array, offset: number, root: Matrix): Float64Array =>
    multiply({ rows: 1, columns: root.rows, data: normals.subarray(offset, offset + root.rows) }, root).data;
  return {
    variableCount: countVariables(model),
    mean: computeMeanPath(model, stepCount, state.mean).data,
    variances: computeForecastVariances(model, stepCount, state.covariance, loadings).data,
    normalCount: stateRoot.rows + stepCount * shockCount,
    blocks: stateRoot.rows > 0 ? [stateBlock, ...shockBlocks] : shockBlocks,
    simulate:
      simulate &&
      ((normals) =>
        simulate(
          addScaledVector(state.mean, multiplyByRoot(normals, 0, stateRoot), 1),
          fromRows(shockBlocks.map(({ offset, root }) => multiplyByRoot(normals, offset, root))),
        )),
  };
}

/** M X: the change in the path for each column of X, which is a change in ξ. */
export function applyLoadings({ blocks, mean }: PathModel, normals: Matrix): Matrix {
  const changes = zeros(mean.length, normals.columns);
  for (const { offset, loadings, root } of blocks) {
    const own = sliceRows(normals, offset, offset + loadings.columns);
    if (own.data.every((value) => value === 0)) continue;
    addMatrixProduct(loadings, root ? crossProduct(root, own) : own, sliceRows(changes, changes.rows - loadings.rows));
  }
  return changes;
}

/** G M: the loadings on ξ of linear functions of the path, one for each row of G, which is sparse. */
export function computeFunctionLoadings({ blocks, normalCount }: PathModel, gradients: Matrix): Matrix {
  const result = zeros(gradients.rows, normalCount);
  const onShocks = new Float64Array(Math.max(...blocks.map(({ loadings }) => loadings.columns)));
  for (let i = 0; i < gradients.rows; i++) {
    const gradient = row(gradients, i);
    const cells: number[] = [];
    for (let cell = 0; cell < gradient.length; cell++) if (gradient[cell] !== 0) cells.push(cell);
    for (const { offset, loadings, root } of blocks) {
      const { rows, columns, data } = loadings;
      const firstCell = gradient.length - rows;
      if (!(cells[cells.length - 1] >= firstCell)) break;
      onShocks.fill(0);
      for (const cell of cells)
        for (let j = 0; cell >= firstCell && j < columns; j++)
          onShocks[j] += gradient[cell] * data[(cell - firstCell) * columns + j];
      for (let j = 0; j < columns; j++) {
        let loading = root ? 0 : onShocks[j];
        for (let k = j; root && k < columns; k++) loading += root.data[j * columns + k] * onShocks[k];
        result.data[i * normalCount + offset + j] = loading;
      }
    }
  }
  return result;
}
