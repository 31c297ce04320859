import { readModel, type Purpose } from '../../../src-main/econometrics/dsge/model/read-model.ts';
import { solveModel } from '../../../src-main/econometrics/dsge/solution/solve.ts';

export function solveSource(text: string, includes: Record<string, string> = {}, purpose: Purpose = 'solution') {
  const model = readModel({ name: 'm.mod', text, includes }, purpose);
  return { model, ...solveModel(model, model.simulation.calibration) };
}
