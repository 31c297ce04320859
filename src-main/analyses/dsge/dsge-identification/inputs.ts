import type { Frame } from '../../../contract/data.ts';
import type { CheckedParameter } from '../../../econometrics/dsge/estimation/identification.ts';
import { buildCalibration, getFileValues } from '../../../econometrics/dsge/estimation/parameter-space.ts';
import type { Calibration } from '../../../econometrics/dsge/model/calibration.ts';
import type { Model } from '../../../econometrics/dsge/model/model.ts';
import { mean, range } from '../../../numerics/statistics.ts';
import { findColumn } from '../../../series/frame.ts';

export const evaluationPointLabels = { file: "The file's values", 'prior-mean': 'The prior means' } as const;

/** Those in `estimated_params`; without that block, every parameter that has a value and the size of every shock. */
export function listCheckedParameters({
  estimation: { estimated, calibration },
  parameters,
  shocks,
}: Model): readonly CheckedParameter[] {
  if (estimated.length > 0) return estimated;
  const valued = range(0, parameters.length - 1).filter((index) => Number.isFinite(calibration.parameters[index]));
  const sized = range(0, shocks.length - 1).filter((index) => calibration.shocks.variances.get(index));
  return [
    ...sized.map((index): CheckedParameter => ({
      name: `stderr ${shocks[index].name}`,
      slot: { kind: 'stderr', of: 'shocks', index },
    })),
    ...valued.map((index): CheckedParameter => ({ name: parameters[index].name, slot: { kind: 'parameter', index } })),
  ];
}

export function selectCalibration(
  { estimation }: Model,
  at: keyof typeof evaluationPointLabels,
  draws?: Frame,
): { calibration: Calibration; label: string } {
  const values = getFileValues(estimation).map((value, i) => {
    const { name, prior } = estimation.estimated[i];
    return draws ? mean(findColumn(draws, name).values) : at === 'prior-mean' ? (prior?.mean ?? value) : value;
  });
  const hasPriors = estimation.estimated.some(({ prior }) => prior);
  const label = draws ? 'the mean of the draws' : evaluationPointLabels[hasPriors ? at : 'file'].toLowerCase();
  return { calibration: buildCalibration(estimation, values), label };
}
