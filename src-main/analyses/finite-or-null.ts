/** For `values`, where a number that does not exist is null. */
export const toFiniteOrNull = (value: number | undefined): number | null =>
  value !== undefined && Number.isFinite(value) ? value : null;
