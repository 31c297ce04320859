import { expect, test } from 'vitest';
import {
  computeFullSampleFit,
  computeMeanDerivative,
  drawMixedWindowStatistics,
} from '../../../../src-main/econometrics/evaluation/robust/mixed-window.ts';
import {
  drawOutOfSampleMeans,
  estimateMomentMean,
} from '../../../../src-main/econometrics/evaluation/robust/out-of-sample-mean.ts';
import {
  drawOverlapStatistics,
  buildOverlapProblem,
  computeOverlapStatistic,
} from '../../../../src-main/econometrics/evaluation/robust/overlap.ts';
import { runStepM } from '../../../../src-main/econometrics/evaluation/robust/step-down.ts';
import { computeEncNewPath, limitSteps } from '../../../../src-main/econometrics/evaluation/robust/window-limits.ts';
import { independentRows, computeUpperTailPValue } from '../../../../src-main/econometrics/regression/bootstrap.ts';
import { at, buildMatrix, fromColumns } from '../../../../src-main/numerics/linear-algebra/matrix.ts';
import { Random } from '../../../../src-main/numerics/random/random.ts';
import { mean, range, standardDeviation, sum } from '../../../../src-main/numerics/statistics.ts';
import { expectClose } from '../../../support/close.ts';
import { simulateCalhounRejections } from './calhoun-designs.ts';
import { simulateMayerResults, simulateMayerSample } from './mayer-designs.ts';
import { simulateRossiInoueCriticalValues, simulateRossiInoueRejections } from './rossi-inoue-designs.ts';

/** Within three standard errors of a published share. */
function expectShare(actual: number, published: number, draws: number) {
  expect(Math.abs(actual - published)).toBeLessThan(3 * Math.sqrt((published * (1 - published)) / draws));
}

function simulateRegression(rows: number) {
  const random = new Random(2);
  const x = fromColumns([new Float64Array(rows).fill(1), random.normals(rows), random.normals(rows)]);
  return { x, y: random.normals(rows).map((error, t) => 1 + at(x, t, 1) + error), other: random.normals(rows) };
}

test('F is the derivative of the mean adjusted difference, where the errors are orthogonal to the regressors', () => {
  const { x, y, other } = simulateRegression(50);
  const fitted = computeFullSampleFit(x, y);
  const computeShiftedMean = (j: number, step: number) =>
    mean(
      fitted.map((value, t) => value + step * at(x, t, j)).map((value, t) => 2 * (y[t] - value) * (other[t] - value)),
    );
  const differences = [0, 1, 2].map((j) => (computeShiftedMean(j, 1e-3) - computeShiftedMean(j, -1e-3)) / 2e-3);
  expectClose(computeMeanDerivative(x, fitted, other).data, differences, 1e-9);
});

test('the mixed-window bootstrap is centred though the alternative is much the better', () => {
  const { x, y, other } = simulateRegression(400);
  const alternatives = [y.slice(100).map((value, t) => 0.5 * value + other[t])];
  const problem = { y, benchmarks: [x], alternatives, firstRows: 100, horizon: 1, lags: 0, estimationWeight: 0.54 };
  const { data } = drawMixedWindowStatistics(
    problem,
    { blocks: independentRows, studentised: true },
    400,
    new Random(1),
  );
  expect(Math.abs(mean(data))).toBeLessThan(0.3);
  expect(Math.abs(standardDeviation(data) - 1)).toBeLessThan(0.15);
});

test('StepM rejects in a second step what the first could not, and its p-values agree with its steps', () => {
  // Draw i of the three hypotheses is i, i/10 and i/20, for i from 1 to 99.
  const draws = buildMatrix(99, 3, (i, j) => (i + 1) / [1, 10, 20][j]);
  expect(runStepM([95.5, 9.45, 2.01], draws, 0.1)).toEqual({
    criticalValues: [90, 9, 4.5],
    steps: [1, 2, null],
    adjustedPValues: [0.05, 0.06, 0.6],
  });
});

test.for(['expanding', 'rolling', 'fixed'] as const)(
  "the bootstrap of the mean error has West's standard error: %s",
  (scheme) => {
    const { x, y } = simulateRegression(300);
    const problem = { y, models: [x], replay: { scheme, firstRows: 120, horizon: 1 }, moment: 'bias' } as const;
    const draws = drawOutOfSampleMeans(problem, { scheme: 'stationary', length: 2 }, 400, new Random(1));
    expect(
      Math.abs(standardDeviation(draws) / estimateMomentMean(problem, { lags: 0 }).standardError - 1),
    ).toBeLessThan(0.2);
  },
);

test("Calhoun's Table 1, in a few draws", () => {
  expectShare(
    simulateCalhounRejections({ design: 'size', firstRows: 120, forecasts: 120 }, 300).mixed / 100,
    0.078,
    300,
  );
  expectShare(
    simulateCalhounRejections({ design: 'breaks', firstRows: 120, forecasts: 120 }, 300).mixed / 100,
    0.629,
    300,
  );
});

test.for(['rolling', 'expanding'] as const)("ENC-NEW's %s limit equals its defining sum", (scheme) => {
  const series = range(1, 3).map((seed) => new Random(seed).normals(limitSteps));
  const computeDefiningSum = (r: number) =>
    sum(
      series.flatMap((w) =>
        range(r, limitSteps - 1).map((j) => w[j] * mean(w.subarray(scheme === 'rolling' ? j - r : 0, j))),
      ),
    );
  const queue = [...series];
  const path = computeEncNewPath(scheme, 3, () => queue.shift()!);
  expectClose(
    [150, 500, 850].map((r) => path[r]),
    [150, 500, 850].map(computeDefiningSum),
    1e-10,
  );
});

test("Rossi and Inoue's critical values and power, in a few draws", () => {
  const [absolute, signed] = (['absolute', 'signed'] as const).map((process) =>
    simulateRossiInoueCriticalValues(process, 1, 5000),
  );
  // Tables 1 and 2(a). The standard error of each is about 0.025.
  expectClose(
    [absolute.sup - 2.0456, absolute.average - 1.2132, signed.sup - 1.7849, signed.average - 1.0147],
    [0, 0, 0, 0],
    0.075,
  );
  expectShare(simulateRossiInoueRejections({ design: 1, rows: 100, breakDate: 30 }, 150, signed).sup, 0.52, 150);
});

test("Mayer, Liu and Dang's Table 4, in a few draws", () => {
  const { plain, four } = simulateMayerResults({ forecasts: 100, firstRows: 400, slopes: [-2, -1] }, 200);
  expectShare(plain.rejected, 0.439, 200);
  expectShare(four.rejected, 0.811, 200);
});

test('the test for overlap keeps its size, and finds regressors that matter', () => {
  const random = new Random(1);
  const replay = { scheme: 'expanding', firstRows: 100, horizon: 1 } as const;
  const simulateRejection = (slope: number) => {
    const { y, regressors } = simulateMayerSample({ forecasts: 50, firstRows: 100, slopes: [slope, slope] }, random);
    const problem = buildOverlapProblem(
      y,
      regressors.map((x, i) => ({ x, names: ['constant', `x${i}`, 'y'] })),
      replay,
    );
    return Number(
      computeUpperTailPValue(computeOverlapStatistic(problem), drawOverlapStatistics(problem, 99, random)) <= 0.1,
    );
  };
  expectShare(mean(range(1, 150).map(() => simulateRejection(0))), 0.1, 150);
  expect(simulateRejection(-2)).toBe(1);
});
