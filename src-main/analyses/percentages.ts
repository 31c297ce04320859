/** Formats probabilities and shares as percentages, without trailing zeros. */

/** A level that the user chose, in full: `10%`, `2.5%`, `99.995%`. */
export const formatLevelPercent = (level: number): string => `${Number((100 * level).toPrecision(10))}%`;

/** A share that was estimated, to four digits. */
export function formatSharePercent(share: number): string {
  return `${Number((100 * share).toPrecision(4))}%`;
}
