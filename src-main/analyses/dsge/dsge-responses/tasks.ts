import type { Calibration } from '../../../econometrics/dsge/model/calibration.ts';
import type { Model } from '../../../econometrics/dsge/model/model.ts';
import {
  convertToStateSpace,
  computeDsgeImpulseResponses,
  solveModel,
} from '../../../econometrics/dsge/solution/solve.ts';
import { computeFilteredMoments, type MomentFilter } from '../../../econometrics/dynamics/filtered-moments.ts';
import { computeVarianceShares } from '../../../econometrics/dynamics/impulse-response.ts';
import { computeMoments } from '../../../econometrics/dynamics/moments.ts';
import { selectVariables } from '../../../econometrics/state-space/model.ts';
import { at, buildMatrix, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { maxAbsoluteValue } from '../../../numerics/linear-algebra/vectors.ts';
import { sum } from '../../../numerics/statistics.ts';
import type { ResponseDraw } from '../../dynamics/response/inputs.ts';
import { defineDrawJob, type ParameterDraws } from '../parameter-draws.ts';
import type { ReportedQuantity, ShockGroup } from '../variables-and-shocks.ts';

export interface ResponseSetup {
  readonly model: Model;
  readonly draws: ParameterDraws;
  readonly variables: readonly ReportedQuantity[];
  /** The shocks that have a variance. */
  readonly shocks: readonly number[];
  readonly groups: readonly ShockGroup[];
  readonly periods: number;
  readonly horizons: readonly number[];
  readonly lags: number;
  readonly momentFilter?: MomentFilter;
}

function computeResponseDraw(setup: ResponseSetup, calibration: Calibration): ResponseDraw {
  const { model, shocks, groups, periods, horizons, lags, momentFilter } = setup;
  const variables = setup.variables.map(({ variable }) => variable);
  const solution = solveModel(model, calibration);
  const responses = computeDsgeImpulseResponses(solution, periods);
  const rounding = 1e-12 * maxAbsoluteValue(responses[0].data);
  const zeroRoundingError = (value: number): number => (Math.abs(value) < rounding ? 0 : value);
  const sumByGroup = (shares: Matrix): Matrix =>
    buildMatrix(shares.rows, groups.length, (i, g) => sum(groups[g].shocks.map((shock) => at(shares, i, shock))));
  const stateSpace = selectVariables(convertToStateSpace(solution), variables);
  const moments = momentFilter
    ? computeFilteredMoments(stateSpace, lags, momentFilter)
    : computeMoments(stateSpace, lags);
  return {
    ...moments,
    shares: sumByGroup(moments.shares),
    sharesByHorizon: computeVarianceShares(stateSpace, horizons).map(sumByGroup),
    responses: shocks.map((shock) =>
      buildMatrix(periods, variables.length, (t, j) => zeroRoundingError(at(responses[t], variables[j], shock))),
    ),
  };
}

export const responseJob = defineDrawJob<ResponseSetup, ResponseDraw>(
  'responses',
  ({ draws }) => draws,
  (setup, calibration) => ({ kept: [computeResponseDraw(setup, calibration)] }),
);
