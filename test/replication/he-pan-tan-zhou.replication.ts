import { fitExactQuantile } from '../../src-main/econometrics/quantile/exact.ts';
import { smoothingKernels } from '../../src-main/econometrics/quantile/kernels.ts';
import { computePaperBandwidth, fitSmoothedQuantile } from '../../src-main/econometrics/quantile/smoothed.ts';
import { runPeer } from '../bench/peers.ts';
import {
  measureBootstrapCoverage,
  computeDistanceFromOnes,
  measureEstimationErrors,
} from '../econometrics/quantile/simulate.ts';
import { formatComparisonTable, type Comparison } from './harness.ts';

const runs = 100;

/** The example of the authors' R package, whose data only R's generator can make. */
function comparePackageExample(): Comparison[] {
  const script = `set.seed(2021); x <- MASS::mvrnorm(5000, rep(0, 500), diag(500)); y <- 1 + rowSums(x) + rt(5000, 2)
    cat(jsonlite::toJSON(list(x = c(t(cbind(1, x))), y = y), digits = 10))`;
  const made = runPeer('Rscript', ['-e', script]);
  if (!made) return [];
  const data = { x: { rows: 5000, columns: 501, data: Float64Array.from(made.x) }, y: Float64Array.from(made.y) };
  const smoothed = fitSmoothedQuantile(data, { tau: 0.5, bandwidth: 'paper' });
  return [
    {
      cell: "Package's example, smoothed error",
      published: 0.4864,
      actual: computeDistanceFromOnes(smoothed.coefficients),
      tolerance: 0.0005,
    },
    {
      cell: "Package's example, exact error",
      published: 0.5186,
      actual: computeDistanceFromOnes(fitExactQuantile(data, 0.5).coefficients),
      tolerance: 0.0005,
    },
  ];
}

function compareErrors(
  noise: 'normal' | 2,
  targets: { smoothed: number; exact: number },
  tolerance: number,
): Comparison[] {
  const errors = measureEstimationErrors({ rows: 2000, predictors: 100, tau: 0.9, noise }, runs);
  if (errors.smoothed >= errors.exact) process.exitCode = 1;
  return (['smoothed', 'exact'] as const).map((method) => ({
    cell: `Figure 3, ${noise === 'normal' ? 'N(0, 4)' : 't₂'}, ${method} error`,
    published: targets[method],
    actual: errors[method],
    tolerance,
  }));
}

export default () => {
  const printed = [
    {
      cell: 'Section 5.1, bandwidth at n = 2,000, p = 100',
      published: 0.3107,
      actual: computePaperBandwidth(2000, 100),
      tolerance: 0.00005,
    },
    { cell: 'Remark 4.3, Gaussian κ₁', published: 0.282, actual: smoothingKernels.gaussian.kappa1, tolerance: 0.0005 },
    ...comparePackageExample(),
  ];
  const intervals = measureBootstrapCoverage({ rows: 800, predictors: 20, tau: 0.9, noise: 2 }, runs, 200);
  const simulated = [
    ...compareErrors('normal', { smoothed: 1.21, exact: 1.32 }, 0.07),
    ...compareErrors(2, { smoothed: 1.36, exact: 1.48 }, 0.08),
    ...intervals.flatMap(({ kind, coverage, width }, i) => [
      { cell: `Figure 6, ${kind} coverage`, published: [0.97, 0.92, 0.96][i], actual: coverage, tolerance: 0.04 },
      { cell: `Figure 6, ${kind} width`, published: [0.88, 0.88, 0.9][i], actual: width, tolerance: 0.06 },
    ]),
  ];
  return `## He, Pan, Tan and Zhou: smoothed quantile regression

The paper prints few numbers. The rows from the example of its R package appear only where R is installed.

${formatComparisonTable(printed, 4)}

The paper reports its simulations only as charts. "Published" below is therefore what the authors' package, conquer,
gave on the same design in 30 to 40 runs. Hindcast's figures are means of ${runs} runs of model 5.1 at the 90% quantile,
with the paper's bandwidth; the paper has 500 runs. Errors are distances from the true coefficients, at n = 2,000 and p = 100.
Intervals are the 95% intervals for the slopes, at n = 800 and p = 20, with t₂ noise and 200 draws. Models 5.2 and 5.3
and the other charts are not checked.

${formatComparisonTable(simulated)}`;
};
