import { column, row, zeros, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { maxAbsoluteValue } from '../../../numerics/linear-algebra/vectors.ts';
import { range } from '../../../numerics/statistics.ts';

/**
 * Returns the path of one variable after one shock. A response below the rounding error of its scale is 0, which spares a
 * large model's result millions of meaningless digits. The scale is the product of the variable's and the shock's largest
 * responses over the largest of all, so the units of one variable or shock do not erase another's responses.
 * @param responses For each period, a matrix of variables × shocks.
 */
export function createResponsePathReader(responses: readonly Matrix[]): (variable: number, shock: number) => number[] {
  const { rows, columns } = responses[0];
  const pathSizes = zeros(rows, columns);
  const sizes = pathSizes.data;
  for (const { data } of responses)
    for (let i = 0; i < data.length; i++) sizes[i] = Math.max(sizes[i], Math.abs(data[i]));
  const variableSizes = range(0, rows - 1).map((i) => maxAbsoluteValue(row(pathSizes, i)));
  const shockSizes = range(0, columns - 1).map((j) => maxAbsoluteValue(column(pathSizes, j)));
  const largest = maxAbsoluteValue(sizes);
  // One array serves every path that is zero, and so crosses the process boundary once.
  const zeroPath = responses.map(() => 0);
  return (variable, shock) => {
    const roundingError = Number.EPSILON * variableSizes[variable] * (shockSizes[shock] / largest);
    const cell = variable * columns + shock;
    if (sizes[cell] <= roundingError) return zeroPath;
    return responses.map(({ data }) => (Math.abs(data[cell]) <= roundingError ? 0 : data[cell]));
  };
}
