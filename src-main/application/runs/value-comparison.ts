/** Compares the `values` of two runs that different engines computed. */

/** By path, such as `scores/0/rmse`. */
export type NumberTable = ReadonlyMap<string, number>;

/** Optimisers amplify a difference in the last bit to about their own tolerance. */
const relativeTolerance = 1e-4;
const absoluteTolerance = 1e-6;

/** In standard deviations of the difference between two seeds. */
const monteCarloTolerance = 6;

/** The standard deviations come from few seeds, so this share of the numbers that depend on the seed may exceed it. */
const maxOutlierShare = 0.01;

/** Every number in a JSON value, except timings. */
export function tabulateNumbers(values: unknown): NumberTable {
  const table = new Map<string, number>();
  const visitValue = (value: unknown, path: string): void => {
    if (typeof value === 'number') table.set(path.slice(1), value);
    else if (typeof value === 'object' && value !== null)
      for (const [key, child] of Object.entries(value)) if (key !== 'timing') visitValue(child, `${path}/${key}`);
  };
  visitValue(values, '');
  return table;
}

function isWithinRounding(first: number | undefined, second: number | undefined): boolean {
  if (first === undefined || second === undefined) return first === second;
  return Math.abs(first - second) <= absoluteTolerance + relativeTolerance * Math.abs(first);
}

/**
 * The paths at which `actual` differs from `expected` by more than rounding and Monte Carlo error.
 * @param replicates The run that gave `actual`, repeated with other seeds. With none, only rounding is allowed.
 */
export function listDifferingPaths(
  expected: NumberTable,
  actual: NumberTable,
  replicates: readonly NumberTable[] = [],
): string[] {
  const differing: string[] = [];
  const outliers: string[] = [];
  let randomCount = 0;
  for (const path of new Set([...expected.keys(), ...actual.keys()])) {
    const value = actual.get(path);
    const isRandom = replicates.some((replicate) => !isWithinRounding(value, replicate.get(path)));
    if (isRandom) randomCount++;
    if (isWithinRounding(expected.get(path), value)) continue;
    if (!isRandom) {
      differing.push(path);
      continue;
    }
    const [gap, ...seedGaps] = [expected, ...replicates].map((table) => (table.get(path) ?? NaN) - (value ?? NaN));
    const sd = Math.hypot(...seedGaps) / Math.sqrt(seedGaps.length);
    // NaN: whether the number exists at all depends on the seed.
    if (!Number.isNaN(sd) && !(Math.abs(gap) <= monteCarloTolerance * sd)) outliers.push(path);
  }
  return outliers.length > maxOutlierShare * randomCount ? [...differing, ...outliers] : differing;
}
