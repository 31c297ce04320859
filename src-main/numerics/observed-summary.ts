import { bindKernel } from './native.ts';

/** Statistics of the values that are not NaN. */
export interface ObservedSummary {
  readonly count: number;
  readonly mean: number;
  /** With divisor `count` − 1. */
  readonly sd: number;
  readonly min: number;
  readonly max: number;
}

const summaryKernel = bindKernel<[values: Float64Array, summary: Float64Array]>('summariseObservedValues');
const summary = new Float64Array(4);

/** Copies nothing, so it suits a loop over the series of a panel. */
export function summariseObservedValues(values: Float64Array): ObservedSummary {
  const count = summaryKernel(values, summary);
  return { count, mean: summary[0], sd: summary[1], min: summary[2], max: summary[3] };
}
