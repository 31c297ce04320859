/** Imported forecasts in a competition by day of the quarter, where an origin does not imply its as-of day. */
import { convertDayToPeriod, getFirstDay, getMiddleDay } from '../../series/calendar.ts';
import type { InformationSet } from '../information-set.ts';
import type { OriginCalendar } from './conversion.ts';
import type { Publication } from './publications.ts';

/** A publication that is dated by its quarter alone counts from the middle of that quarter. */
export function assignPublicationDays(publications: readonly Publication[]): Publication[] {
  return publications.map((each) => ({
    ...each,
    day: each.day ?? getMiddleDay({ frequency: 'quarterly', period: each.period }),
  }));
}

/**
 * Memoises `compute` by the position of an information set's day: its months after the origin, and its day of the month.
 * The calendar passed to `compute` puts every origin's day at that position.
 */
export function memoiseByDayPosition<Value>(
  compute: (calendar: OriginCalendar) => Value,
): (informationSet: InformationSet) => Value {
  const cache = new Map<string, Value>();
  return ({ asOf, origin }) => {
    const month = convertDayToPeriod(asOf as number, 'monthly');
    const [monthOffset, dayOffset] = [
      month - 3 * origin,
      (asOf as number) - getFirstDay({ frequency: 'monthly', period: month }),
    ];
    const key = `${monthOffset} ${dayOffset}`;
    const value =
      cache.get(key) ??
      compute((other) => getFirstDay({ frequency: 'monthly', period: 3 * other + monthOffset }) + dayOffset);
    cache.set(key, value);
    return value;
  };
}
