import type { Design } from '../../../econometrics/quantile/design.ts';
import type { InterquantileFit } from '../../../econometrics/quantile/interquantile.ts';
import { testLinearRestrictions, type RestrictionTest } from '../../../econometrics/quantile/sandwich.ts';
import { buildMatrix } from '../../../numerics/linear-algebra/matrix.ts';
import { range } from '../../../numerics/statistics.ts';

export interface BandWaldTest extends RestrictionTest {
  readonly hypothesis: 'zero' | 'equal' | 'equal-tails';
  /** Null for all predictors together. */
  readonly predictor: string | null;
}

/** For each predictor, and for all together. The tails are the first lower and the first upper one listed. */
export function computeBandWaldTests(
  { terms, names }: Design,
  { quantiles, bands, joint }: InterquantileFit,
): BandWaldTest[] {
  const [low, high] = [
    bands.findIndex(({ lower, upper }) => lower === 0 && upper < 1),
    bands.findIndex(({ lower, upper }) => lower > 0 && upper === 1),
  ];
  /** Each contrast is the difference of two bands' coefficients, or one band's coefficients. */
  const contrasts: [BandWaldTest['hypothesis'], number[][]][] = [
    ['zero', bands.map((_, band) => [band])],
    ['equal', range(1, bands.length - 1).map((band) => [band, 0])],
    ['equal-tails', low >= 0 && high >= 0 && bands.length > 2 ? [[high, low]] : []],
  ];
  const groups = [...terms, ...(terms.length > 1 ? [{ name: null, columns: range(1, names.length - 1) }] : [])];
  const getCoefficientIndex = (band: number, column: number): number =>
    (quantiles.length + band) * names.length + column;
  return contrasts.flatMap(([hypothesis, pairs]) =>
    groups.flatMap(({ name, columns }) => {
      const rows = pairs.flatMap((pair) =>
        columns.map((column) => pair.map((band) => getCoefficientIndex(band, column))),
      );
      const restrictions = buildMatrix(
        rows.length,
        joint.coefficients.length,
        (i, j) => Number(j === rows[i][0]) - Number(j === rows[i].at(1)),
      );
      const test = rows.length > 0 ? testLinearRestrictions(joint, restrictions) : undefined;
      return test ? [{ hypothesis, predictor: name, ...test }] : [];
    }),
  );
}
