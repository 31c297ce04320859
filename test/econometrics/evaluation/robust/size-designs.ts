/** The size, at 10%, of the bootstraps for which Calhoun (2013) gives no simulations. */
import { computeSchemeWeights } from '../../../../src-main/econometrics/evaluation/nested/estimation-error.ts';
import { computeOutOfSampleForecasts } from '../../../../src-main/econometrics/evaluation/out-of-sample.ts';
import {
  drawMixedWindowStatistics,
  runMixedWindowTests,
} from '../../../../src-main/econometrics/evaluation/robust/mixed-window.ts';
import {
  computeMomentValues,
  drawOutOfSampleMeans,
} from '../../../../src-main/econometrics/evaluation/robust/out-of-sample-mean.ts';
import { runStepM } from '../../../../src-main/econometrics/evaluation/robust/step-down.ts';
import {
  getDefaultBlockLength,
  computeUpperTailPValue,
} from '../../../../src-main/econometrics/regression/bootstrap.ts';
import { fromColumns } from '../../../../src-main/numerics/linear-algebra/matrix.ts';
import { Random } from '../../../../src-main/numerics/random/random.ts';
import { mean, range } from '../../../../src-main/numerics/statistics.ts';
import { simulateMayerSample } from './mayer-designs.ts';

const [rows, draws] = [200, 99];

/** An AR(1) with a root of 0.5, against itself with one of three useless predictors. */
export function simulateMixedWindowSize(horizon: number, samples: number, firstRows = 40) {
  const random = new Random(1, `mixed ${horizon}`);
  const count = rows - firstRows - horizon + 1;
  const lags = horizon === 1 ? 0 : Math.floor(Math.cbrt(count));
  const blocks = { scheme: 'circular', length: horizon === 1 ? 1 : getDefaultBlockLength(count, horizon) } as const;
  const rejections = range(1, samples).map(() => {
    let last = 0;
    const series = random.normals(rows + horizon).map((shock) => (last = 0.5 * last + shock));
    const [y, own] = [series.slice(horizon), [new Float64Array(rows).fill(1), series.slice(0, rows)]];
    const alternatives = range(1, 3).map(() =>
      computeOutOfSampleForecasts(fromColumns([...own, random.normals(rows)]), y, {
        scheme: 'rolling',
        firstRows,
        horizon,
      }),
    );
    const estimationWeight = computeSchemeWeights('expanding', count / firstRows).cross;
    const problem = { y, benchmarks: [fromColumns(own)], alternatives, firstRows, horizon, lags, estimationWeight };
    const statistics = runMixedWindowTests(problem).map((test) => test.meanDifference / test.standardError);
    return Number(
      runStepM(
        statistics,
        drawMixedWindowStatistics(problem, { blocks, studentised: true }, draws, random),
        0.1,
      ).steps.some(Boolean),
    );
  });
  return mean(rejections);
}

/** Two regressions that are equally good, on expanding windows. */
export function simulateOutOfSampleBootstrapSize(samples: number, firstRows = 100) {
  const random = new Random(1, 'general');
  const blocks = { scheme: 'circular', length: getDefaultBlockLength(rows) } as const;
  const rejections = range(1, samples).map(() => {
    const { y, regressors } = simulateMayerSample({ forecasts: rows - firstRows, firstRows, slopes: [-2, -2] }, random);
    const problem = {
      y,
      models: regressors,
      replay: { scheme: 'expanding', firstRows, horizon: 1 },
      moment: 'accuracy',
    } as const;
    const pValue = computeUpperTailPValue(
      mean(computeMomentValues(problem)),
      drawOutOfSampleMeans(problem, blocks, draws, random),
    );
    return Number(pValue <= 0.05 || pValue > 0.95);
  });
  return mean(rejections);
}
