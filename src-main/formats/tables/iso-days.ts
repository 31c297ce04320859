/** Fast path for ISO dates. `readDates` gives the same days, but allocates several objects for each. */
import { toDailyPeriod } from '../../contract/periods.ts';

const iso = /^[1-9]\d{3}-\d\d-\d\d(?:[T ]\d\d:\d\d(?::\d\d(?:\.\d{1,9})?)?(?:Z|[-+]\d\d:\d\d)?)?$/;

/** The day of each text, if all are ISO dates, perhaps with a time, and two lie too close for any other frequency. */
export function parseIsoDays(texts: readonly string[]): Int32Array | undefined {
  const days = new Int32Array(texts.length);
  let isDaily = false;
  for (let i = 0; i < texts.length; i++) {
    const text = texts[i];
    if (!iso.test(text)) return undefined;
    const day = toDailyPeriod(Number(text.slice(0, 4)), Number(text.slice(5, 7)), Number(text.slice(8, 10)));
    if (day === undefined) return undefined;
    days[i] = day;
    isDaily ||= i > 0 && Math.abs(day - days[i - 1]) === 1;
  }
  return isDaily ? days : undefined;
}
