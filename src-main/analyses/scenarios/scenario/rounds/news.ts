/** The effect of each newly published value on the previous round's mean path, while its remaining conditions hold. */
import { decomposeChange, listReleases, type LinearEstimator } from '../../../../econometrics/dynamics/news.ts';
import { applyLoadings, computeFunctionLoadings } from '../../../../econometrics/dynamics/scenario/path-model.ts';
import { solveLinearSystem } from '../../../../numerics/linear-algebra/linear-system.ts';
import {
  add,
  buildMatrix,
  fromColumns,
  fromRows,
  identity,
  multiply,
  multiplyVector,
  row,
  transpose,
  type Matrix,
} from '../../../../numerics/linear-algebra/matrix.ts';
import { createInvalidOptionError } from '../../../option-errors.ts';
import type { ScenarioCondition } from '../conditions.ts';
import type { ScenarioData } from '../data.ts';
import type { ScenarioFit } from '../fit.ts';
import type { Scenario } from '../inputs.ts';
import type { DataChanges } from './restoration.ts';

interface ReleaseEffect {
  readonly variable: number;
  readonly step: number;
  readonly surprise: number;
  /** Laid out as a path. */
  readonly effect: Float64Array;
}

/** The covariances behind the gain are averaged over at most this many parameter draws. */
const maxDrawCount = 20;

/** By forward differences. A condition depends on its own series alone. */
function computeGradient(
  { periods, series }: ScenarioData,
  condition: ScenarioCondition,
  path: Float64Array,
): Float64Array {
  const cells = periods.map((_, step) => step * series.length + condition.variable);
  const increments = cells.map((cell) => 1e-6 * (1e-2 + Math.abs(path[cell])));
  const values = condition.evaluate(
    buildMatrix(cells.length + 1, path.length, (i, j) => path[j] + (j === cells[i] ? increments[i] : 0)),
  );
  const gradient = new Float64Array(path.length);
  cells.forEach((cell, i) => (gradient[cell] = (values[i] - values[cells.length]) / increments[i]));
  return gradient;
}

/** K = M C_S′ (C C_S′)⁻¹: the change in the path for a unit change in each condition's value. */
function computeGain(
  fit: ScenarioFit,
  conditions: readonly ScenarioCondition[],
  gradients: Matrix,
  shocks?: readonly string[],
): Matrix {
  const shockIndices = shocks?.map((name) => fit.description.shockNames.indexOf(name));
  const stride = Math.ceil(fit.models.length / maxDrawCount);
  const responses = fit.models
    .filter((_, draw) => draw % stride === 0)
    .map((model) => {
      const loadings = computeFunctionLoadings(model, gradients);
      const allowed = new Set(
        model.blocks.flatMap(({ step, offset }) => (step < 0 ? [] : (shockIndices ?? []).map((i) => offset + i))),
      );
      conditions.forEach(({ source }, i) => {
        if (shocks && source === 'user') row(loadings, i).forEach((_, j, own) => allowed.has(j) || (own[j] = 0));
      });
      return applyLoadings(model, transpose(loadings));
    })
    .reduce((total, each) => add(total, each));
  const inverse = solveLinearSystem(multiply(gradients, responses), identity(conditions.length));
  if (inverse) return multiply(responses, inverse);
  throw createInvalidOptionError(
    'previous',
    "The new values and the previous round's conditions are collinear in the previous model.",
    'Leave out a series that the others determine.',
  );
}

/**
 * @param fit With the observations of `informed`.
 * @param scenario Resolved on `informed`.
 * @param expected The mean path after the revisions.
 */
export function computeReleaseEffects(
  { revised, informed }: DataChanges,
  fit: ScenarioFit,
  scenario: Scenario,
  expected: Float64Array,
): ReleaseEffect[] {
  const [earlier, later] = [revised, informed].map(({ series }) => fromColumns(series.map(({ observed }) => observed)));
  const conditions = [...fit.observations, ...scenario.conditions.filter(({ target }) => target.kind !== 'range')];
  const gradients = fromRows(conditions.map((condition) => computeGradient(informed, condition, expected)));
  const gain = computeGain(fit, conditions, gradients, scenario.shocks);
  const expectedPath = { ...later, data: expected };
  // The revisions are in `expected` already, so the estimator is only asked for the effects of releases.
  const estimator: LinearEstimator = {
    estimateQuantities: () => expectedPath,
    predictObservations: () => expectedPath,
    computeEffect({ data, columns }) {
      const changes = Float64Array.from(conditions, ({ source, step, variable }) =>
        source === 'data' ? data[step * columns + variable] : 0,
      );
      return { ...later, data: multiplyVector(gain, changes) };
    },
  };
  const { surprises, news } = decomposeChange(() => estimator, { earlier, later });
  return listReleases({ earlier, later }).map(({ row: step, series: variable }, i) => ({
    variable,
    step,
    surprise: surprises[i],
    effect: news[i].data,
  }));
}
