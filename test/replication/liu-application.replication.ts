import { liuModels } from '../../src-main/analyses/risk/risk-backtest/presets.ts';
import { fitCaviar } from '../../src-main/econometrics/risk/caviar.ts';
import { volatilityEquations } from '../../src-main/econometrics/risk/deviation-equations.ts';
import {
  evaluateCombination,
  computeRiskEncompassingTest,
  fitCombination,
} from '../../src-main/econometrics/risk/encompassing/combination.ts';
import { buildEncompassingProblem } from '../../src-main/econometrics/risk/encompassing/problem.ts';
import { errorDistributions } from '../../src-main/econometrics/risk/error-distributions.ts';
import { fitGarch } from '../../src-main/econometrics/risk/garch.ts';
import { fitMovingLaplace } from '../../src-main/econometrics/risk/moving-laplace.ts';
import { Random } from '../../src-main/numerics/random/random.ts';
import { correlation, mean } from '../../src-main/numerics/statistics.ts';
import type { Frame } from '../../src-main/contract/data.ts';
import { findNumericColumn } from '../../src-main/series/frame.ts';
import { runAnalysis } from '../support/analysis.ts';
import { hasShared } from '../support/shared.ts';
import { formatComparisonTable, formatMarkdownRows } from './harness.ts';
import { getSp500File, loadSp500Returns } from './sp500.ts';

const tail = 0.025;
const names = liuModels.map(({ name }) => name);
/** In the order of `liuModels`. */
const published = {
  coverage: [1.507, 1.733, 1.48, 1.68, 1.453, 1.68, 1.747, 1.773, 0.747, 0.653, 0.907, 0.813],
  loss: [0.904, 0.89, 0.952, 0.922, 0.96, 0.94, 0.89, 0.911, 1.063, 1.068, 1.07, 1.079],
  /** β₁, the slopes, and then ν, p or λ. */
  estimates: [
    [0.853, 0.147],
    [0.955, -0.018, 0.098],
    [0.879, 0.12, 11.79],
    [0.854, -0.011, 0.101, 16.32],
    [0.923, -0.152],
    [0.977, -0.048],
    [0.975, -0.113, 0.03],
    [0.974, -0.116, 0.029],
    [0.895, 0.104, 0.541],
    [0.906, 0.001, 0.185, 0.541],
    [0.894, 0.105, 0.961],
    [0.902, 0.001, 0.192, 0.971],
  ],
  /** Per cent inconclusive, encompassing, encompassed and combined. */
  shares: [
    [18, 0, 36, 45],
    [9, 5, 23, 64],
    [7, 5, 32, 57],
    [7, 9, 11, 73],
    [18, 18, 14, 50],
    [2, 0, 18, 80],
    [16, 7, 34, 43],
    [9, 34, 18, 39],
    [0, 64, 0, 36],
    [0, 27, 9, 64],
    [0, 18, 0, 82],
    [0, 9, 0, 91],
  ],
};
const pairs = [
  ['ALGARCH-TVP', 'SAV', '64.0, 111.5'],
  ['ALGARCH-TVP', 'GARCH-t', '91.1, 104.5'],
  ['ALGARCH-TVP', 'ALGJR-TVP', '53.4, 120.9'],
  ['SAV', 'GARCH-t', '7.9, 9.0'],
];
const formatValues = (values: ArrayLike<number>, decimals: number) =>
  Array.from(values, (value) => value.toFixed(decimals)).join(', ');

function computeEstimates(): number[][] {
  const returns = loadSp500Returns('1998-06-05', '2006-05-17');
  const getSlopes = ({ alpha, gamma, beta }: Readonly<Record<string, number>>) => [
    beta,
    alpha,
    ...(gamma ? [alpha + gamma] : []),
  ];
  const estimateGarchParameters = (
    equation: keyof typeof volatilityEquations,
    errors: keyof typeof errorDistributions,
  ) => {
    const fit = fitGarch(returns, volatilityEquations[equation], errorDistributions[errors], 'zero');
    return [...getSlopes(fit.coefficients), ...Object.values(errorDistributions[errors].describe(fit.shape))];
  };
  const variances = ['garch', 'gjr'] as const;
  return [
    ...(['normal', 't'] as const).flatMap((errors) =>
      variances.map((variance) => estimateGarchParameters(`sd-${variance}`, errors)),
    ),
    ...(['symmetric', 'asymmetric'] as const).flatMap((news) =>
      (['constant', 'autoregressive'] as const).map((ratio) => [
        ...fitCaviar(returns, { news, ratio }, tail).coefficients.subarray(1),
      ]),
    ),
    ...variances.map((variance) => estimateGarchParameters(variance, 'laplace')),
    ...variances
      .map((variance) => fitMovingLaplace(returns, variance))
      .map((fit) => [...getSlopes(fit.coefficients), fit.memory]),
  ];
}

