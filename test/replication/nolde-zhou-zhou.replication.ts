import { readDatasetFromFile } from '../../src-main/application/import/files.ts';
import { computeChiSquareCoverageTests } from '../../src-main/econometrics/risk/backtests.ts';
import { convertToReturns } from '../../src-main/econometrics/risk/returns.ts';
import { findSectionRoot } from '../../src-main/econometrics/risk/systemic/covar.ts';
import { fitLosses } from '../../src-main/econometrics/risk/systemic/loss-filter.ts';
import {
  computeJointTailProbability,
  createSkewTLogDensity,
} from '../../src-main/econometrics/risk/systemic/skew-t-benchmarks.ts';
import {
  createHuslerReissTail,
  createLogisticTail,
  createStudentTail,
  type TailFunction,
} from '../../src-main/econometrics/risk/systemic/tail-families.ts';
import { readUserFile } from '../../src-main/formats/disk.ts';
import { studentTQuantile } from '../../src-main/numerics/distributions/distributions.ts';
import { findPositiveRoot } from '../../src-main/numerics/optimization/roots.ts';
import { mean, median, range, standardDeviation, sum } from '../../src-main/numerics/statistics.ts';
import { findNumericColumn } from '../../src-main/series/frame.ts';
import { simulateCovarFits } from '../econometrics/risk/covar-designs.ts';
import { runAnalysis } from '../support/analysis.ts';
import { hasShared, getSharedPath } from '../support/shared.ts';
import { formatComparisonTable, formatMarkdownRows, type Comparison, type KnownMiss } from './harness.ts';

const buildComparison = (
  name: string,
  published: number,
  actual: number,
  tolerance: number,
  knownMiss?: KnownMiss,
): Comparison => ({
  cell: name,
  published,
  actual,
  tolerance,
  knownMiss,
});

/** With unit Fréchet margins, log G(x, y) = R(1/x, 1/y) − 1/x − 1/y. */
function computeTrueCovar(tail: TailFunction) {
  const a = -Math.log(0.95);
  return findPositiveRoot((c) => 0.05 - Math.exp(-1 / c) + Math.exp(tail(a, 1 / c) - a - 1 / c) - 0.0025, 1, 1e4);
}

function replicateSimulations() {
  const student = createSkewTLogDensity(Float64Array.of(0, 0, 0, 0, Math.atanh(0.6), 0, 0, 1 / 3));
  const fits = (['logistic', 'husler-reiss', 'asymmetric-logistic', 't'] as const).map((family) =>
    simulateCovarFits(family, 1000),
  );
  const [log, hr, asymmetric, t] = fits.map((each) => each.map(({ covar }) => covar));
  const computeCovarAtTrueDependence = (family: number, eta: number) =>
    fits[family].map(({ valueAtRisk, index }) => valueAtRisk * eta ** -index);
  const knownDependence = computeCovarAtTrueDependence(3, findSectionRoot({ tail: createStudentTail(3, 0.6) }, 0.05));
  return formatComparisonTable(
    [
      buildComparison('True value, logistic', 367.31, computeTrueCovar(createLogisticTail(0.6)), 0.01),
      buildComparison('True value, Hüsler–Reiss', 399.48, computeTrueCovar(createHuslerReissTail(2.5)), 0.01),
      buildComparison(
        'True value, asymmetric logistic',
        281.49,
        computeTrueCovar(createLogisticTail(0.6, 0.5, 0.8)),
        0.01,
      ),
      buildComparison(
        'True value, t',
        6.81,
        findPositiveRoot(
          (c) => computeJointTailProbability(student, studentTQuantile(0.95, 3), c) - 0.0025,
          1,
          100,
          30,
        ),
        0.01,
      ),
      buildComparison('Logistic, mean', 399.75, mean(log), 12),
      buildComparison('Logistic, median', 388.07, median(log), 15),
      buildComparison('Logistic, standard deviation', 91.74, standardDeviation(log), 12),
      buildComparison('Logistic, true η*, mean', 392.09, mean(computeCovarAtTrueDependence(0, 0.0547255)), 11),
      buildComparison('Hüsler–Reiss, mean', 436.96, mean(hr), 12),
      buildComparison('Hüsler–Reiss, standard deviation', 89.93, standardDeviation(hr), 12),
      buildComparison('t, mean', 6.5, mean(t), 0.14, { reason: 'see below', maxGap: 0.28 }),
      buildComparison('t, mean within 6.0 to 6.7', 6.35, mean(t), 0.35),
      buildComparison('t, standard deviation', 0.97, standardDeviation(t), 0.12, { reason: 'see below', maxGap: 0.2 }),
      buildComparison('t, true η*, standard deviation', 0.85, standardDeviation(knownDependence), 0.12, {
        reason: 'see below',
        maxGap: 0.28,
      }),
      buildComparison('Asymmetric logistic, mean', 314.68, mean(asymmetric), 10, {
        reason: 'weakly identified',
        maxGap: 65,
      }),
    ],
    2,
  );
}

