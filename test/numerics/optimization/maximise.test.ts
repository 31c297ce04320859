import { expect, test } from 'vitest';
import { computeNegativeHessian, maximise } from '../../../src-main/numerics/optimization/maximise.ts';
import { expectClose } from '../../support/close.ts';

const rosenbrock = ([x, y]: Float64Array) => -((1 - x) ** 2) - 100 * (y - x * x) ** 2;

test("BFGS follows Rosenbrock's valley to (1, 1), where the Hessian is the analytic one", () => {
  const { point, converged } = maximise(rosenbrock, Float64Array.of(-1.2, 1));
  expect(converged).toBe(true);
  expectClose(point, [1, 1], 2e-3);
  expectClose(
    computeNegativeHessian(rosenbrock, Float64Array.of(1, 1), [1e-4, 1e-4]).data,
    [802, -400, -400, 200],
    1e-5,
  );
});

test('BFGS finds a maximum on the boundary of the domain', () => {
  const boundedObjective = ([x, y]: Float64Array) => (x > 1 ? -Infinity : -((x - 3) ** 2) - (y - 5) ** 2);
  expectClose(maximise(boundedObjective, Float64Array.of(0, 0)).point, [1, 5], 2e-3);
});
