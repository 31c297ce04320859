import { dot } from './matrix.ts';
import { mean } from '../statistics.ts';

/** Takes columns X to W = (X − means) T. */
export interface Rotation {
  /** Zeros if the columns were not centred. */
  readonly means: readonly number[];
  /** The columns of T: for each new column, its weights on the old ones. */
  readonly weights: readonly Float64Array[];
  /** The indices of the original columns that are linearly independent of earlier ones, one for each new column. */
  readonly kept: readonly number[];
}

/** A column is dropped when less than this share of its norm is orthogonal to the earlier columns. */
const rankTolerance = 1e-7;

function addScaled(target: Float64Array, scale: number, source: Float64Array): void {
  for (let i = 0; i < target.length; i++) target[i] += scale * source[i];
}

/** Columns with the same span and W′W = nI, by modified Gram–Schmidt, and the rotation that takes new rows there. */
export function orthonormalise(
  original: readonly Float64Array[],
  centre = true,
): { columns: Float64Array[]; rotation: Rotation } {
  const means = original.map((values) => (centre ? mean(values) : 0));
  const columns: Float64Array[] = [];
  const weights: Float64Array[] = [];
  const kept: number[] = [];
  original.forEach((values, j) => {
    const n = values.length;
    const rest = values.slice();
    for (let i = 0; i < n; i++) rest[i] -= means[j];
    const columnWeights = new Float64Array(original.length);
    columnWeights[j] = 1;
    columns.forEach((earlier, k) => {
      const overlap = dot(earlier, rest) / n;
      addScaled(rest, -overlap, earlier);
      addScaled(columnWeights, -overlap, weights[k]);
    });
    const squares = dot(rest, rest);
    if (!(squares > rankTolerance ** 2 * dot(values, values))) return;
    const scale = Math.sqrt(n / squares);
    for (let i = 0; i < n; i++) rest[i] *= scale;
    columns.push(rest);
    weights.push(columnWeights.map((weight) => weight * scale));
    kept.push(j);
  });
  return { columns, rotation: { means, weights, kept } };
}

/** (X − means) T for other rows of the same columns. */
export function rotate({ means, weights }: Rotation, original: readonly Float64Array[]): Float64Array[] {
  return weights.map((columnWeights) => {
    const values = new Float64Array(original[0].length).fill(-dot(columnWeights, means));
    original.forEach((source, j) => columnWeights[j] !== 0 && addScaled(values, columnWeights[j], source));
    return values;
  });
}