const file = getSharedPath('data/public/stocks/Snp500_dataset.csv');
const market = { system: '^GSPC', holds: 'prices' };
const methods = ['logistic', 'husler-reiss', 'asymmetric-logistic', 't', 'skew-t', 'skew-t-limit'];

/** Table 5's days of distress, and Table 4's scores in the order of `methods`. */
const published: Record<string, number[]> = {
  AFL: [56, 0.2767, 0.2817, 0.2654, 0.2645, 0.3087, 0.2696],
  BAC: [42, 0.2374, 0.2404, 0.2234, 0.2276, 0.2374, 0.2406],
  JPM: [51, 0.2325, 0.2343, 0.2244, 0.2267, 0.2351, 0.2362],
};

async function replicateFullSample() {
  const { values } = await runAnalysis('covar', {
    data: file,
    options: { ...market, jointCount: 200, indexCount: 150 },
  });
  const { frame } = await readDatasetFromFile(readUserFile(file));
  const losses = convertToReturns(findNumericColumn(frame, '^GSPC').values, 'prices', String).map((value) => -value);
  const filter = [-0.0598, -0.0781, 0.0142, 0.1225, 0.8719, 6.634, 1.1366];
  const computePValue = (hits: number, trials: number, probability: number) =>
    computeChiSquareCoverageTests(
      range(1, trials).map((i) => Number(i <= hits)),
      probability,
    ).kupiec.pValue;
  const dependence = {
    AFL: 0.38,
    AIG: 0.395,
    ALL: 0.295,
    BAC: 0.435,
    C: 0.45,
    CMA: 0.41,
    HUM: 0.205,
    JPM: 0.5,
    LNC: 0.455,
    PGR: 0.3,
    SLM: 0.305,
    TRV: 0.34,
    UNM: 0.4,
    WFC: 0.39,
    WM: 0.33,
  };
  return formatComparisonTable(
    [
      ...Object.entries(dependence).map(([name, expected]) =>
        buildComparison(
          `Table 3, R̂(1, 1), ${name}`,
          expected,
          values.institutions.find((each) => each.name === name).tailDependence,
          0.01,
        ),
      ),
      buildComparison('Table 3, γ of the index', 0.257, values.institutions[0].tailIndex, 0.01),
      buildComparison('Table 5, p-value of 56 in 2,534', 0.4578, computePValue(56, 2534, 0.02), 0.0001),
      buildComparison('Table 5, p-value of 2 in 56', 0.606, computePValue(2, 56, 0.05), 0.001),
      ...fitLosses(losses, 'garch')
        .computeEstimates()
        .map(({ name, value }, i) =>
          buildComparison(`fGarch's filter of the index, ${name}`, filter[i], value, name === 'nu' ? 0.02 : 0.002),
        ),
    ],
    4,
  );
}

async function replicateRollingForecasts() {
  const { values } = await runAnalysis('covar-backtest', {
    data: file,
    options: { ...market, institutions: Object.keys(published), methods },
  });
  const rows = values.institutions.map(({ name, distress, methods: found }) => [
    name,
    `${distress.exceedances} (${published[name][0]})`,
    ...found.map(({ score }, m) => `${score.toFixed(4)} (${published[name][m + 1].toFixed(4)})`),
  ]);
  const exceedances = methods.map((_, m) => sum(values.institutions.map((each) => each.methods[m].exceedances)));
  return formatMarkdownRows(
    ['Institution', 'Days of distress', 'Logistic', 'Hüsler–Reiss', 'Asymmetric', 't', 'FP', 'EVT-NZ'],
    [...rows, ['CoVaR exceeded, all three', '', ...exceedances]],
  );
}

export default async () => {
  if (!hasShared) return undefined;
  return `## Nolde, Zhou and Zhou: extreme-value CoVaR

The paper's Table 2 is repeated on 1,000 samples of 3,000 pairs.

${replicateSimulations()}

The results for two families do not reproduce. For the t family, the estimates vary too much even when the true
dependence is used, so the difference comes from Hill's estimate. The published figures are consistent with a k₁ of 50
to 60, and not with the 30 in Table 1. The paper also fits ν and ρ to the integrals of x R and (x + y) R. For a
symmetric R the second integral is twice the first, so the two parameters are not identified, and Hindcast takes the
solution with ν = 1/γ.

For the asymmetric logistic family, the criterion is nearly flat. When it is optimised to convergence, it gives a CoVaR
that is below the true value on average.

The next table uses the authors' data on 15 institutions and the S&P 500, from 2000 to 2021.

${await replicateFullSample()}

The paper's Tables 4 and 5 are repeated for three institutions, with 2,534 forecasts and the filter refitted daily. The
table gives mean scores, with the published figures in brackets. There is no tolerance, because the paper leaves some
settings unstated. EVT-NZ agrees least well, for two reasons. It is exceeded most often, so a few days affect its score,
and the authors' program centres the residuals differently.

${await replicateRollingForecasts()}`;
};
