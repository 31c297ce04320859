/** Rejects a first-order result whose path switches the branch of a `max`, `min`, `abs`, `sign` or comparison. */
import { AnalysisError } from '../../../contract/errors.ts';
import type { Warning } from '../../../contract/result.ts';
import { normalCdf } from '../../../numerics/distributions/distributions.ts';
import { at, buildMatrix, sliceColumns, zeros, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { range } from '../../../numerics/statistics.ts';
import { computeConditionalForecast, type Condition } from '../../dynamics/conditional-forecast.ts';
import { computeForecastMoments } from '../../dynamics/forecast.ts';
import { QuantityHistory } from '../../dynamics/history.ts';
import { ShockSmoother } from '../../dynamics/shock-smoother.ts';
import { simulatePath } from '../../dynamics/simulation.ts';
import { dropPeriods, selectVariables } from '../../state-space/model.ts';
import { buildCalibration } from '../estimation/parameter-space.ts';
import type { SampleVolatility } from '../estimation/shock-volatility.ts';
import type { Calibration } from '../model/calibration.ts';
import { getBranch, type Kink } from '../model/kinks.ts';
import type { Model } from '../model/model.ts';
import { computeDsgeImpulseResponses, convertToStateSpace, solveModel } from '../solution/solve.ts';
import { createObservedModel } from './observed-model.ts';

/** The parameter draws of a result: calibrations, or vectors of values of the estimated parameters. */
type Draws = { readonly count: number; calibration(index: number): Calibration } | readonly Float64Array[];

/** The moments of the kinks' switching variables: a row for each period and a column for each kink. */
interface Path {
  readonly means: Matrix;
  readonly variances?: Matrix;
  /** Completes "The kink … is crossed …". */
  describeRow(row: number): string;
}

/** Which kinks are checked: all; all but the constraints, where a method respects them; or all but `occbin_constraints`. */
type KinkSelection = 'all' | 'unconstrained' | 'undeclared';

function isSelected({ operation, constraint }: Kink, selection: KinkSelection): boolean {
  if (selection === 'all') return true;
  return constraint === undefined && (selection === 'undeclared' || !isBound(operation));
}

const isBound = (operation: string): boolean => operation === 'max' || operation === 'min';

/** The tail beyond the outermost band of a fan, which covers 90%. */
const maxCrossingProbability = 0.05;
const maxDrawCount = 100;
/** A switching variable within this of zero is at the kink, where both branches agree. */
const tolerance = 1e-9;

function computeCrossingProbability({ operation }: Kink, steadyValue: number, mean: number, variance: number): number {
  const steadyBranch = getBranch(operation, steadyValue);
  const sd = Math.sqrt(variance);
  const computeTail = (side: number): number =>
    sd > tolerance ? normalCdf((side * mean - tolerance) / sd) : Number(side * mean > tolerance);
  return [-1, 1].reduce(
    (total, side) => total + (getBranch(operation, side) === steadyBranch ? 0 : computeTail(side)),
    0,
  );
}

/**
 * Averages the probability of each crossing over evenly spaced draws.
 * @param computePaths Is given the model with its switching variables, and their indices.
 */
function requireNoCrossing(
  model: Model,
  draws: Draws,
  selection: KinkSelection,
  computePaths: (
    extended: Model,
    calibration: Calibration,
    variables: number[],
  ) => { steadyState: Float64Array; paths: Path[] },
): void {
  if (!model.compiled.switching) return;
  const { equations } = model.compiled.switching;
  const kinks = model.compiled.switching.kinks.filter((kink) => isSelected(kink, selection));
  if (kinks.length === 0) return;
  const variables = kinks.map(({ variable }) => variable);
  const availableDrawCount = 'count' in draws ? draws.count : draws.length;
  const drawCount = Math.min(availableDrawCount, maxDrawCount);
  const totals: { path: Path; probabilities: Matrix }[] = [];
  for (let draw = 0; draw < drawCount; draw++) {
    const drawIndex = Math.floor((draw * availableDrawCount) / drawCount);
    const calibration =
      'count' in draws ? draws.calibration(drawIndex) : buildCalibration(model.estimation, draws[drawIndex]);
    const { steadyState, paths } = computePaths({ ...model, compiled: equations }, calibration, variables);
    paths.forEach((path, index) => {
      const { means, variances } = path;
      const { data } = (totals[index] ??= { path, probabilities: zeros(means.rows, kinks.length) }).probabilities;
      means.data.forEach((mean, cell) => {
        const kink = kinks[cell % kinks.length];
        const variance = variances?.data[cell] ?? 0;
        data[cell] += computeCrossingProbability(kink, steadyState[kink.variable], mean, variance) / drawCount;
      });
    });
  }
  for (const { path, probabilities } of totals) {
    const cell = probabilities.data.findIndex((probability) => probability > maxCrossingProbability);
    if (cell < 0) continue;
    const { operation, location, constraint } = kinks[cell % kinks.length];
    const percent = Math.round(100 * probabilities.data[cell]);
    throw new AnalysisError({
      code: 'kink-crossed',
      message:
        `The ${constraint ? `constraint "${constraint}"` : `kink of "${operation}"`} in line ${location.line} is crossed ${path.describeRow(Math.floor(cell / kinks.length))}` +
        `${percent < 100 ? `, with probability ${percent}%` : ''}. A first-order solution keeps the steady state's branch, so it would ignore the kink.`,
      remedy:
        constraint || isBound(operation)
          ? 'dsge-simulate with the method "occbin", dsge-forecast and the dsge forecasting model respect it. Otherwise use a sample, horizon or shock size that stays on one side of it.'
          : `To get the linear result, remove "${operation}" from the equation. Otherwise use a sample, horizon or shock size that stays on one side of it.`,
      place: location,
    });
  }
}

/** @throws {AnalysisError} If an impulse response of one standard deviation crosses a kink. */
export function requireResponsesAvoidKinks(model: Model, draws: Draws, periods: number): void {
  requireNoCrossing(model, draws, 'undeclared', (extended, calibration, variables) => {
    const solution = solveModel(extended, calibration);
    const { steadyState, shockCovariance } = solution;
    const responses = computeDsgeImpulseResponses(solution, periods);
    const paths = range(0, model.shocks.length - 1).map((shock): Path => {
      const scale = Number(at(shockCovariance, shock, shock) > 0);
      return {
        means: buildMatrix(
          periods,
          variables.length,
          (t, k) => steadyState[variables[k]] + scale * at(responses[t], variables[k], shock),
        ),
        describeRow: (row) => `in period ${row + 1} of the response to ${model.shocks[shock].name}`,
      };
    });
    return { steadyState, paths };
  });
}

/** @throws {AnalysisError} If the first-order path after these shocks, from the steady state, crosses a kink. */
export function requireSimulationAvoidsKinks(
  model: Model,
  calibration: Calibration,
  shocks: Matrix,
  selection: KinkSelection,
): void {
  requireNoCrossing(model, { count: 1, calibration: () => calibration }, selection, (extended, _, variables) => {
    const solution = solveModel(extended, calibration);
    const means = simulatePath(selectVariables(convertToStateSpace(solution), variables), shocks);
    return {
      steadyState: solution.steadyState,
      paths: [{ means, describeRow: (row) => `in period ${row + 1} of the simulation` }],
    };
  });
}

/**
 * @param conditions Their `variable` indexes the model's variables.
 * @throws {AnalysisError} If the smoothed history, or the 90% band of the forecast or the scenario, crosses a kink.
 */
export function requirePathsAvoidKinks(
  fit: {
    readonly model: Model;
    readonly sample: { readonly data: Matrix; readonly firstObservation: number };
    readonly scales?: SampleVolatility;
    readonly draws: Draws;
  },
  horizon = 0,
  conditions: readonly Condition[] = [],
  selection: KinkSelection = 'all',
): void {
  const { data, firstObservation } = fit.sample;
  const { scales = { firstObservation } } = fit;
  requireNoCrossing(fit.model, fit.draws, selection, (extended, calibration, variables) => {
    const smoother = new ShockSmoother(createObservedModel(extended, calibration, data, scales), data);
    const { stateSpace } = smoother.model;
    const steadyState = stateSpace.intercept.subarray(stateSpace.system.columns);
    const history = new QuantityHistory(
      smoother,
      variables.map((variable) => ({ variable })),
    );
    const paths: Path[] = [
      { means: history.computeLevels(), describeRow: (row) => `by the data, in period ${row + 1} of the sample` },
    ];
    if (horizon === 0) return { steadyState, paths };
    const [future, state] = [dropPeriods(stateSpace, data.rows), smoother.estimateLastState()];
    const forecast = computeForecastMoments(selectVariables(future, variables), state, horizon);
    paths.push({ ...forecast, describeRow: (row) => `by the forecast at horizon ${row + 1}` });
    if (conditions.length === 0) return { steadyState, paths };
    const scenario = computeConditionalForecast(
      selectVariables(future, [...variables, ...conditions.map(({ variable }) => variable)]),
      state,
      horizon,
      conditions.map((condition, index) => ({ ...condition, variable: variables.length + index })),
    );
    const [means, variances] = [scenario.means, scenario.variances].map((matrix) =>
      sliceColumns(matrix, 0, variables.length),
    );
    paths.push({ means, variances, describeRow: (row) => `by the scenario at horizon ${row + 1}` });
    return { steadyState, paths };
  });
}

/** For an analysis of data that uses the reference regime alone. */
export function listIgnoredConstraintWarnings({ compiled: { regimes } }: Model): Warning[] {
  if (!regimes) return [];
  const names = regimes.constraints.slice(0, 5).map(({ name }) => `"${name}"`);
  const message = `This result is at first order, and ignores the occasionally binding constraints (${names.join(', ')}): shocks account for any period at a bound. dsge-forecast, scenario and dsge-simulate respect them.`;
  return [{ code: 'constraints-ignored', message }];
}

/** The error of `requirePathsAvoidKinks` as a warning, for an estimation that keeps its draws and omits its forecasts. */
export function getKinkWarnings(fit: Parameters<typeof requirePathsAvoidKinks>[0], horizon: number): Warning[] {
  try {
    requirePathsAvoidKinks(fit, horizon);
    return [];
  } catch (error) {
    if (!(error instanceof AnalysisError) || error.code !== 'kink-crossed') throw error;
    return [{ code: error.code, message: `No forecasts are given. ${error.message}` }];
  }
}
