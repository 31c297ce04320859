import { fitGdfm, projectCommon, computeTwoSidedCommon } from '../../../src-main/econometrics/factors/gdfm.ts';
import { preparePanel } from '../../../src-main/econometrics/factors/panel.ts';
import {
  computeCommonComponent,
  computePrincipalComponents,
} from '../../../src-main/econometrics/factors/principal-components.ts';
import { countFactorsByHallinLiska } from '../../../src-main/econometrics/factors/stability.ts';
import { at, column, fromColumns, type Matrix } from '../../../src-main/numerics/linear-algebra/matrix.ts';
import type { Random } from '../../../src-main/numerics/random/random.ts';
import { mean, range, standardDeviation } from '../../../src-main/numerics/statistics.ts';
import { createTestFrame } from '../../support/frames.ts';

export interface Design {
  series: number;
  periods: number;
  shocks: number;
  /** Each loading is a / (1 − αL), with a standard normal and α uniform within ± this. Zero gives a static model. */
  persistence: number;
  /** The series' common shares are uniform within ± this of one half. */
  shareHalfWidth: number;
}

const burnIn = 50;

export function simulatePanel({ series, periods, shocks, persistence, shareHalfWidth }: Design, random: Random) {
  const drawUniform = (width: number) => width * (2 * random.uniform() - 1);
  const draws = range(1, shocks).map(() => random.normals(periods + burnIn));
  const parts = range(1, series).map(() => {
    const sums = new Float64Array(periods + burnIn);
    for (const shock of draws) {
      const [loading, root] = [random.normal(), drawUniform(persistence)];
      let state = 0;
      shock.forEach((value, t) => (sums[t] += state = root * state + loading * value));
    }
    const [kept, share] = [sums.slice(burnIn), 0.5 + drawUniform(shareHalfWidth)];
    const [centre, scale] = [mean(kept), Math.sqrt(share) / standardDeviation(kept)];
    const common = kept.map((value) => (value - centre) * scale);
    return { common, values: common.map((value) => value + Math.sqrt(1 - share) * random.normal()) };
  });
  const frame = createTestFrame(Object.fromEntries(parts.map(({ values }, i) => [`x${i + 1}`, values])));
  const common = fromColumns(parts.map((part) => part.common));
  return { frame, common, panel: preparePanel(frame, { minCoverage: 0.5 }) };
}

/** The squared error of a standardised estimate of the common component, over the true one's sum of squares. */
function computeRelativeError({ common, panel }: ReturnType<typeof simulatePanel>, estimate: Matrix) {
  const errors = panel.sds.map((sd, i) =>
    mean(column(estimate, i).map((value, t) => (sd * value - at(common, t, i)) ** 2)),
  );
  return mean(errors) / mean(common.data.map((value) => value ** 2));
}

const base = { series: 100, periods: 120, persistence: 0.8, shareHalfWidth: 0 };

/** Hallin and Liška's count on a panel with autoregressive loadings in which half of each series is common. */
export function simulateHallinLiskaCount(shocks: number, random: Random) {
  return countFactorsByHallinLiska(simulatePanel({ ...base, shocks }, random).panel.x, 8, 10, random).intervals[0]
    ?.count;
}

/** Errors of the estimated common components where idiosyncratic shares run from 5% to 95%, with r = 2q for both. */
export function simulateCommonComponentErrors(shocks: number, random: Random) {
  const draw = simulatePanel({ ...base, shocks, shareHalfWidth: 0.45 }, random);
  const model = fitGdfm(draw.panel.x, { dynamicFactors: shocks, factors: 2 * shocks, bandwidth: 10 });
  return {
    oneSided: computeRelativeError(draw, projectCommon(model, 0)),
    twoSided: computeRelativeError(draw, computeTwoSidedCommon(model)),
    principal: computeRelativeError(draw, computeCommonComponent(computePrincipalComponents(draw.panel.x, 2 * shocks))),
  };
}
