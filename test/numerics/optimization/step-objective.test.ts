import { afterAll, expect, test } from 'vitest';
import {
  buildMatrix,
  dot,
  multiplyVector,
  row,
  type Matrix,
} from '../../../src-main/numerics/linear-algebra/matrix.ts';
import { addScaledVector } from '../../../src-main/numerics/linear-algebra/vectors.ts';
import { availableBuilds, defaultBuild, selectBuild } from '../../../src-main/numerics/native.ts';
import { minimiseStepObjective } from '../../../src-main/numerics/optimization/step-objective.ts';
import { Random } from '../../../src-main/numerics/random/random.ts';
import { range } from '../../../src-main/numerics/statistics.ts';
import { expectClose } from '../../support/close.ts';

afterAll(() => selectBuild(defaultBuild));

function sumHitRows(jumps: Matrix, residuals: Float64Array): Float64Array {
  const hits = range(0, jumps.rows - 1).filter((t) => residuals[t] < 0);
  return hits.reduce<Float64Array>(
    (total, t) => addScaledVector(total, row(jumps, t), 1),
    new Float64Array(jumps.columns),
  );
}

test.for(availableBuilds)('in the %s build, each step is as good as the best of all intervals on its line', (build) => {
  selectBuild(build);
  const [random, radius] = [new Random(1), 1.5];
  const [x, jumps, directions] = [
    [61, 3],
    [61, 5],
    [6, 3],
  ].map(([rows, columns]) => buildMatrix(rows, columns, () => random.normal()));
  let residuals = random.normals(x.rows);
  const computeObjective = (values: Float64Array) => dot(sumHitRows(jumps, values), sumHitRows(jumps, values));

  const steps = minimiseStepObjective(
    { x, residuals, moments: sumHitRows(jumps, residuals), jumps },
    directions,
    radius,
  );

  steps.forEach((step, line) => {
    const slopes = multiplyVector(x, row(directions, line));
    const crossings = [
      -radius,
      ...residuals.map((residual, t) => residual / slopes[t]).filter((each) => Math.abs(each) < radius),
    ];
    const values = crossings.map((crossing) => computeObjective(addScaledVector(residuals, slopes, -crossing - 1e-9)));
    residuals = addScaledVector(residuals, slopes, -step);
    expectClose(computeObjective(residuals), Math.min(...values), 1e-10);
  });
  expect(steps.filter((step) => step !== 0).length).toBeGreaterThan(1);
});
