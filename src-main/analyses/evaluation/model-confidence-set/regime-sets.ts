/** The inputs and the result of the confidence set in each regime. */
import type { ConfidenceSet } from '../../../econometrics/evaluation/confidence-set/confidence-set.ts';
import type { Inference } from '../../../econometrics/evaluation/inference.ts';
import { getDefaultBlockLength } from '../../../econometrics/regression/bootstrap.ts';
import type { LossTable } from './inputs.ts';
import type { ConfidenceSetOptions } from './options.ts';
import type { ForecastRegime } from './regimes.ts';

export interface ConfidenceSetInputs {
  readonly options: ConfidenceSetOptions;
  readonly inference: Inference;
  readonly table: LossTable;
  /** The whole sample comes first. */
  readonly regimes: readonly ForecastRegime[];
}

export interface RegimeSet {
  readonly name: string;
  readonly rows: readonly number[];
  /** Undefined unless the block bootstrap is used. */
  readonly blockLength?: number;
  readonly meanLosses: readonly number[];
  /** Undefined if the regime has too few observations to test. */
  readonly set?: ConfidenceSet;
  readonly members: readonly number[];
  readonly otherBlocks: readonly { readonly blockLength: number; readonly members: readonly number[] }[];
}

export const sensitivityDraws = 1000;

export function getDependenceSettings(
  { options, table: { horizon }, inference }: ConfidenceSetInputs,
  count: number,
): { horizon: number; blockLength?: number } {
  if (inference === 'small-sample') return { horizon };
  return { horizon, blockLength: options.blockLength ?? Math.max(horizon, getDefaultBlockLength(count)) };
}
