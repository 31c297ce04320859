import { chooseDecimals } from './numbers.ts';

const sampleSize = 400;

/** As many decimals as the file gave, unless that is more than a reader can use. */
export function inferDisplayDecimals(values: Float64Array): number {
  const step = Math.ceil(values.length / sampleSize);
  const sample = Array.from({ length: Math.floor(values.length / step) }, (_, i) => values[i * step]);
  const finite = sample.filter(Number.isFinite);
  const maxDecimals = chooseDecimals(finite) + 3;
  let decimals = 0;
  while (decimals < maxDecimals && finite.some((value) => Number(value.toFixed(decimals)) !== value)) decimals++;
  return decimals;
}
