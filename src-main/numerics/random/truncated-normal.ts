/** Draws from normal distributions that are truncated to an interval or a box. */
import { normalCdf, normalQuantile } from '../distributions/distributions.ts';
import { solveLower } from '../linear-algebra/cholesky.ts';
import { column, dot, identity, multiplyVector, row, zeros, type Matrix } from '../linear-algebra/matrix.ts';
import type { Random } from './random.ts';

/** A standard normal between `lower` and `upper`, by inversion in the lower tail, where probabilities are accurate. */
function drawTruncatedNormal(lower: number, upper: number, random: Random): number {
  if (lower + upper > 0) return -drawTruncatedNormal(-upper, -lower, random);
  const [below, upTo] = [normalCdf(lower), normalCdf(upper)];
  const draw = upTo > 0 ? normalQuantile(below + random.uniform() * (upTo - below)) : upper;
  return Math.min(upper, Math.max(lower, draw));
}

const burnIn = 200;

/**
 * Successive states of a Gibbs sampler of N(mean, L L′) within a box, one in each row. A sweep updates each coordinate,
 * which mixes well in a narrow box, and then each whitened coordinate, which mixes well in a wide one (Li and Ghosh 2015).
 * @param distribution.factor The lower triangular L.
 * @param box A bound may be infinite.
 */
export function drawNormalInBox(
  { mean, factor }: { readonly mean: Float64Array; readonly factor: Matrix },
  box: { readonly lower: Float64Array; readonly upper: Float64Array },
  count: number,
  random: Random,
): Matrix {
  const size = mean.length;
  const inverse = solveLower(factor, identity(size));
  const directions = [inverse, identity(size)].flatMap((basis) =>
    Array.from(mean, (_, j) => {
      const vector = column(basis, j);
      const length = Math.sqrt(dot(vector, vector));
      const whitened = vector.map((value) => value / length);
      const change = basis === inverse ? mean.map((_, i) => Number(i === j) / length) : column(factor, j);
      return { whitened, change };
    }),
  );
  const point = mean.map((value, i) => Math.min(box.upper[i], Math.max(box.lower[i], value)));
  const position = multiplyVector(
    inverse,
    point.map((value, i) => value - mean[i]),
  );
  const draws = zeros(count, size);
  for (let sweep = -burnIn; sweep < count; sweep++) {
    for (const { whitened, change } of directions) {
      let [min, max] = [-Infinity, Infinity];
      for (let i = 0; i < size; i++) {
        if (change[i] === 0) continue;
        const [toLower, toUpper] = [(box.lower[i] - point[i]) / change[i], (box.upper[i] - point[i]) / change[i]];
        [min, max] = [Math.max(min, Math.min(toLower, toUpper)), Math.min(max, Math.max(toLower, toUpper))];
      }
      if (!(min < max)) continue;
      const along = dot(position, whitened);
      const step = drawTruncatedNormal(along + min, along + max, random) - along;
      for (let i = 0; i < size; i++) {
        position[i] += step * whitened[i];
        point[i] += step * change[i];
      }
    }
    if (sweep >= 0) row(draws, sweep).set(point);
  }
  return draws;
}
