/** Optimal simple rules: the coefficients, within their bounds, that minimise a loss. */
import { AnalysisError } from '../../../contract/errors.ts';
import { solveLinearSystem } from '../../../numerics/linear-algebra/linear-system.ts';
import { at, columnMatrix, sandwich, sliceRows } from '../../../numerics/linear-algebra/matrix.ts';
import { addScaledVector } from '../../../numerics/linear-algebra/vectors.ts';
import { computeNegativeHessian, maximise, type Objective } from '../../../numerics/optimization/maximise.ts';
import { sum } from '../../../numerics/statistics.ts';
import { completeCalibration } from '../estimation/completed-calibration.ts';
import { copyCalibration, type Calibration } from '../model/calibration.ts';
import type { Model } from '../model/model.ts';
import { selectSystem } from '../perturbation/decision-rules.ts';
import { solvePerturbation } from '../perturbation/solve.ts';
import { removeUnitRoots } from '../perturbation/stationary-system.ts';
import type { RuleParameter } from './statements.ts';

export interface OptimalRule {
  readonly parameters: readonly (RuleParameter & {
    readonly start: number;
    readonly value: number;
    /** `unbounded` if the loss keeps falling as the coefficient grows without limit. */
    readonly status: 'interior' | 'at-bound' | 'unbounded';
  })[];
  readonly calibration: Calibration;
  readonly initialLoss: number;
  readonly loss: number;
  readonly converged: boolean;
}

/** A coefficient without a bound is searched up to this multiple of its scale, and counts as unbounded above a tenth of it. */
const searchRange = 1e4;
const newtonSteps = 4;

/** Maps the real line onto the bounds, smoothly and so that they can be reached. The scale is logarithmic far from zero. */
function createCoordinate(
  { lower, upper }: RuleParameter,
  start: number,
): { scale: number; start: number; getValue(free: number): number } {
  const scale = Math.max(Math.abs(start), 0.5);
  const [from, to] = [
    Number.isFinite(lower) ? lower : Math.min(0, upper) - searchRange * scale,
    Number.isFinite(upper) ? upper : Math.max(0, lower) + searchRange * scale,
  ].map((bound) => Math.asinh(bound / scale));
  const [centre, radius] = [(from + to) / 2, (to - from) / 2];
  const period = Math.max(radius, 1);
  // The gradient is zero at a bound, so the search starts just inside it.
  const position = Math.max(-0.9999, Math.min(0.9999, (Math.asinh(start / scale) - centre) / radius));
  return {
    scale,
    start: period * Math.asin(position),
    getValue: (free) => Math.max(lower, Math.min(upper, scale * Math.sinh(centre + radius * Math.sin(free / period)))),
  };
}

/** Newton steps with central differences, which are more precise than the forward differences of `maximise`. */
function refineMaximum(objective: Objective, start: Float64Array): Float64Array {
  let point = start;
  for (let iteration = 0; iteration < newtonSteps; iteration++) {
    const origin = point;
    const gradient = origin.map(
      (x, i) => (objective(origin.with(i, x + 1e-5)) - objective(origin.with(i, x - 1e-5))) / 2e-5,
    );
    const curvature = computeNegativeHessian(
      objective,
      origin,
      origin.map(() => 1e-3),
    );
    const step = solveLinearSystem(curvature, columnMatrix(gradient));
    const trial = step && addScaledVector(origin, step.data, 1);
    if (!trial || !(objective(trial) >= objective(origin) - 1e-13)) break;
    point = trial;
  }
  return point;
}

/**
 * Searches from the coefficients in `calibration`. Coefficients without a unique stable solution are excluded.
 * @param computeLoss Its value at the start must be of the size of its variation.
 * @throws {AnalysisError} If the model cannot be solved at the start, or the loss is not finite there.
 */
