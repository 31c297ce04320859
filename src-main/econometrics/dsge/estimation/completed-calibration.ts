import { copyCalibration, readSlot, writeSlot, type Calibration } from '../model/calibration.ts';
import type { Model } from '../model/model.ts';
import { getFileValues } from './parameter-space.ts';

/** The simulation's calibration, with missing values taken from `estimated_params`, and the names of those values. */
export function completeCalibration({ simulation, estimation }: Model): {
  calibration: Calibration;
  filled: string[];
} {
  const calibration = copyCalibration(simulation.calibration);
  const values = getFileValues(estimation);
  const filled = estimation.estimated.flatMap(({ name, slot }, i) => {
    // At a stoch_simul that comes before any estimation, a shock without a declared variance has zero variance.
    const isFillable = slot.kind === 'parameter' || !simulation.location || simulation.followsEstimation;
    if (!isFillable || !Number.isNaN(readSlot(calibration, slot)) || Number.isNaN(values[i])) return [];
    writeSlot(calibration, slot, values[i]);
    return [name];
  });
  return { calibration, filled };
}
