import { expect, test } from 'vitest';
import { AnalysisError } from '../../../src-main/contract/errors.ts';
import { computeLoadings } from '../../../src-main/econometrics/dynamics/loadings.ts';
import { imposeConditions, type PathCondition } from '../../../src-main/econometrics/dynamics/scenario/conditions.ts';
import { drawEnsemble } from '../../../src-main/econometrics/dynamics/scenario/ensemble.ts';
import { SecantCorrector } from '../../../src-main/econometrics/dynamics/scenario/secant.ts';
import { addScaledVector } from '../../../src-main/numerics/linear-algebra/vectors.ts';
import { buildPathModel } from '../../../src-main/econometrics/dynamics/scenario/path-model.ts';
import { simulatePath } from '../../../src-main/econometrics/dynamics/simulation.ts';
import { requireCholesky } from '../../../src-main/numerics/linear-algebra/cholesky.ts';
import {
  buildMatrix,
  column,
  fromRows,
  identity,
  multiplyVector,
  type Matrix,
} from '../../../src-main/numerics/linear-algebra/matrix.ts';
import { Random } from '../../../src-main/numerics/random/random.ts';
import { drawNormalInBox } from '../../../src-main/numerics/random/truncated-normal.ts';
import { mean } from '../../../src-main/numerics/statistics.ts';
import { expectClose } from '../../support/close.ts';

test('the loadings of a large sparse system reproduce its simulated path', () => {
  const random = new Random(1);
  const stateCount = 60;
  const system = buildMatrix(stateCount + 2, stateCount, (i, j) =>
    i < 3 || i >= stateCount ? 0.1 * random.normal() : 0.9 * Number(j === i - 3),
  );
  const impact = buildMatrix(stateCount + 2, 2, (i) => (i < 3 || i >= stateCount ? random.normal() : 0));
  const overrides = [undefined, { system: { ...system, data: system.data.map((value) => 0.5 * value) } }];
  const model = {
    intercept: new Float64Array(stateCount + 2),
    system,
    impact,
    shockCovariance: identity(2),
    overrides,
  };
  const state = random.normals(stateCount);

  const { onState, onShocks } = computeLoadings(model, 6);

  expectClose(
    multiplyVector(onState, state),
    simulatePath(
      model,
      buildMatrix(6, 2, () => 0),
      state,
    ).data,
    1e-12,
  );
  onShocks.forEach((loadings, t) => {
    const { data } = simulatePath(
      model,
      buildMatrix(6, 2, (i, j) => Number(i === t && j === 1)),
    );
    expectClose(column(loadings, 1), data.subarray(2 * t), 1e-12);
  });
});

test('draws in the positive quadrant have the mean (1 + ρ) φ(0) / (2 P), with P = 1/4 + asin(ρ) / 2π', () => {
  const rho = 0.95;
  const factor = requireCholesky(
    fromRows([
      [1, rho],
      [rho, 1],
    ]),
    'covariance',
  );
  const box = { lower: Float64Array.of(0, 0), upper: Float64Array.of(Infinity, Infinity) };

  const draws = drawNormalInBox({ mean: new Float64Array(2), factor }, box, 20_000, new Random(2));

  const expected = (1 + rho) / (2 * Math.sqrt(2 * Math.PI)) / (0.25 + Math.asin(rho) / (2 * Math.PI));
  expectClose([mean(column(draws, 0)), mean(column(draws, 1))], [expected, expected], { absolute: 0.02 });
});

test("Broyden's steps converge where the linear model's own diverge", () => {
  // The true responses are J, and the linear model's are I. I − J has a root of −2.09, so its own steps diverge.
  const responses = fromRows([
    [3, 0.5],
    [0.4, 0.8],
  ]);
  const [corrector, target, scales] = [new SecantCorrector(), Float64Array.of(4, 2), Float64Array.of(1, 10)];
  let point: Float64Array = new Float64Array(2);
  for (let iteration = 0; iteration < 10; iteration++) {
    const gaps = addScaledVector(target, multiplyVector(responses, point), -1);
    point = addScaledVector(point, corrector.correctGaps(0, gaps, scales), 1);
  }

  expectClose(point, [1, 2], 1e-9);
});

test("Broyden's steps grow by a bounded factor while a bound holds the path", () => {
  const corrector = new SecantCorrector();
  const steps = [0, 1, 2].map(() => corrector.correctGaps(0, Float64Array.of(1), Float64Array.of(2))[0]);

  expectClose(steps, [1, 1 / 0.3, 1 / 0.09], 1e-12);
});

test('with a lower bound, every path meets the condition and respects the bound', () => {
  // x(t) = 0.5 x(t − 1) + e(t) is the shadow value of the second variable, max(0, x − 1).
  const model = {
    intercept: Float64Array.of(0, 0, -1),
    system: fromRows([[0.5], [0.5], [0.5]]),
    impact: fromRows([[1], [1], [1]]),
    shockCovariance: identity(1),
  };
  const simulate = (state: Float64Array, shocks: Matrix) => {
    const path = simulatePath(model, shocks, state);
    const data = path.data.map((value, cell) => (cell % 2 === 1 ? Math.max(0, value) : value));
    return { variables: { ...path, data }, shocks };
  };
  const random = new Random(4);
  const baseline = drawEnsemble(
    [buildPathModel({ model, state: { mean: Float64Array.of(2) }, simulate }, 2)],
    200,
    random,
  );
  const options = {
    report: ({ cause }: { cause: string }) => new AnalysisError({ code: cause, message: cause, remedy: '' }),
    withVariances: true,
  };
  const imposeValue = (value: number) => {
    const condition: PathCondition = {
      variable: 1,
      evaluate: (paths) => column(paths, 1),
      link: Number,
      invertLink: Number,
      target: { kind: 'value', value },
    };
    return imposeConditions(baseline, [condition], options, random).ensemble.paths;
  };

  const paths = imposeValue(1);

  expectClose(column(paths, 0), new Float64Array(200).fill(2), 1e-8);
  expectClose(
    column(paths, 3),
    column(paths, 2).map((value) => Math.max(0, value - 1)),
    1e-8,
  );
  expect(() => imposeValue(-1)).toThrow('not-converged');
});