export function optimiseRule(
  model: Model,
  calibration: Calibration,
  parameters: readonly RuleParameter[],
  computeLoss: (calibration: Calibration) => number,
): OptimalRule {
  const starts = parameters.map(({ index }) => calibration.parameters[index]);
  const coordinates = parameters.map((parameter, i) => createCoordinate(parameter, starts[i]));
  const buildCalibration = (point: Float64Array): Calibration => {
    const trial = copyCalibration(calibration);
    parameters.forEach(({ index }, i) => (trial.parameters[index] = coordinates[i].getValue(point[i])));
    return trial;
  };
  const start = Float64Array.from(coordinates, (coordinate) => coordinate.start);
  const startLoss = computeLoss(buildCalibration(start));
  if (!Number.isFinite(startLoss))
    throw new AnalysisError({
      code: 'infinite-loss',
      message: `The loss is not finite at the rule's initial coefficients (${starts.join(', ')}): a variable in it has a unit root.`,
      remedy: 'Put the weight on a stationary variable, such as a growth rate.',
      place: model.policy.osr?.location ?? { file: model.file },
    });
  const tryLoss = (trial: Calibration): number => {
    try {
      return computeLoss(trial);
    } catch (error) {
      if (error instanceof AnalysisError) return NaN;
      throw error;
    }
  };
  const objective: Objective = (point) => {
    const loss = tryLoss(buildCalibration(point));
    return Number.isFinite(loss) ? -loss / (Math.abs(startLoss) || 1) : -Infinity;
  };
  const { point, converged } = maximise(objective, start, { tolerance: 1e-10, maxIterations: 500 });
  const optimum = buildCalibration(refineMaximum(objective, point));
  return {
    parameters: parameters.map((parameter, i) => {
      const [value, { scale }] = [optimum.parameters[parameter.index], coordinates[i]];
      const isAtBound = [parameter.lower, parameter.upper].some((bound) => Math.abs(value - bound) <= 1e-6 * scale);
      const isUnbounded =
        Math.abs(value) > (searchRange / 10) * scale && !Number.isFinite(value > 0 ? parameter.upper : parameter.lower);
      return {
        ...parameter,
        start: starts[i],
        value,
        status: isAtBound ? 'at-bound' : isUnbounded ? 'unbounded' : 'interior',
      };
    }),
    calibration: optimum,
    initialLoss: tryLoss(calibration),
    loss: computeLoss(optimum),
    converged,
  };
}

/** The sum of the first-order variances and covariances with the file's `optim_weights`; Infinity with a unit root. */
function computeWeightedVariance(model: Model, calibration: Calibration): number {
  const weights = model.policy.weights.filter(({ weight }) => weight !== 0);
  const variables = [...new Set(weights.flatMap(({ first, second }) => [first, second]))];
  const system = removeUnitRoots(selectSystem(solvePerturbation(model, calibration, 1), variables));
  if (system.isStationary.includes(false)) return Infinity;
  const covariance = sandwich(sliceRows(system.linear, system.stateCount), system.covariance);
  return sum(
    weights.map(
      ({ first, second, weight }) => weight * at(covariance, variables.indexOf(first), variables.indexOf(second)),
    ),
  );
}

/** The result of the file's `osr` command, if it has one. */
export function solveFileRule(model: Model): OptimalRule | undefined {
  const { osr, ruleParameters } = model.policy;
  if (!osr) return undefined;
  const { calibration } = completeCalibration({
    ...model,
    simulation: { ...model.simulation, calibration: osr.calibration },
  });
  return optimiseRule(model, calibration, ruleParameters, (trial) => computeWeightedVariance(model, trial));
}

/** As `completeCalibration`, but with the optimal coefficients if the file's first simulating command is `osr`. */
export function calibrateSimulation(model: Model): ReturnType<typeof completeCalibration> & { rule?: OptimalRule } {
  const completed = completeCalibration(model);
  const rule = model.policy.osr?.isSimulated ? solveFileRule(model) : undefined;
  return rule ? { ...completed, calibration: rule.calibration, rule } : completed;
}
