import type { Frame } from '../../src-main/contract/data.ts';
import { readPeriod } from '../../src-main/contract/periods.ts';

/** Consecutive periods from `start`, whose spelling gives the frequency; undated if it is null. */
export function createTestFrame(columns: Record<string, ArrayLike<number>>, start: string | null = '1980Q1'): Frame {
  const { frequency, period } = start === null ? { frequency: 'undated' as const, period: 1 } : readPeriod(start)!;
  const { length } = Object.values(columns)[0];
  return {
    frequency,
    periods: Int32Array.from({ length }, (_, row) => period + row),
    columns: Object.entries(columns).map(([name, values]) => ({ name, values: Float64Array.from(values) })),
  };
}
