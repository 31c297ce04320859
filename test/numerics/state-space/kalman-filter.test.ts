import { determinant, inverse, Matrix as Dense, solve } from 'ml-matrix';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { fromRows, toRows } from '../../../src-main/numerics/linear-algebra/matrix.ts';
import { availableBuilds, defaultBuild, selectBuild } from '../../../src-main/numerics/native.ts';
import { Random } from '../../../src-main/numerics/random/random.ts';
import { kalmanFilter, solveLyapunov } from '../../../src-main/numerics/state-space/kalman-filter.ts';
import { expectClose } from '../../support/close.ts';

const toMatrix = (matrix: Dense) => fromRows(matrix.to2DArray());
const sandwich = (a: Dense, b: Dense) => a.mmul(b).mmul(a.transpose());

/** s(t) = T s(t−1) + η, y(t) = mean + Z s(t) + ε, with Var η = Q and Var ε = R. */
function createExample(m: number, p: number, periods = 25) {
  const random = new Random(m, `${p}`);
  const draw = (rows: number, columns: number) => Dense.from1DArray(rows, columns, random.normals(rows * columns));
  const [T, Z] = [draw(m, m).mul(0.5 / Math.sqrt(m)), draw(p, m)];
  const [Q, R] = [sandwich(draw(m, m), Dense.eye(m)), sandwich(draw(p, p + 1), Dense.eye(p + 1))];
  const stacked = new Dense([...Dense.eye(m).to2DArray(), ...Z.to2DArray()]);
  const errors = Dense.zeros(m + p, m + p).setSubMatrix(R, m, m);
  const buildJointCovariance = (covariance: Dense) => toMatrix(sandwich(stacked, covariance).add(errors));
  const mean = random.normals(p);
  const model = { system: toMatrix(stacked.mmul(T)), noise: buildJointCovariance(Q), mean };
  // vec P = (I − T ⊗ T)⁻¹ vec Q
  const vec = solve(Dense.eye(m * m).sub(T.kroneckerProduct(T)), Dense.columnVector(Q.to1DArray()));
  return {
    T,
    Z,
    Q,
    R,
    mean,
    model,
    joint: buildJointCovariance,
    stationary: Dense.from1DArray(m, m, vec.to1DArray()),
    data: draw(periods, p).to2DArray(),
  };
}

/** Hamilton (1994), section 13.2. */
function runTextbookFilter({ T, Z, Q, R, mean, data }: ReturnType<typeof createExample>, first: Dense) {
  let [a, P] = [Dense.zeros(T.rows, 1), first];
  const terms = data.map((y, t) => {
    if (t > 0) [a, P] = [T.mmul(a), sandwich(T, P).add(Q)];
    const observed = y.flatMap((value, j) => (Number.isNaN(value) ? [] : [j]));
    if (observed.length === 0) return 0;
    const design = Z.subMatrixRow(observed);
    const v = Dense.columnVector(observed.map((j) => y[j] - mean[j])).sub(design.mmul(a));
    const F = sandwich(design, P).add(R.selection(observed, observed));
    const gain = P.mmul(design.transpose()).mmul(inverse(F));
    [a, P] = [Dense.add(a, gain.mmul(v)), Dense.sub(P, sandwich(gain, F))];
    return (
      -0.5 *
      (observed.length * Math.log(2 * Math.PI) +
        Math.log(determinant(F)) +
        sandwich(v.transpose(), inverse(F)).get(0, 0))
    );
  });
  return { terms, mean: a.to1DArray(), covariance: P.to2DArray() };
}