/** By the chi-square test, pooled over the paper's four bandwidths, which are in per cent here. */
function runTournament(forecasts: Frame): number[][] {
  const getColumn = (name: string) => findNumericColumn(forecasts, name).values;
  const results = names.map((): number[] => []);
  const random = new Random(1);
  for (let i = 0; i < names.length; i++)
    for (let j = i + 1; j < names.length; j++) {
      const [valuesAtRisk, shortfalls] = ['VaR', 'ES'].map((measure) =>
        [i, j].map((m) => getColumn(`${names[m]} ${measure}`)),
      );
      const settings = {
        tail,
        horizon: 1,
        intercept: true,
        instruments: 'lagged',
        lags: 0,
        density: 'exponential',
      } as const;
      const problem = buildEncompassingProblem({ outcomes: getColumn('return'), valuesAtRisk, shortfalls }, settings);
      const point = fitCombination(problem, random);
      for (const bandwidth of [undefined, 0.2, 1, 2]) {
        const fit = evaluateCombination({ ...problem, settings: { ...settings, bandwidth } }, point);
        const [first, second] = [0, 1].map((m) => Number(computeRiskEncompassingTest(problem, fit, m).pValue < 0.05));
        results[i].push(2 * first + second);
        results[j].push(2 * second + first);
      }
    }
  return results.map((modelResults) =>
    [0, 1, 2, 3].map((kind) => 100 * mean(modelResults.map((result) => Number(result === kind)))),
  );
}

export default async () => {
  if (!hasShared) return undefined;
  const backtest = await runAnalysis('risk-backtest', {
    data: getSp500File(),
    options: {
      series: 'Close',
      holds: 'prices',
      from: '2006-05-18',
      to: '2018-04-18',
      scheme: 'fixed',
      showLosses: 'negative',
      models: liuModels,
    },
  });
  const actual = backtest.values.models as { coverageRatio: number; lossRatio: number }[];
  const ratios = names.flatMap((name, m) => {
    const knownMiss = ['SAV-AR', 'AS', 'AS-AR', 'ALGARCH-TVP', 'ALGJR-TVP'].includes(name)
      ? { reason: 'the estimates differ', maxGap: 0.08 }
      : undefined;
    return [
      {
        cell: `${name}, coverage ratio`,
        published: published.coverage[m],
        actual: actual[m].coverageRatio,
        tolerance: 0.12,
      },
      {
        cell: `${name}, loss ratio`,
        published: published.loss[m],
        actual: actual[m].lossRatio,
        tolerance: 0.03,
        knownMiss,
      },
    ];
  });
  const comparisons = [];
  for (const [first, second, expected] of pairs) {
    const models = [first, second].map((name) => ({ name, valueAtRisk: `${name} VaR`, shortfall: `${name} ES` }));
    const { values } = await runAnalysis('shortfall-encompassing', {
      data: backtest.outputs.forecasts,
      options: { outcome: 'return', sign: 'return', models, draws: 99 },
    });
    const tests = values.tests as Record<string, number>[];
    const formatPair = (field: string, decimals: number) =>
      formatValues(
        tests.map((test) => test[field]),
        decimals,
      );
    comparisons.push([
      `${first}, ${second}`,
      expected,
      formatPair('statistic', 1),
      formatPair('chiSquarePValue', 3),
      formatPair('bootstrapPValue', 2),
    ]);
  }
  const [fitted, shares] = [computeEstimates(), runTournament(backtest.outputs.forecasts)];
  return `## Liu: twelve models of the S&P 500

Each model is fitted once to the 2,000 returns up to 2006-05-17, and \`risk-backtest\` forecasts the 2.5% tail of the next ${backtest.values.days}.

The paper's Table 1 gives β₁, the slope (or the slopes for gains and for losses), and ν, p or λ. **It reproduces only
for GJR.** The published 0.854 for GJR-t is a misprint of 0.954, and the two slopes of AS seem to have been exchanged.

${formatMarkdownRows(
  ['Model', 'Published', 'Ours'],
  names.map((name, m) => [name, published.estimates[m].join(', '), formatValues(fitted[m], 3)]),
)}

The paper's Table 2 is repeated with Hindcast's own estimates. Across the twelve models, its coverage ratios have a
correlation of ${correlation(
    published.coverage,
    actual.map(({ coverageRatio }) => coverageRatio),
  ).toFixed(2)} with the paper's.

${formatComparisonTable(ratios)}

The paper's Table 3 tests whether the first model encompasses the second, and the reverse. It is repeated with the
automatic bandwidth and 99 bootstrap draws. **The statistics do not reproduce.** They are based on different estimates,
and are erratic when two forecasts are very similar. Most of the hypotheses that the chi-square test rejects are not
rejected by the bootstrap.

${formatMarkdownRows(['Pair', 'Published statistics', 'Ours', 'Chi-square p', 'Bootstrap p'], comparisons)}

The paper's Table 4 gives, for each model, the percentage of its pairs in which the verdict is inconclusive,
encompassing, encompassed and combined. It uses the chi-square test at the paper's four bandwidths. **The ranking does
not reproduce**, because here the Laplace models encompass no rival.

${formatMarkdownRows(
  ['Model', 'Published', 'Ours'],
  names.map((name, m) => [name, published.shares[m].join(', '), formatValues(shares[m], 0)]),
)}`;
};
