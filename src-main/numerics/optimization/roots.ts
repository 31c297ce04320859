/**
 * The positive root of a decreasing function, by bisection of its logarithm. Without one in the range, the nearer end.
 * @param steps Each halves the range of the logarithm.
 * @param stopRatio The search also stops once the ratio of the bracket's ends is at most this.
 */
export function findPositiveRoot(
  decreasing: (x: number) => number,
  min: number,
  max: number,
  steps = 80,
  stopRatio = 0,
): number {
  let [low, high] = [min, max];
  for (let step = 0; step < steps && high > stopRatio * low; step++) {
    const middle = Math.sqrt(low * high);
    if (decreasing(middle) > 0) low = middle;
    else high = middle;
  }
  return low;
}

/**
 * A zero of f between two points at which its signs differ, to 10⁻¹⁴ of their distance. Chandrupatla's (1997) method:
 * inverse quadratic interpolation where the last three points allow it, and bisection elsewhere.
 */
export function findBracketedRoot(f: (x: number) => number, low: number, high: number): number {
  const tolerance = 1e-14 * Math.abs(high - low) + 2 * Number.EPSILON * Math.max(Math.abs(low), Math.abs(high));
  let [a, b, fa, fb] = [low, high, f(low), f(high)];
  for (let t = 0.5; fa !== 0 && fb !== 0 && Math.abs(b - a) > 2 * tolerance;) {
    const min = tolerance / Math.abs(b - a);
    const x = a + Math.min(1 - min, Math.max(min, t)) * (b - a);
    const fx = f(x);
    let [c, fc] = [a, fa];
    if (Math.sign(fx) !== Math.sign(fa)) [c, fc, b, fb] = [b, fb, a, fa];
    [a, fa] = [x, fx];
    const [xi, phi] = [(a - b) / (c - b), (fa - fb) / (fc - fb)];
    t =
      phi ** 2 < xi && (1 - phi) ** 2 < 1 - xi
        ? (fa / (fb - fa)) * (fc / (fb - fc)) + ((c - a) / (b - a)) * (fa / (fc - fa)) * (fb / (fc - fb))
        : 0.5;
  }
  return Math.abs(fa) <= Math.abs(fb) ? a : b;
}