describe.for(availableBuilds)('%s', (build) => {
  beforeAll(() => selectBuild(build));
  afterAll(() => selectBuild(defaultBuild));

  test('the Lyapunov solution is the Kronecker formula, and a unit root has none', () => {
    const { T, Q, stationary } = createExample(7, 1);
    expectClose(toRows(solveLyapunov(toMatrix(T), toMatrix(Q))!), stationary.to2DArray(), 1e-11);
    expect(solveLyapunov(fromRows([[1]]), fromRows([[1]]))).toBeUndefined();
  });

  const sizes = [
    [1, 1],
    [2, 5],
    [5, 1],
    [6, 4],
    [9, 7],
    [10, 9],
  ];
  test.for(sizes)('the filter is the textbook one with %i states and %i series', ([m, p]) => {
    for (const variant of ['complete', 'gaps', 'gap at the start', 'given start']) {
      const problem = createExample(m, p);
      if (variant === 'gaps') [problem.data[9][0], problem.data[24][p - 1]] = [NaN, NaN];
      if (variant === 'gaps' || variant === 'gap at the start') problem.data[variant === 'gaps' ? 15 : 0].fill(NaN);
      const first = variant === 'given start' ? Dense.eye(m).mul(10) : undefined;
      const expected = runTextbookFilter(problem, first ?? problem.stationary);

      const settings = { presample: 3, firstCovariance: first && problem.joint(first) };
      const { logLikelihood, terms, state } = kalmanFilter(problem.model, fromRows(problem.data), settings);

      expectClose(terms, expected.terms, 1e-9);
      expectClose(
        logLikelihood,
        expected.terms.slice(3).reduce((a, b) => a + b),
        1e-9,
      );
      expectClose(state.mean, expected.mean, 1e-9);
      expectClose(toRows(state.covariance), expected.covariance, 1e-9);
    }
  });

  test.for([
    [3, 2],
    [12, 7],
    [14, 11],
  ])(
    'the filter is the textbook one over a long sample, in which the recursions lose rank and converge (%i, %i)',
    ([m, p]) => {
      const problem = createExample(m, p, 90);
      const expected = runTextbookFilter(problem, problem.stationary);
      const { terms, state } = kalmanFilter(problem.model, fromRows(problem.data));
      expectClose([terms, state.mean], [expected.terms, expected.mean], 1e-10);
      expectClose(toRows(state.covariance), expected.covariance, 1e-10);
    },
  );

  test.for([
    ['no unit root', [0.9, 0.5, -0.3, 0.2], 0],
    ['two unit roots', [1, -1, 0.6, 0.2], 2],
    ['more unit roots than series', [1, 1, 1, 0.2], 3],
  ] as const)('the diffuse start is the limit of a wide one: %s', ([, roots, count]) => {
    const base = createExample(4, 2);
    base.data[0][1] = NaN;
    // Triangular, so the unit roots' subspace is spanned by the first axes; a repeated root makes a Jordan block.
    const T = new Dense(roots.map((root, i) => roots.map((_, j) => (j === i ? root : j > i ? 0.5 / (j - i) : 0))));
    const cut = Dense.diag(roots.map((_, i) => (i < count ? 0 : 1)));
    let stable = Dense.zeros(4, 4);
    for (let step = 0; step < 300; step++) stable = sandwich(cut, sandwich(T, stable).add(base.Q));
    const wide = 1e7;
    const first = sandwich(T, Dense.eye(4).sub(cut).mul(wide).add(stable)).add(base.Q);
    const expected = runTextbookFilter({ ...base, T }, first);
    const model = { ...base.model, system: fromRows([...T.to2DArray(), ...base.Z.mmul(T).to2DArray()]) };

    const { logLikelihood, state } = kalmanFilter(model, fromRows(base.data), { diffuse: true });

    expect(logLikelihood).toBeCloseTo(expected.terms.reduce((a, b) => a + b) + (count / 2) * Math.log(wide), 4);
    expectClose(state.mean, expected.mean, 1e-6);
    expectClose(toRows(state.covariance), expected.covariance, 1e-6);
  });

  test('arrays that are too short are rejected', () => {
    const { model, data } = createExample(3, 2);
    expect(() => kalmanFilter({ ...model, mean: new Float64Array(1) }, fromRows(data))).toThrow(/mean is too short/);
  });
});
