/** The seven Smets–Wouters observables by vintage, from the real files. */
import { readDatasetFromFile } from '../../../src-main/application/import/files.ts';
import type { Frame } from '../../../src-main/contract/data.ts';
import { readUserFile } from '../../../src-main/formats/disk.ts';
import { mean, range } from '../../../src-main/numerics/statistics.ts';
import { getMiddleDay, parsePeriod } from '../../../src-main/series/calendar.ts';
import { findColumn } from '../../../src-main/series/frame.ts';
import { alignToAxis, stackSnapshots } from '../../../src-main/series/vintage-assembly.ts';
import { getFrameOnDay } from '../../../src-main/series/vintages.ts';
import { getSharedPath } from '../../support/shared.ts';

export const parseQuarterIndex = (text: string) => parsePeriod(text, 'quarterly');

const read = async (path: string) =>
  (await readDatasetFromFile(readUserFile(getSharedPath(`data/public/${path}`)))).frame;

/**
 * The derived file's vintages begin in 1998Q4, too late for the first releases of the 1980s. So the four revised series
 * are made from the Philadelphia Fed's workbooks, per head of the latest population as in the paper.
 */
export async function loadRealVintages(): Promise<Frame> {
  const derived = await read('derived/sw-observables-by-vintage.csv');
  const files = ['ROUTPUTQvQd', 'PQvQd', 'nconQvQd', 'rinvbfQvQd', 'rinvresidQvQd', 'popMvMd'];
  const [output, prices, consumption, business, housing, monthly] = await Promise.all(
    files.map((file) => read(`philadelphia-fed/${file}.xlsx`)),
  );
  const periods = Int32Array.from(range(parseQuarterIndex('1982Q1'), parseQuarterIndex('2011Q4')));
  const firstMonth = monthly.periods.indexOf(parsePeriod('1982-01', 'monthly'));
  const people = Array.from(periods, (_, t) =>
    mean(monthly.columns[0].values.subarray(firstMonth + 3 * t).slice(0, 3)),
  );
  const computeGrowth = (level: (t: number) => number) =>
    Float64Array.from(periods, (_, t) => 100 * Math.log(level(t) / level(t - 1)));

  const snapshots = range(parseQuarterIndex('1983Q1'), parseQuarterIndex('2012Q1')).map((date) => {
    const getObservedValues = (frame: Frame, name = frame.columns[0].name) => {
      const vintage = getFrameOnDay(frame, getMiddleDay({ frequency: 'quarterly', period: date }));
      return alignToAxis(findColumn(vintage, name).values, vintage.periods, periods);
    };
    const [y, p, c, i, h] = [output, prices, consumption, business, housing].map((frame) => getObservedValues(frame));
    const series = {
      dy: computeGrowth((t) => y[t] / people[t]),
      dc: computeGrowth((t) => c[t] / p[t] / people[t]),
      dinve: computeGrowth((t) => (i[t] + h[t]) / people[t]),
      pinfobs: computeGrowth((t) => p[t]),
      ...Object.fromEntries(['dw', 'labobs', 'robs'].map((name) => [name, getObservedValues(derived, name)])),
    };
    const columns = Object.entries(series).map(([name, values]) => ({ name, values }));
    return { date, frame: { frequency: 'quarterly' as const, periods, columns } };
  });
  return stackSnapshots('quarterly', snapshots);
}
