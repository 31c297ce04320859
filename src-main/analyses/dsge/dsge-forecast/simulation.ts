/** The forecast at one draw by simulation, which occasionally binding constraints and announced paths require. */
import type { Calibration } from '../../../econometrics/dsge/model/calibration.ts';
import { countEquilibria, type EquilibriumCount } from '../../../econometrics/dsge/occbin/equilibrium-check.ts';
import { estimateForecastOrigin } from '../../../econometrics/dsge/occbin/forecast-origin.ts';
import {
  ConstrainedForecaster,
  drawPathInputs,
  type ConstrainedPath,
} from '../../../econometrics/dsge/occbin/forecast.ts';
import { computeForecastMoments } from '../../../econometrics/dynamics/forecast.ts';
import type { ShockSmoother } from '../../../econometrics/dynamics/shock-smoother.ts';
import { getPeriodMatrices, selectQuantities } from '../../../econometrics/state-space/model.ts';
import { isExplosive } from '../../../econometrics/state-space/unit-roots.ts';
import { add, at, buildMatrix, dot, scaleMatrix, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import type { Random } from '../../../numerics/random/random.ts';
import type { ForecastDraw, SimulatedForecast } from '../../dynamics/forecast/inputs.ts';
import type { ForecastSetup } from './setup.ts';

export interface DsgeForecastDraw extends ForecastDraw {
  /** Of the baseline's and the scenario's simulated paths. */
  readonly equilibria?: readonly EquilibriumCount[];
  readonly unresolvedCount?: number;
}

/** Over all draws. A forecast of many variables and horizons has fewer, so that about `valueCount` numbers are stored. */
const pathLimits = { min: 400, max: 3000, valueCount: 4e6, minPairsPerDraw: 4 };

const averageMatrices = (matrices: readonly Matrix[]): Matrix =>
  scaleMatrix(
    matrices.reduce((total, matrix) => add(total, matrix)),
    1 / matrices.length,
  );

function countPairs({ variables, horizons, draws }: ForecastSetup): number {
  const affordable = Math.max(pathLimits.min, pathLimits.valueCount / (variables.length * horizons));
  return Math.max(pathLimits.minPairsPerDraw, Math.ceil(Math.min(pathLimits.max, affordable) / 2 / draws.count));
}

function summarisePaths(
  { variables, horizons }: ForecastSetup,
  simulated: readonly ConstrainedPath[],
): SimulatedForecast {
  const paths = simulated.map(({ levels }) =>
    buildMatrix(horizons, variables.length, (h, j) => at(levels, h, variables[j].variable)),
  );
  const means = averageMatrices(paths);
  const variances = averageMatrices(
    paths.map((path) => ({ ...path, data: path.data.map((value, i) => (value - means.data[i]) ** 2) })),
  );
  return { means, variances, paths, boundProbabilities: averageMatrices(simulated.map(({ atBound }) => atBound)) };
}

/** `draw` is undefined if the solution is explosive. The baseline and the scenario share their random numbers. */
export function simulateForecastDraw(
  setup: ForecastSetup,
  calibration: Calibration,
  random: Random,
  pairCount = countPairs(setup),
): { smoother: ShockSmoother; draw?: DsgeForecastDraw } {
  const { model, sample, scales, variables, horizons } = setup;
  const conditions = setup.conditions.map((condition) => ({
    ...condition,
    variable: variables[condition.variable].variable,
  }));
  const origin = estimateForecastOrigin(model, calibration, { data: sample.data, volatility: scales }, conditions);
  const { solver, smoother, future, state, unresolvedCount } = origin;
  if (isExplosive(future)) return { smoother };
  const inputs = drawPathInputs(future, state, { horizon: horizons, pairCount }, random);
  const simulate = (forecaster: ConstrainedForecaster): ConstrainedPath[] =>
    inputs.map((input) => forecaster.simulate(input));
  const free = solver.constraints.length > 0 ? simulate(new ConstrainedForecaster(solver, future)) : undefined;
  const baseline = free
    ? summarisePaths(setup, free)
    : computeForecastMoments(selectQuantities(future, variables), state, horizons);
  const draw = { baseline, equilibria: [countEquilibria(free ?? [])], unresolvedCount };
  if (conditions.length === 0) return { smoother, draw };
  const held = simulate(new ConstrainedForecaster(solver, future, conditions));
  const shocks = averageMatrices(held.map((path) => path.shocks));
  const standardisedShocks = buildMatrix(horizons, shocks.columns, (h, j) => {
    const variance = at(getPeriodMatrices(future, h).shockCovariance, j, j);
    return variance > 0 ? at(shocks, h, j) / Math.sqrt(variance) : 0;
  });
  const chiSquare = dot(standardisedShocks.data, standardisedShocks.data);
  const scenario = { ...summarisePaths(setup, held), shocks, standardisedShocks, chiSquare };
  return { smoother, draw: { ...draw, scenario, equilibria: [...draw.equilibria, countEquilibria(held)] } };
}
