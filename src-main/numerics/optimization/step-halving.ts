import { addScaledVector } from '../linear-algebra/vectors.ts';

/**
 * A backtracking line search: tries `point` + length × `direction` for length = 1, ½, ¼, … while length > `minLength`.
 * @param evaluateTrial Returns a result to accept the trial point, or undefined to reject it.
 * @returns The first accepted result; undefined if every trial is rejected.
 */
export function searchByStepHalving<Result>(
  point: Float64Array,
  direction: Float64Array,
  minLength: number,
  evaluateTrial: (trial: Float64Array, length: number) => Result | undefined,
): Result | undefined {
  for (let length = 1; length > minLength; length /= 2) {
    const result = evaluateTrial(addScaledVector(point, direction, length), length);
    if (result !== undefined) return result;
  }
  return undefined;
}
