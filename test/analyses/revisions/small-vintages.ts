import { formatPeriod } from '../../../src-main/contract/periods.ts';
import { Random } from '../../../src-main/numerics/random/random.ts';
import { range } from '../../../src-main/numerics/statistics.ts';
import { parsePeriod } from '../../../src-main/series/calendar.ts';
import { simulateSmall, trueTheta } from '../../econometrics/revisions/release/small-model.ts';

const smallRevisions = [{ bias: -0.5, news: [-0.4, 0, 0], noise: 0.3 }, { noise: 0.2 }];

/** 2000Q1 to 2019Q4. Growth is final in its third release, and prices are never revised. */
export const smallEconomy = simulateSmall(trueTheta, smallRevisions, 80, new Random(1, 'vintages'));

export const formatQuarter = (row: number) => formatPeriod(parsePeriod('2000Q1', 'quarterly') + row, 'quarterly');

/** The vintages 2002Q1 to 2020Q1 by their dates, each ending in the quarter before. */
export function createSmallVintages(change: (value: number, vintageRow: number) => number = (value) => value) {
  const { releases, prices } = smallEconomy;
  return Object.fromEntries(
    range(8, 80).map((row) => {
      const growth = range(0, row - 1).map((t) => change(releases[Math.min(row - t, 3) - 1][t], row));
      return [
        formatQuarter(row),
        { growth, prices: Array.from(prices.subarray(0, row), (value) => change(value, row)) },
      ];
    }),
  );
}
