/** The forecasts of a DSGE model that has occasionally binding constraints, or whose scenario is announced. */
import type { Warning } from '../../contract/result.ts';
import type { SampleVolatility } from '../../econometrics/dsge/estimation/shock-volatility.ts';
import type { Calibration } from '../../econometrics/dsge/model/calibration.ts';
import type { Model } from '../../econometrics/dsge/model/model.ts';
import {
  checkEquilibria,
  countEquilibria,
  listUnresolvedWarnings,
} from '../../econometrics/dsge/occbin/equilibrium-check.ts';
import { estimateForecastOrigin } from '../../econometrics/dsge/occbin/forecast-origin.ts';
import {
  ConstrainedForecaster,
  drawPathInputs,
  type ConstrainedPath,
  type PathCondition,
} from '../../econometrics/dsge/occbin/forecast.ts';
import type { SimulatedPath } from '../../econometrics/dynamics/scenario/path-model.ts';
import { simulatePath } from '../../econometrics/dynamics/simulation.ts';
import { smoothBoundedSample } from '../../econometrics/forecasting/bounded-sample.ts';
import { scaleShocks, selectVariables, type StateSpaceModel } from '../../econometrics/state-space/model.ts';
import { addMeasurementErrors } from '../../econometrics/state-space/observed-model.ts';
import { at, buildMatrix, sliceColumns, type Matrix } from '../../numerics/linear-algebra/matrix.ts';
import type { Random } from '../../numerics/random/random.ts';
import { mean, range } from '../../numerics/statistics.ts';
import type { AnnouncedCell, AnnouncedSystem, FittedModel } from '../definition.ts';
import type { TargetMapping } from './target-mapping.ts';

export interface ConstrainedProblem {
  readonly model: Model;
  readonly data: Matrix;
  readonly volatility: SampleVolatility;
  readonly calibrations: readonly Calibration[];
  readonly mappings: readonly TargetMapping[];
  readonly horizons: readonly number[];
  convertToTargets(model: StateSpaceModel): StateSpaceModel;
}

interface ConstrainedSystem extends AnnouncedSystem {
  readonly constraintNames: readonly string[];
  readonly unresolvedCount: number;
  simulate(
    initialState: Float64Array,
    shocks: Matrix,
    values?: readonly number[],
  ): SimulatedPath & Pick<ConstrainedPath, 'atBound'>;
}

/** Each parameter draw costs a pass of the piecewise-linear filter. */
export const maxConstrainedDraws = 40;
const minPathCount = 2000;
/** The probability of being at a bound is reported up to this horizon. */
const maxReportedHorizon = 20;

/** The targets are those of the linear model, plus the effect of constraints and announcements on their observed variables. */
export function createConstrainedSystem(
  problem: Omit<ConstrainedProblem, 'calibrations'>,
  calibration: Calibration,
  cells: readonly AnnouncedCell[] = [],
): ConstrainedSystem {
  const { model, data, volatility, mappings } = problem;
  const conditions = cells.map(({ variable, step, shock }): PathCondition => ({
    variable: model.observed[mappings[variable].index],
    horizon: step + 1,
    value: NaN,
    shock,
    announced: true,
  }));
  const { solver, smoother, future, state, unresolvedCount } = estimateForecastOrigin(
    model,
    calibration,
    problem,
    conditions,
  );
  const observed = selectVariables(future, model.observed);
  const measured = addMeasurementErrors(observed, smoother.model.errorCovariance);
  const scales = volatility.scales?.subarray(data.rows) ?? [];
  const linear = problem.convertToTargets(
    scaleShocks(
      measured,
      buildMatrix(scales.length, measured.impact.columns, (h) => scales[h]),
    ),
  );
  const forecaster = new ConstrainedForecaster(solver, future, conditions);
  const simulate: ConstrainedSystem['simulate'] = (initialState, allShocks, values = []) => {
    const shocks = sliceColumns(allShocks, 0, future.impact.columns);
    const variables = simulatePath(linear, allShocks, initialState);
    const unconstrained = simulatePath(observed, shocks, initialState);
    const observedValues = cells.map(({ variable, step }, k) => {
      const { index, scale } = mappings[variable];
      return at(unconstrained, step, index) + (values[k] - at(variables, step, variable)) / scale;
    });
    const { levels, ...path } = forecaster.simulate({ state: initialState, shocks }, observedValues);
    for (let h = 0; h < variables.rows; h++)
      mappings.forEach(({ index, scale }, i) => {
        variables.data[h * variables.columns + i] +=
          scale * (at(levels, h, model.observed[index]) - at(unconstrained, h, index));
      });
    return { ...path, variables };
  };
  const constraintNames = solver.constraints.map(({ name }) => name);
  return { model: linear, state, simulate, constraintNames, unresolvedCount };
}

/** @throws {AnalysisError} If too many paths have no equilibrium. */
export function forecastUnderConstraints(
  problem: ConstrainedProblem,
  random: Random,
): FittedModel & { readonly warnings: readonly Warning[] } {
  const { data, calibrations, mappings, horizons } = problem;
  const horizon = Math.max(...horizons);
  const systems = calibrations.map((calibration) => createConstrainedSystem(problem, calibration));
  const pairCount = Math.ceil(minPathCount / 2 / systems.length);
  const simulations = systems.flatMap((system) =>
    drawPathInputs(system.model, system.state, { horizon, pairCount }, random).map(({ state, shocks }) =>
      system.simulate(state, shocks),
    ),
  );
  const probabilities = systems[0].constraintNames.flatMap((name, c) =>
    horizons
      .filter((h) => h <= maxReportedHorizon)
      .map((h) => [
        `Probability that ${name} binds at horizon ${h}`,
        mean(simulations.map(({ atBound }) => at(atBound, h - 1, c))),
      ]),
  );
  return {
    predictions: mappings.map((_, i) =>
      horizons.map((h) => {
        const values = Float64Array.from(simulations, ({ variables }) => at(variables, h - 1, i));
        return { point: mean(values), distribution: smoothBoundedSample(values) };
      }),
    ),
    drawCount: systems.length,
    toStateSpace: (draw) => systems[draw],
    toAnnouncedStateSpace: (draw, cells) => createConstrainedSystem(problem, calibrations[draw], cells),
    hasBoundedPaths: true,
    simulatePaths(pathCount, pathRandom) {
      const order = pathRandom.shuffled(range(0, simulations.length - 1));
      return mappings.map((_, i) =>
        buildMatrix(pathCount, horizon, (path, h) => at(simulations[order[path % order.length]].variables, h, i)),
      );
    },
    choices: Object.fromEntries(probabilities),
    warnings: [
      ...checkEquilibria([countEquilibria(simulations)]),
      ...listUnresolvedWarnings(mean(systems.map(({ unresolvedCount }) => unresolvedCount)), data.rows),
    ],
  };
}
