import { expect } from 'vitest';

type Nested = number | null | ArrayLike<Nested>;

const flattenValues = (value: Nested): (number | null)[] =>
  value === null || typeof value === 'number' ? [value] : Array.from(value).flatMap(flattenValues);

/** An element passes if |actual − expected| ≤ max(absolute, relative · |expected|). An omitted part is 0. */
export interface Tolerance {
  readonly absolute?: number;
  readonly relative?: number;
}

/** Every element agrees within `tolerance`; a number sets both of its parts. NaN matches only NaN. */
export function expectClose(actual: Nested, expected: Nested, tolerance: number | Tolerance) {
  const { absolute = 0, relative = 0 } =
    typeof tolerance === 'number' ? { absolute: tolerance, relative: tolerance } : tolerance;
  const [actualValues, expectedValues] = [flattenValues(actual), flattenValues(expected)];
  expect(actualValues.length).toBe(expectedValues.length);
  const mismatches = expectedValues.flatMap((expectedValue, index) => {
    const actualValue = actualValues[index];
    const isClose =
      actualValue !== null &&
      expectedValue !== null &&
      Number.isFinite(expectedValue) &&
      Math.abs(actualValue - expectedValue) <= Math.max(absolute, relative * Math.abs(expectedValue));
    return isClose || Object.is(actualValue, expectedValue)
      ? []
      : [{ index, actual: actualValue, expected: expectedValue }];
  });
  expect(mismatches.slice(0, 5)).toEqual([]);
}
