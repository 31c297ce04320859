/** Which method, calibration, horizon and shocks a model file asks to simulate. */
import { warnIf } from '../../../contract/conditional-warnings.ts';
import { AnalysisError } from '../../../contract/errors.ts';
import type { Warning } from '../../../contract/result.ts';
import { row, sliceColumns, sliceRows, zeros, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { createUnsupportedFeatureError } from '../language/syntax.ts';
import type { Calibration } from '../model/calibration.ts';
import type { Model } from '../model/model.ts';
import type { ShockRange } from '../model/path-settings.ts';
import { findLastShockPeriod, listExogenous, listShockRanges, writeShockRange } from '../model/shock-paths.ts';
import { calibrateSimulation } from '../optimal-policy/simple-rule.ts';
import { solveModel } from '../solution/solve.ts';

export type SimulationMethod = 'perturbation' | 'perfect-foresight' | 'occbin';

export interface ExperimentRequest {
  readonly method?: SimulationMethod;
  readonly order?: number;
  readonly periods?: number;
  /** They replace the file's. */
  readonly shocks?: readonly ShockRange[];
}

export interface Experiment extends ExperimentRequest {
  readonly method: SimulationMethod;
  /** Whether the request named neither a method nor an order. */
  readonly isDefaultMethod: boolean;
  readonly periods: number;
  readonly calibration: Calibration;
}

const defaultPeriods = { perturbation: 40, 'perfect-foresight': 200, occbin: 100 };
/** Without a horizon from the file or the request, a perfect-foresight path has this long to converge after its last shock. */
const convergencePeriods = 100;

const hasBoundaryBlocks = ({ paths }: Model): boolean =>
  paths.steps.some(({ kind }) => kind === 'histval' || kind === 'endval');

/** The file's first solver command; without one, the method that its blocks and constraints call for. */
export function chooseMethod(model: Model, { method, order, shocks }: ExperimentRequest = {}): SimulationMethod {
  const { paths, simulation, compiled, equations } = model;
  if (method) return method;
  if (order !== undefined && (order > 1 || !paths.solver)) return 'perturbation';
  if (paths.solver) return paths.solver.method;
  if (compiled.regimes?.constraints.some(({ kind }) => kind === 'declared')) return 'occbin';
  const hasDeterministicPaths = shocks === undefined && listShockRanges(paths.steps, 'shocks').length > 0;
  const hasComplementarity = equations.some(({ tags }) => tags.some(({ name }) => name === 'mcp'));
  if (hasDeterministicPaths || (!simulation.location && (hasComplementarity || hasBoundaryBlocks(model))))
    return 'perfect-foresight';
  return compiled.regimes && simulation.order === 1 ? 'occbin' : 'perturbation';
}

/** Surprises, or else the deterministic paths, which a method without foresight also takes as surprises. */
function listSurprises({ paths }: Model): { ranges: ShockRange[]; areLevels: boolean } {
  const surprises = listShockRanges(paths.steps, 'surprises');
  return surprises.length > 0
    ? { ranges: surprises, areLevels: false }
    : { ranges: listShockRanges(paths.steps, 'shocks'), areLevels: true };
}

/** @throws {AnalysisError} If an error in the file precedes the solver command that the experiment depends on. */
export function planExperiment(model: Model, request: ExperimentRequest = {}): Experiment {
  const { paths } = model;
  const method = chooseMethod(model, request);
  if (paths.failure && !(method === 'perturbation' && request.shocks)) throw paths.failure;
  const { planner } = model.compiled;
  if (planner?.regime === 'discretion' && method !== 'perturbation')
    throw createUnsupportedFeatureError(
      planner.location,
      `discretionary policy with method="${method}"`,
      'Use the method "perturbation", or ramsey_model.',
    );
  const isForeseen = method === 'perfect-foresight';
  const lastShockPeriod = findLastShockPeriod(
    request.shocks ?? (isForeseen ? listShockRanges(paths.steps, 'shocks') : listSurprises(model).ranges),
  );
  const filePeriods = method === 'perturbation' ? undefined : paths.periods[method];
  const periods = isForeseen
    ? (filePeriods ?? Math.max(defaultPeriods[method], lastShockPeriod + convergencePeriods))
    : Math.max(filePeriods ?? defaultPeriods[method], lastShockPeriod);
  const calibration =
    (method === 'perturbation' ? undefined : paths.solver?.calibration) ?? calibrateSimulation(model).calibration;
  return {
    ...request,
    method,
    isDefaultMethod: !request.method && !request.order,
    periods: request.periods ?? periods,
    calibration,
  };
}

/**
 * The shocks of a method without foresight, as deviations from their steady state.
 * @throws {AnalysisError} If a `varexo_det` has a path, or a requested path is longer than the simulation.
 */
export function buildSurprises(
  model: Model,
  { calibration, periods, shocks, method }: Experiment,
): { surprises: Matrix; warnings: Warning[] } {
  const { ranges, areLevels } = shocks ? { ranges: shocks, areLevels: false } : listSurprises(model);
  const deterministic = ranges.find(({ target }) => target.kind === 'parameter');
  if (deterministic)
    throw new AnalysisError({
      code: 'bad-shocks',
      message: `The path of the varexo_det "${deterministic.name}" is known in advance, but method="${method}" has only surprises.`,
      remedy: 'Use the method "perfect-foresight".',
      place: { option: 'method' },
    });
  const lastPeriod = shocks ? 0 : findLastShockPeriod(ranges);
  const means = Float64Array.from(model.shocks, (_, j) => calibration.approximation?.shocks.get(j) ?? 0);
  const values = zeros(Math.max(periods, lastPeriod), listExogenous(model).length);
  if (areLevels) for (let t = 0; t < values.rows; t++) row(values, t).set(means);
  let steadyState: Float64Array | undefined;
  const point = {
    parameters: calibration.parameters,
    shocks: means,
    // Few values use a variable, so the model is solved only on demand.
    get variables(): Float64Array {
      return (steadyState ??= solveModel(model, calibration).steadyState);
    },
  };
  for (const range of ranges) writeShockRange(model, range, point, values);
  const surprises = sliceColumns(sliceRows(values, 0, periods), 0, means.length);
  if (areLevels) surprises.data.forEach((level, cell) => (surprises.data[cell] = level - means[cell % means.length]));
  return {
    surprises,
    warnings: [
      ...warnIf(
        lastPeriod > periods,
        'shocks-beyond-horizon',
        `The file's shocks run to period ${lastPeriod}. Those after periods=${periods} are surprises, and do not affect this path.`,
      ),
      ...warnIf(
        hasBoundaryBlocks(model),
        'starts-at-steady-state',
        `With method="${method}" the path starts at the steady state. The file's histval and endval apply only to perfect foresight.`,
      ),
    ],
  };
}
