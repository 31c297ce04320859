/** Parametric tail dependence functions R(x, y), and the M-estimator of Einmahl, Krajina and Segers (2012). */
import { normalCdf, studentTCdf } from '../../../numerics/distributions/distributions.ts';
import { gaussLegendre } from '../../../numerics/quadrature.ts';
import { findPositiveRoot } from '../../../numerics/optimization/roots.ts';
import { minimiseByNelderMead } from '../../../numerics/optimization/nelder-mead.ts';
import type { TailMoments } from './tail-copula.ts';

export type TailFunction = (x: number, y: number) => number;

export function createLogisticTail(theta: number, psi1 = 1, psi2 = 1): TailFunction {
  return (x, y) => {
    const [max, min] = [Math.max(psi1 * x, psi2 * y), Math.min(psi1 * x, psi2 * y)];
    return min === 0 ? 0 : min - max * Math.expm1(theta * Math.log1p((min / max) ** (1 / theta)));
  };
}

export function createHuslerReissTail(theta: number): TailFunction {
  const computeTerm = (x: number, y: number): number => x * normalCdf(-1 / theta - (theta / 2) * Math.log(x / y));
  return (x, y) => computeTerm(x, y) + computeTerm(y, x);
}

export function createStudentTail(nu: number, rho: number): TailFunction {
  const scale = Math.sqrt((nu + 1) / (1 - rho * rho));
  const computeTerm = (x: number, y: number): number => x * studentTCdf(scale * (rho - (x / y) ** (1 / nu)), nu + 1);
  return (x, y) => computeTerm(x, y) + computeTerm(y, x);
}

const rule = gaussLegendre(24);

/** R is homogeneous, so integrals over the square are integrals along its two far edges. */
export function computeTailFunctionMoments(tail: TailFunction, symmetric = false): TailMoments {
  let [plain, byX, byY] = [0, 0, 0];
  for (const { at: s, weight } of rule) {
    const a = tail(1, s);
    const b = symmetric ? a : tail(s, 1);
    plain += (weight * (a + b)) / 3;
    byX += (weight * (a + s * b)) / 4;
    byY += (weight * (s * a + b)) / 4;
  }
  return [plain, byX, byY];
}

export interface FittedTail {
  readonly tail: TailFunction;
  readonly parameters: Readonly<Record<string, number>>;
  readonly onBound: boolean;
}

/** Solves one moment condition for the parameter of a symmetric family. `excess` falls as the parameter rises. */
function solveMomentCondition(
  name: string,
  family: (value: number) => TailFunction,
  [min, max]: readonly [number, number],
  excess: (moments: TailMoments) => number,
): FittedTail {
  const value = findPositiveRoot((x) => excess(computeTailFunctionMoments(family(x), true)), min, max, 26);
  return {
    tail: family(value),
    parameters: { [name]: value },
    onBound: value < min * 1.0001 || value > max / 1.0001,
  };
}

const minTheta = 0.02;

/** With g = (1, x, 2x + 2y). The criterion is tiny and nearly flat, so it is rescaled, and searched without gradients. */
function fitAsymmetric(target: TailMoments): FittedTail {
  const toParameterValues = (angles: Float64Array): number[] =>
    Array.from(angles, (angle, i) => 1 - (i === 0 ? 1 - minTheta : 1) * Math.sin(angle) ** 2);
  const createTailFunction = ([theta, psi1, psi2]: number[]): TailFunction => createLogisticTail(theta, psi1, psi2);
  const { point } = minimiseByNelderMead(
    (angles) => {
      const [plain, byX, byY] = computeTailFunctionMoments(createTailFunction(toParameterValues(angles))).map(
        (moment, i) => moment - target[i],
      );
      return 1e11 * (plain ** 2 + byX ** 2 + 4 * (byX + byY) ** 2);
    },
    Float64Array.of(0.7, 0.5, 0.5),
  );
  const [theta, psi1, psi2] = toParameterValues(point);
  return {
    tail: createLogisticTail(theta, psi1, psi2),
    parameters: { theta, psi1, psi2 },
    onBound: theta < minTheta + 0.001 || [theta, psi1, psi2].some((value) => value > 0.999 || value < 0.001),
  };
}

/**
 * With g = (x, x + y). For a symmetric R the second integral is twice the first, so the criterion is least along a
 * whole curve of (ν, ρ). This takes the point on it where ν = 1/γ, as it is in a bivariate t.
 */
function fitStudent([, byX, byY]: TailMoments, index: number): FittedTail {
  const nu = Math.min(10, Math.max(1, 1 / index));
  const fit = solveMomentCondition(
    'rho',
    (rho) => createStudentTail(nu, rho),
    [0.05, 0.99],
    (moments) => (3 * byX + 2 * byY) / 5 - moments[1],
  );
  return { ...fit, parameters: { nu, ...fit.parameters } };
}

/** @param index The extreme value index γ of the target's losses. */
type Fitter = (target: TailMoments, index: number) => FittedTail;

/** The test functions g are those of Table 1 of Nolde, Zhou and Zhou. */
export const tailFitters = {
  logistic: (target) =>
    solveMomentCondition('theta', createLogisticTail, [minTheta, 1], ([plain]) => plain - target[0]),
  'husler-reiss': (target) =>
    solveMomentCondition('theta', createHuslerReissTail, [0.1, 50], ([, byX]) => target[1] - byX),
  'asymmetric-logistic': fitAsymmetric,
  t: fitStudent,
} satisfies Record<string, Fitter>;
