/** The future of a state-space model as a linear function of its initial state and its shocks. */
import {
  addMatrixProduct,
  at,
  buildMatrix,
  multiply,
  selectRows,
  sliceRows,
  zeros,
  type Matrix,
} from '../../numerics/linear-algebra/matrix.ts';
import { countVariables, getPeriodMatrices, type StateSpaceModel } from '../state-space/model.ts';

/** Derivatives of the stacked variables. With p variables, those of one period take p consecutive rows. */
export interface Loadings {
  /** Of y(0), y(1), … with respect to the initial state. */
  readonly onState: Matrix;
  /** Element t: of y(t), y(t+1), … with respect to e(t). */
  readonly onShocks: readonly Matrix[];
}

/** With fewer states than this, the dense product is faster than the search for sparse rows. */
const minSparseStateCount = 48;
/** From this many periods, squaring a dense transition matrix is faster than one product for each period. */
const minDoublingPeriodCount = 64;

/**
 * Returns X ↦ X · (the first `stateCount` rows of `matrix`). A row with at most one non-zero element, as a companion
 * form has for every lag but the first, stays out of the dense product.
 */
function createStateProduct(matrix: Matrix, stateCount: number): (left: Matrix) => Matrix {
  if (stateCount < minSparseStateCount) return (left) => multiply(left, sliceRows(matrix, 0, stateCount));
  const { columns, data } = matrix;
  const denseRows: number[] = [];
  const singleElements: { i: number; j: number }[] = [];
  for (let i = 0; i < stateCount; i++) {
    let [count, last] = [0, 0];
    for (let j = 0; j < columns && count < 2; j++) if (data[i * columns + j] !== 0) [count, last] = [count + 1, j];
    if (count > 1) denseRows.push(i);
    else if (count === 1) singleElements.push({ i, j: last });
  }
  const dense = selectRows(matrix, denseRows);
  const [sources, targets] = [
    Int32Array.from(singleElements, ({ i }) => i),
    Int32Array.from(singleElements, ({ j }) => j),
  ];
  const values = Float64Array.from(singleElements, ({ i, j }) => at(matrix, i, j));
  return (left) => {
    const product = multiply(
      buildMatrix(left.rows, denseRows.length, (r, k) => at(left, r, denseRows[k])),
      dense,
    );
    const [output, input] = [product.data, left.data];
    for (let r = 0; r < left.rows; r++)
      for (let k = 0; k < values.length; k++)
        output[r * columns + targets[k]] += input[r * stateCount + sources[k]] * values[k];
    return product;
  };
}

/** [the variables' rows of `matrix`; later · the states' rows of `matrix`] */
function prependPeriod(matrix: Matrix, later: Matrix): Matrix {
  const ownRows = sliceRows(matrix, later.columns);
  const stacked = zeros(ownRows.rows + later.rows, matrix.columns);
  stacked.data.set(ownRows.data);
  stacked.data.set(createStateProduct(matrix, later.columns)(later).data, ownRows.data.length);
  return stacked;
}

/** Fills [Z; Z T; Z T²; …] from its first `blockRows` rows, Z: the first k blocks times Tᵏ are the next k. */
function completeByDoubling(stacked: Matrix, blockRows: number, transition: Matrix): void {
  for (let filled = blockRows, power = transition; filled < stacked.rows; filled *= 2) {
    if (filled > blockRows) power = multiply(power, power);
    const count = Math.min(filled, stacked.rows - filled);
    addMatrixProduct(sliceRows(stacked, 0, count), power, sliceRows(stacked, filled, filled + count));
  }
}

/** With constant matrices a loading depends on the lag alone, so every `onShocks[t]` is a view of the first. */
function computeInvariantLoadings(model: StateSpaceModel, periodCount: number): Loadings {
  const [stateCount, variableCount] = [model.system.columns, countVariables(model)];
  const onState = zeros(periodCount * variableCount, stateCount);
  if (periodCount === 0) return { onState, onShocks: [] };
  const multiplyByTransition = createStateProduct(model.system, stateCount);
  const steppedCount = stateCount < minSparseStateCount && periodCount >= minDoublingPeriodCount ? 1 : periodCount;
  let block = sliceRows(model.system, stateCount);
  for (let t = 0; t < steppedCount; t++) {
    if (t > 0) block = multiplyByTransition(block);
    onState.data.set(block.data, t * block.data.length);
  }
  if (steppedCount < periodCount) completeByDoubling(onState, variableCount, sliceRows(model.system, 0, stateCount));
  const first = prependPeriod(model.impact, sliceRows(onState, 0, onState.rows - variableCount));
  const onShocks = Array.from({ length: periodCount }, (_, t) => sliceRows(first, 0, first.rows - t * variableCount));
  return { onState, onShocks };
}

/**
 * By the backward recursion G(t) = [Z(t); G(t+1) T(t)], for system(t) = [T(t); Z(t)]. Its cost is proportional to the
 * number of variables, so select those that are needed first.
 * @param periodCount At least 1.
 */
export function computeLoadings(model: StateSpaceModel, periodCount: number): Loadings {
  const { overrides = [] } = model;
  const varyingCount = 1 + overrides.slice(0, periodCount).findLastIndex((each) => each?.system ?? each?.impact);
  const tail = computeInvariantLoadings(model, periodCount - varyingCount);
  const onShocks = [...tail.onShocks];
  let { onState } = tail;
  for (let t = varyingCount - 1; t >= 0; t--) {
    const { system, impact } = getPeriodMatrices(model, t);
    onShocks.unshift(prependPeriod(impact, onState));
    onState = prependPeriod(system, onState);
  }
  return { onState, onShocks };
}
