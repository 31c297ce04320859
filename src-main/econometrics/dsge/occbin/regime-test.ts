import type { Constraint, Inequality } from '../model/constraints.ts';
import type { Input } from '../model/graph.ts';
import { getBranch } from '../model/kinks.ts';
import { PathTape, type InputSeries } from '../model/path-tape.ts';
import type { Projection } from './anticipation.ts';

/** A margin within this of zero is a tie. */
const tieTolerance = 1e-10;

/** Decides in which periods of a projected path one constraint should bind. */
export interface RegimeTest {
  /** Evaluates the conditions along a path of deviations, for the other methods. */
  evaluate(path: Float64Array): void;
  /** Whether the constraint should bind in period t, given whether it was assumed to. */
  shouldBind(t: number, isBinding: boolean): boolean;
  /** Whether the condition that would switch the regime is at a tie in period t. */
  isTie(t: number, isBinding: boolean): boolean;
}

/** The variables that the constraint's conditions depend on. */
export function listTestedVariables(constraint: Constraint): number[] {
  if (constraint.kind !== 'declared') return [constraint.variable];
  return [constraint.bind, constraint.relax ?? []]
    .flat()
    .flatMap(({ margin }) => margin.inputs.filter(({ kind }) => kind === 'current').map(({ index }) => index));
}

/** 1 if the steady state takes the first operand of a `max` or `min`, and −1 if it takes the second. */
export const getSteadyBranchSign = (operation: string, switchingValue: number): number =>
  getBranch(operation, switchingValue) ? 1 : -1;

function createKinkTest(operation: string, variable: number, { solution, variables }: Projection): RegimeTest {
  const steadyValue = solution.steadyState[variable];
  const [offset, width] = [variables.indexOf(variable), variables.length];
  const slackSign = getSteadyBranchSign(operation, steadyValue) * (operation === 'max' ? 1 : -1);
  let deviations: Float64Array = new Float64Array(0);
  const getSlack = (t: number): number => slackSign * (steadyValue + deviations[t * width + offset]);
  return {
    evaluate: (path) => (deviations = path),
    shouldBind: (t, isBinding) => getSlack(t) < (isBinding ? tieTolerance : -tieTolerance),
    isTie: (t) => Math.abs(getSlack(t)) <= tieTolerance,
  };
}

/** As in Dynare, the conditions are evaluated exactly, on the levels of the piecewise-linear path. */
function createDeclaredTest(
  bind: Inequality,
  relax: Inequality | undefined,
  { solution, variables, horizon }: Projection,
  isLoglinear: boolean,
): RegimeTest {
  const convertToLevel = isLoglinear ? Math.exp : (value: number): number => value;
  const getConstant = ({ kind, index }: Input): number | undefined =>
    kind === 'current'
      ? undefined
      : kind === 'steady'
        ? convertToLevel(solution.steadyState[index])
        : solution.parameters[index];
  const levels = new Float64Array(horizon * variables.length);
  const [binding, relaxing] = [bind, relax].map(
    (inequality) =>
      inequality && {
        tape: new PathTape(inequality.margin, 1, getConstant),
        margins: new Float64Array(horizon),
        sign: inequality.operator.startsWith('>') ? 1 : -1,
        threshold: inequality.operator.endsWith('=') ? -tieTolerance : tieTolerance,
      },
  );
  const holds = (condition: typeof binding, t: number): boolean =>
    condition !== undefined && condition.sign * condition.margins[t] > condition.threshold;
  const getSeries = ({ index }: Input): InputSeries => ({
    data: levels,
    offset: variables.indexOf(index),
    stride: variables.length,
  });
  return {
    evaluate(path) {
      for (let i = 0, width = variables.length; i < width; i++) {
        const steadyValue = solution.steadyState[variables[i]];
        for (let cell = i; cell < path.length; cell += width) levels[cell] = steadyValue + path[cell];
      }
      if (isLoglinear) levels.set(levels.map(Math.exp));
      for (const condition of [binding, relaxing]) condition?.tape.evaluate(horizon, getSeries, condition.margins);
    },
    shouldBind: (t, isBinding) => (isBinding && relaxing ? !holds(relaxing, t) : holds(binding, t)),
    isTie: (t, isBinding) => Math.abs(((isBinding && relaxing) || binding)?.margins[t] ?? NaN) <= tieTolerance,
  };
}

export function createRegimeTest(constraint: Constraint, projection: Projection, isLoglinear: boolean): RegimeTest {
  return constraint.kind === 'declared'
    ? createDeclaredTest(constraint.bind, constraint.relax, projection, isLoglinear)
    : createKinkTest(constraint.kind, constraint.variable, projection);
}
