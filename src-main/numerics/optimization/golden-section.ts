const ratio = (Math.sqrt(5) - 1) / 2;

/** A local minimum of f between `low` and `high`, to within `tolerance`, by golden-section search. */
export function minimiseByGoldenSection(
  f: (x: number) => number,
  low: number,
  high: number,
  tolerance: number,
): number {
  let left = high - ratio * (high - low);
  let right = low + ratio * (high - low);
  let leftValue = f(left);
  let rightValue = f(right);
  while (high - low > tolerance) {
    if (leftValue < rightValue) {
      high = right;
      right = left;
      rightValue = leftValue;
      left = high - ratio * (high - low);
      leftValue = f(left);
    } else {
      low = left;
      left = right;
      leftValue = rightValue;
      right = low + ratio * (high - low);
      rightValue = f(right);
    }
  }
  return (low + high) / 2;
}
