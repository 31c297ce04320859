import type { Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import type { ShockSmoother } from '../../dynamics/shock-smoother.ts';
import { dropPeriods, type StateDistribution, type StateSpaceModel } from '../../state-space/model.ts';
import type { SampleVolatility } from '../estimation/shock-volatility.ts';
import type { Calibration } from '../model/calibration.ts';
import type { Model } from '../model/model.ts';
import { createObservedModel } from '../policy/observed-model.ts';
import type { PathCondition } from './forecast.ts';
import { smoothUnderConstraints } from './regime-filter.ts';
import { extendWithWedges, RegimeSolver } from './regime-solver.ts';

/** Variables and shocks are those of `extendWithWedges(model)`. */
export interface ForecastOrigin {
  readonly solver: RegimeSolver;
  readonly smoother: ShockSmoother;
  /** The reference regime, whose period 0 is horizon 1. */
  readonly future: StateSpaceModel;
  readonly state: StateDistribution;
  /** The number of periods of the sample in which the filter confirmed no sequence of regimes. */
  readonly unresolvedCount: number;
}

/** The number of periods ahead in which agents check the constraints. */
const lookAhead = 100;

/**
 * Estimates the state at the end of a sample, allowing for the constraints that were expected to bind in it.
 * @param conditions Those that will be imposed on the forecast.
 */
export function estimateForecastOrigin(
  model: Model,
  calibration: Calibration,
  { data, volatility }: { readonly data: Matrix; readonly volatility: SampleVolatility },
  conditions: readonly PathCondition[] = [],
): ForecastOrigin {
  const lastAnnounced = Math.max(1, ...conditions.filter(({ announced }) => announced).map(({ horizon }) => horizon));
  const solver = new RegimeSolver(model, calibration, {
    horizon: lookAhead + lastAnnounced,
    minHorizon: lastAnnounced,
    dividingModulus: model.estimation.dividingModulus,
    targets: conditions.map(({ variable }) => variable),
  });
  const observed = createObservedModel(extendWithWedges(model), calibration, data, volatility);
  const { smoother, unresolvedCount } = smoothUnderConstraints(solver, observed, data);
  const future = dropPeriods(observed.stateSpace, data.rows);
  return { solver, smoother, future, state: smoother.estimateLastState(), unresolvedCount };
}
