import type { NumberFormat } from '../contract/result.ts';

export const missingMark = '–';

const maxDecimals = 8;

/** Below this magnitude, `maxDecimals` would show fewer than three significant digits. */
const minFixedMagnitude = 1e-6;

/** Decimals that show about four digits of the largest value, and at least two of a typical one. */
export function chooseDecimals(values: readonly number[]): number {
  const sizes = values.map(Math.abs).filter((size) => size > 0 && Number.isFinite(size));
  if (sizes.length === 0) return 0;
  sizes.sort((a, b) => a - b);
  const getExponent = (size: number): number => Math.floor(Math.log10(size));
  const decimalsForLargest = 3 - getExponent(sizes[sizes.length - 1]);
  const decimalsForMedian = Math.min(1 - getExponent(sizes[sizes.length >> 1]), decimalsForLargest + 3);
  return Math.min(
    maxDecimals,
    Math.max(0, decimalsForLargest > 3 ? decimalsForLargest - 1 : decimalsForLargest, decimalsForMedian),
  );
}

/** Cached by decimal count, since constructing a formatter costs as much as dozens of calls. */
const formats: Intl.NumberFormat[] = [];

function formatFixed(value: number, decimals: number): string {
  formats[decimals] ??= new Intl.NumberFormat('en', {
    minimumFractionDigits: decimals,
    maximumFractionDigits: decimals,
  });
  const digits = Math.abs(value) >= 1e15 ? Math.abs(value).toExponential(3) : formats[decimals].format(Math.abs(value));
  return value < 0 && /[1-9]/.test(digits) ? `−${digits}` : digits;
}

/** Three significant digits: `2.04e-12`. */
export function formatScientific(value: number): string {
  return value.toExponential(2).replace(/^-/, '−');
}

/** With a true minus sign, never `−0.00`, and never a p-value of `0.000`. */
export function formatNumber(value: number | null, format: NumberFormat = 'fixed', decimals?: number): string {
  if (value === null || !Number.isFinite(value)) return missingMark;
  switch (format) {
    case 'integer':
      return formatFixed(value, 0);
    case 'p-value':
      return value < 0.001 ? '< 0.001' : formatFixed(value, 3);
    case 'percent':
      return `${formatFixed(100 * value, decimals ?? 1)}%`;
    case 'fixed': {
      const shownDecimals = decimals ?? chooseDecimals([value]);
      const isTiny = shownDecimals >= maxDecimals && value !== 0 && Math.abs(value) < minFixedMagnitude;
      return isTiny ? formatScientific(value) : formatFixed(value, shownDecimals);
    }
  }
}

/** `40 s`, `3 min 20 s`, `2 h 5 min`. */
export function formatDuration(seconds: number): string {
  const roundedSeconds = Math.max(1, Math.round(seconds));
  if (roundedSeconds < 60) return `${roundedSeconds} s`;
  if (roundedSeconds < 3600) return `${Math.floor(roundedSeconds / 60)} min ${roundedSeconds % 60} s`;
  return `${Math.floor(roundedSeconds / 3600)} h ${Math.floor((roundedSeconds % 3600) / 60)} min`;
}
