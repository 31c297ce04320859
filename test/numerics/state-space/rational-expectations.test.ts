import { EigenvalueDecomposition, inverse, Matrix as Dense } from 'ml-matrix';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { fromRows, toRows } from '../../../src-main/numerics/linear-algebra/matrix.ts';
import { availableBuilds, defaultBuild, selectBuild } from '../../../src-main/numerics/native.ts';
import { Random } from '../../../src-main/numerics/random/random.ts';
import { ExpectationsSolver } from '../../../src-main/numerics/state-space/rational-expectations.ts';
import { expectClose } from '../../support/close.ts';

const dividing = 1 + 1e-6;

const createSolver = (rows: number[][], lagged: number[], led: number[]) =>
  new ExpectationsSolver({ jacobian: fromRows(rows), lagged: Int32Array.from(lagged), led: Int32Array.from(led) });

function computeModuli(matrix: Dense) {
  const { realEigenvalues, imaginaryEigenvalues } = new EigenvalueDecomposition(matrix);
  return realEigenvalues.map((real, i) => Math.hypot(real, imaginaryEigenvalues[i]));
}

/** A₊λ² + A₀λ + A₋ = M (I − Fλ)(λI − G) has the roots of G and the reciprocals of those of F, and G as a solution. */
function createSolvedSystem(seed: number, size?: number, scale = 0.95) {
  const random = new Random(seed);
  const n = size ?? 2 + random.integer(12);
  const all = Array.from({ length: n }, (_, i) => i);
  const [lagged, led] = [0, 1].map((first) => all.filter((i) => i === first || random.uniform() < 0.6));
  const draw = (columns: number[], size: number) =>
    new Dense(
      all.map(() => all.map((j) => (columns.includes(j) && random.uniform() < 0.7 ? size * random.normal() : 0))),
    );
  const [G, F] = [lagged, led].map((columns) => draw(columns, scale / Math.sqrt(columns.length)));
  const M = draw(all, 1).add(Dense.eye(n).mul(0.5));
  const shock = Dense.columnVector(random.normals(n));
  const blocks = [
    M.mmul(F.mmul(G).add(Dense.eye(n))),
    M.mmul(G).neg().subMatrixColumn(lagged),
    M.mmul(F).neg().subMatrixColumn(led),
    shock,
  ];
  const impact = inverse(M).mmul(shock).neg();
  return {
    solver: createSolver(
      all.map((i) => blocks.flatMap((block) => block.getRow(i))),
      lagged,
      led,
    ),
    policy: all.map((i) => [...lagged.map((j) => G.get(i, j)), impact.get(i, 0)]),
    backward: computeModuli(G.selection(lagged, lagged)),
    forward: computeModuli(F.selection(led, led)).map((modulus) => 1 / modulus),
  };
}

let largeSystem: ReturnType<typeof createSolvedSystem> | undefined;

describe.for(availableBuilds)('%s', (build) => {
  beforeAll(() => selectBuild(build));
  afterAll(() => selectBuild(defaultBuild));

  test('doubling and QZ both recover known solutions, roots and solution statuses', () => {
    const statuses = new Set<string>();
    for (let seed = 0; seed < 300; seed++) {
      const { solver, policy, backward, forward } = createSolvedSystem(seed);
      const moduli = [...backward, ...forward].sort((a, b) => a - b || 0);
      const excess = moduli.filter((modulus) => modulus < dividing).length - backward.length;
      const hasKnownSolution = excess === 0 && Math.max(...backward) < dividing;

      const fast = solver.solve(dividing);
      if (hasKnownSolution) expectClose(toRows(solver.policy), policy, 1e-8);
      solver.policy.data.fill(0);
      const { verdict, roots } = solver.solveWithRoots(dividing);
      if (hasKnownSolution) expectClose(toRows(solver.policy), policy, 1e-8);

      expect(fast).toBe(verdict);
      if (excess !== 0 || hasKnownSolution)
        expect(verdict).toBe(hasKnownSolution ? 'unique' : excess > 0 ? 'indeterminate' : 'no-stable-solution');
      const isModerate = (modulus: number) => modulus > 0.01 && modulus < 100;
      expectClose(roots.map(({ modulus }) => modulus).filter(isModerate), moduli.filter(isModerate), 1e-6);
      statuses.add(verdict);
    }
    expect([...statuses]).toEqual(expect.arrayContaining(['unique', 'indeterminate', 'no-stable-solution']));
  });

  test('a large system gets its roots from the solution', () => {
    const { solver, backward, forward } = (largeSystem ??= createSolvedSystem(1, 135, 0.8));
    const { verdict, roots } = solver.solveWithRoots(dividing);
    expect([verdict, roots.length >= 150]).toEqual(['unique', true]);
    const expected = [...backward, ...forward].sort((a, b) => a - b);
    expectClose(
      roots.map(({ modulus }) => Math.log(modulus)),
      expected.map(Math.log),
      1e-6,
    );
  });

  test('a unit root passes or fails with the dividing modulus', () => {
    const walk = createSolver([[1, -1, -1]], [0], []);
    expect([walk.solve(1 + 1e-6), walk.solve(1 - 1e-6)]).toEqual(['unique', 'no-stable-solution']);
  });

  test('the right count of roots is not enough', () => {
    // x = 2 x(−1) explodes, and y = 2 y(+1) is indeterminate.
    expect(
      createSolver(
        [
          [1, 0, -2, 0],
          [0, 1, 0, -2],
        ],
        [0],
        [1],
      ).solve(dividing),
    ).toBe('rank-failure');
  });

  test('a system whose current-period matrix is singular is solved', () => {
    // k = 0.5 k(−1) + c + e and E k(+1) − E c(+1) = 0.25 k(−1): the second has nothing dated t, yet says k = 0.5 k(−1).
    const solver = createSolver(
      [
        [1, -1, -0.5, 0, 0, -1],
        [0, 0, -0.25, 1, -1, 0],
      ],
      [0],
      [0, 1],
    );
    for (const solve of [() => solver.solve(dividing), () => solver.solveWithRoots(dividing).verdict]) {
      solver.policy.data.fill(NaN);
      expect(solve()).toBe('unique');
      expectClose(
        toRows(solver.policy),
        [
          [0.5, 0],
          [0, -1],
        ],
        1e-12,
      );
    }
  });

  test('dependent equations are singular', () => {
    expect(
      createSolver(
        [
          [1, 1, -0.5],
          [2, 2, -1],
        ],
        [0],
        [],
      ).solve(dividing),
    ).toBe('singular');
  });
});
