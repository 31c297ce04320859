import { readFileSync } from 'node:fs';
import { getSharedPath } from '../support/shared.ts';

export const getSp500File = () => getSharedPath('data/public/stocks/GSPC.csv');

/** 100 × the log returns of the days from `from` to `to`. */
export function loadSp500Returns(from: string, to: string) {
  const rows = readFileSync(getSp500File(), 'utf8')
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split(','));
  return Float64Array.from(
    rows.flatMap(([date, , , , close], t) =>
      date >= from && date <= to ? [100 * Math.log(Number(close) / Number(rows[t - 1][4]))] : [],
    ),
  );
}
