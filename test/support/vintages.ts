import type { Frame } from '../../src-main/contract/data.ts';
import { parseDate } from '../../src-main/series/calendar.ts';
import { stackSnapshots } from '../../src-main/series/vintage-assembly.ts';
import { createTestFrame } from './frames.ts';

/** Series by the date of their vintage, each running from `start`. A bare list is the series `y`. */
export function createVintageFrame(
  byDate: Record<string, number[] | Record<string, ArrayLike<number>>>,
  start = '2000Q1',
): Frame {
  const snapshots = Object.entries(byDate).map(([date, series]) => ({
    date: parseDate(date).period,
    frame: createTestFrame(Array.isArray(series) ? { y: series } : series, start),
  }));
  return stackSnapshots(parseDate(Object.keys(byDate)[0]).frequency, snapshots);
}
