/**
 * The B-splines of a degree on [0, 1], by the Cox–de Boor recursion: `degree + 1 + interiorKnots.length` functions that
 * sum to one, each as a column of its values at `x`. Points outside the interval are moved to its nearer end.
 * @param interiorKnots Ascending, and strictly between 0 and 1.
 */
export function bSplines(x: ArrayLike<number>, interiorKnots: readonly number[], degree: number): Float64Array[] {
  const knots = new Float64Array(interiorKnots.length + 2 * (degree + 1)).fill(1, degree + 1);
  knots.set(interiorKnots, degree + 1);
  const count = interiorKnots.length + degree + 1;
  const columns = Array.from({ length: count }, () => new Float64Array(x.length));
  const values = new Float64Array(degree + 1);
  for (let i = 0; i < x.length; i++) {
    const point = Math.min(1, Math.max(0, x[i]));
    let span = degree;
    while (span < count - 1 && point >= knots[span + 1]) span++;
    values[0] = 1;
    for (let order = 1; order <= degree; order++) {
      let carried = 0;
      for (let k = 0; k < order; k++) {
        const left = knots[span + k + 1 - order];
        const right = knots[span + k + 1];
        const share = values[k] / (right - left);
        values[k] = carried + (right - point) * share;
        carried = (point - left) * share;
      }
      values[order] = carried;
    }
    for (let k = 0; k <= degree; k++) columns[span - degree + k][i] = values[k];
  }
  return columns;
}
