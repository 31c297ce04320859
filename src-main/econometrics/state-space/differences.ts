import { at, buildMatrix, type Matrix } from '../../numerics/linear-algebra/matrix.ts';
import { concatenate } from '../../numerics/linear-algebra/vectors.ts';
import {
  countVariables,
  getPeriodMatrices,
  type PeriodMatrices,
  type StateDistribution,
  type StateSpaceModel,
} from './model.ts';

interface InitialisedModel {
  readonly model: StateSpaceModel;
  readonly state: StateDistribution;
}

/**
 * The model in which some variables are replaced by their changes. The state gains every variable's latest value.
 * @param previous By variable, its known value before period 0; undefined for one that is not differenced.
 */
export function differenceVariables(
  { model, state }: InitialisedModel,
  previous: readonly (number | undefined)[],
): InitialisedModel {
  const [stateCount, variableCount] = [model.system.columns, countVariables(model)];
  const size = stateCount + variableCount;
  const repeatVariables = (matrix: Matrix): Matrix =>
    buildMatrix(size + variableCount, matrix.columns, (i, j) => at(matrix, i < size ? i : i - variableCount, j));
  const convert = ({ intercept, system, impact, shockCovariance }: PeriodMatrices): PeriodMatrices => {
    const repeated = repeatVariables(system);
    return {
      intercept: concatenate([intercept, intercept.subarray(stateCount)]),
      system: buildMatrix(repeated.rows, size, (i, j) =>
        j < stateCount ? at(repeated, i, j) : i - size === j - stateCount && previous[i - size] !== undefined ? -1 : 0,
      ),
      impact: repeatVariables(impact),
      shockCovariance,
    };
  };
  const { covariance } = state;
  return {
    model: {
      ...convert(model),
      overrides: model.overrides?.map((override, t) =>
        override && (override.intercept || override.system || override.impact)
          ? convert(getPeriodMatrices(model, t))
          : override,
      ),
    },
    state: {
      mean: concatenate([state.mean, Float64Array.from(previous, (value) => value ?? 0)]),
      covariance:
        covariance && buildMatrix(size, size, (i, j) => (i < stateCount && j < stateCount ? at(covariance, i, j) : 0)),
    },
  };
}
