/** The simulations of Mayer, Liu and Dang (2016), (16) and (17). */
import {
  chooseGmmLags,
  estimateMseDifference,
  computeRecursivePath,
  estimateRestrictedMseDifference,
} from '../../../../src-main/econometrics/evaluation/robust/gmm-accuracy.ts';
import { zeros } from '../../../../src-main/numerics/linear-algebra/matrix.ts';
import { Random } from '../../../../src-main/numerics/random/random.ts';
import { range, standardDeviation } from '../../../../src-main/numerics/statistics.ts';

export interface MayerCell {
  forecasts: number;
  firstRows: number;
  /** δ₁ and δ₂. The null holds when they are equal. */
  slopes: readonly [number, number];
  /** Default: automatic. */
  lags?: number;
  /** Whether to try thirteen moments as well as four. */
  thirteen?: boolean;
}

/** Each model's regressors are a constant, its own x and the last y. */
export function simulateMayerSample({ forecasts, firstRows, slopes }: MayerCell, random: Random) {
  const rows = forecasts + firstRows;
  const [y, first, second] = [new Float64Array(rows), zeros(rows, 3), zeros(rows, 3)];
  for (let t = -50, last = 0; t < rows; t++) {
    const [x1, x2] = [Math.SQRT1_2 * random.normal(), Math.SQRT1_2 * random.normal()];
    const next = 0.3 * last + slopes[0] * x1 + slopes[1] * x2 + Math.sqrt(10) * random.normal();
    if (t >= 0) {
      first.data[3 * t] = second.data[3 * t] = 1;
      first.data[3 * t + 1] = x1;
      second.data[3 * t + 1] = x2;
      first.data[3 * t + 2] = second.data[3 * t + 2] = last;
      y[t] = next;
    }
    last = next;
  }
  return { y, regressors: [first, second] };
}

/** For the plain test, four moments and thirteen: the estimate's standard deviation, and the share rejected at 10%. */
export function simulateMayerResults(cell: MayerCell, draws: number) {
  const random = new Random(1, `${cell.forecasts} ${cell.firstRows} ${cell.slopes.join()}`);
  const samples = range(1, draws).map(() => {
    const { y, regressors } = simulateMayerSample(cell, random);
    const [first, second] = regressors.map((x) => computeRecursivePath({ x, y, common: [2] }, cell.forecasts, 1));
    const paths = [first, second] as const;
    const lags = cell.lags ?? chooseGmmLags(paths, 4);
    const thirteen = cell.thirteen
      ? [estimateRestrictedMseDifference(paths, 13, { lags: cell.lags ?? chooseGmmLags(paths, 13) })]
      : [];
    return [estimateMseDifference(paths, { lags }), estimateRestrictedMseDifference(paths, 4, { lags }), ...thirteen];
  });
  const [plain, four, thirteen] = samples[0].map((_, i) => ({
    spread: standardDeviation(samples.map((tests) => tests[i].estimate)),
    rejected: samples.filter((tests) => tests[i].pValue < 0.1).length / draws,
  }));
  return { plain, four, thirteen };
}
