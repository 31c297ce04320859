import { afterAll, describe, expect, test } from 'vitest';
import { bSplines } from '../../../src-main/numerics/b-splines.ts';
import {
  combineRows,
  computeRowProducts,
  stackRows,
  sumRowSets,
} from '../../../src-main/numerics/linear-algebra/row-products.ts';
import { crossValidate, makeFolds } from '../../../src-main/numerics/optimization/cross-validation.ts';
import {
  fitUnpenalisedGroups,
  generatePenaltyPath,
  requireConverged,
  solvePenalised,
  createSquaredLoss,
} from '../../../src-main/numerics/optimization/group-path.ts';
import { lasso, type CoefficientGroup, type Penalty } from '../../../src-main/numerics/optimization/group-penalty.ts';
import { fitBinaryModel } from '../../../src-main/econometrics/regression/binary-model.ts';
import { dot, fromColumns, identity, scaleMatrix, toRows } from '../../../src-main/numerics/linear-algebra/matrix.ts';
import { availableBuilds, defaultBuild, selectBuild } from '../../../src-main/numerics/native.ts';
import { orthonormalise, rotate } from '../../../src-main/numerics/linear-algebra/orthonormal.ts';
import { Random } from '../../../src-main/numerics/random/random.ts';
import r from '../../reference/structured/cox.json' with { type: 'json' };
import { captureFailure } from '../../support/analysis.ts';
import { expectClose } from '../../support/close.ts';

const x = r.x.map((values) => Float64Array.from(values));
const regressors = stackRows(x, 120);
const ones = x[0].map(() => 1);

afterAll(() => selectBuild(defaultBuild));

test.for(availableBuilds)('products with chosen rows, %s', (build) => {
  selectBuild(build);
  const [chosen, out] = [Int32Array.of(2, 0), new Float64Array(3)];
  computeRowProducts(regressors, chosen, x[1], 0.5, out);
  expectClose(out, [dot(x[0], x[1]) / 2, 0, dot(x[2], x[1]) / 2], 1e-13);
  const expected = x[0].map((value, i) => value + x[2][i]);
  expectClose(combineRows(regressors, chosen, Float64Array.of(1, 9, 1)), expected, 1e-15);
  const sums = sumRowSets(regressors, Int32Array.of(1, 2, 0), Int32Array.of(0, 1, 3));
  expectClose(sums.data, [x[1], expected], 1e-15);
  expect(() => combineRows(regressors, Int32Array.of(3), out)).toThrow(/out of range/);
});

test('B-splines agree with splines::bs', () => expectClose(bSplines([0, ...r.grid, 1], [0.2, 0.5], 3), r.cubic, 1e-11));

test('orthonormal columns leave out what repeats or is constant', () => {
  const original = [x[0], ones, x[0].map((value) => 3 - 2 * value), x[1]];
  const { columns, rotation } = orthonormalise(original);
  expect(rotation.kept).toEqual([0, 3]);
  expectClose([dot(columns[0], columns[1]), dot(columns[1], columns[1]), dot(columns[1], ones)], [0, 120, 0], 1e-12);
  expectClose(rotate(rotation, original), columns, 1e-12);
});

describe('the group-penalty solver', () => {
  const groups = x.map((_, start) => ({ start, size: 1, weight: 1 }));
  const problem = { loss: createSquaredLoss(regressors, Float64Array.from(r.stop, Math.log)), groups, penalty: lasso };

  test('agrees with glmnet for groups of one', () => {
    const path = [...generatePenaltyPath(problem, r.lambdas)].map(({ coefficients }) => coefficients);
    expectClose(path, r.squaredLasso, 1e-5);
  });

  test('reports non-convergence', async () => {
    const fit = solvePenalised({ ...problem, maxIterations: 1 }, 0.01);
    expect(await captureFailure(() => requireConverged(fit, 'the test'))).toMatchObject({ code: 'not-converged' });
  });

  /** An orthonormal design whose least-squares coefficients are (3, 4). */
  const createOrthonormalProblem = (penalty: Penalty, group: Partial<CoefficientGroup> = {}) => ({
    loss: createSquaredLoss(scaleMatrix(identity(2), Math.SQRT2), Float64Array.of(3 * Math.SQRT2, 4 * Math.SQRT2)),
    groups: [{ start: 0, size: 2, weight: 1, ...group }],
    penalty,
  });

  test.for([
    [6, 0],
    [3, 2],
    [2, (2.7 * 5 - 3.7 * 2) / 1.7],
    [1, 5],
  ])('SCAD at λ = %s has its closed form', ([lambda, length]) => {
    const { coefficients } = solvePenalised(createOrthonormalProblem({ kind: 'scad', concavity: 3.7 }), lambda);
    expectClose(coefficients, [0.6 * length, 0.8 * length], 1e-5);
  });

  test('a nested group is shrunk twice, and enters where 3² + (4 − λ)² = λ²', () => {
    const nested = createOrthonormalProblem(lasso, { nestedFrom: 1 });
    expectClose(solvePenalised(nested, 1).coefficients, [3 - Math.SQRT1_2, 3 - Math.SQRT1_2], 1e-6);
    expect(fitUnpenalisedGroups(nested).lambda).toBeCloseTo(25 / 8, 10);
  });
});

test('cross-validation holds out each row once, and stops early on a rising error', () => {
  const folds = makeFolds(10, 3, new Random(1));
  expect(folds.flatMap(({ heldOut }) => heldOut).sort()).toEqual([0, 1, 2, 3, 4, 5, 6, 7, 8, 9]);
  expect(makeFolds(4, 2)[1]).toEqual({ training: [0, 1], heldOut: [2, 3] });
  const { errors, best } = crossValidate(folds, (fold) => [3, 1, 4, 0].map((e) => e * fold.heldOut.length).values(), 2);
  expectClose(errors, [3, 1, 4], 1e-12);
  expect(best).toBe(1);
});

describe('logit', () => {
  const y = Float64Array.from(r.event);

  test('agrees with glm, in any units', () => {
    const fit = fitBinaryModel(fromColumns([ones, ...x]), y, 'logit');
    expectClose(fit.coefficients, r.logit.coefficients, 1e-7);
    expectClose(toRows(fit.covariance), r.logit.covariance, 1e-6);
    expect(fit.logLikelihood).toBeCloseTo(r.logit.logLikelihood, 9);
    const other = fitBinaryModel(fromColumns([ones, x[0].map((value) => 1e9 * (value + 500)), x[1], x[2]]), y, 'logit');
    expectClose(other.probabilities, fit.probabilities, 1e-7);
  });

  test.for([
    ['complete', y.map((value, i) => 2 * value - 1 + 0.2 * x[1][i]), 'separation'],
    ['partial', y.map((value, i) => (i < 20 ? value : 0)), 'separation'],
    ['collinear', x[0], 'collinear-regressors'],
  ] as const)('names the predictor that causes the error: %s', async ([, predictor, code]) => {
    const failure = await captureFailure(() =>
      fitBinaryModel(fromColumns([ones, x[0], predictor]), y, 'logit', ['(Intercept)', 'a', 'flag']),
    );
    expect(failure).toMatchObject({ code, message: expect.stringContaining('flag') });
  });
});
