import { computeAbsoluteChecks } from '../../src-main/econometrics/risk/backtests.ts';
import { computeCaviarStandardErrors } from '../../src-main/econometrics/risk/caviar-errors.ts';
import { fitCaviar } from '../../src-main/econometrics/risk/caviar.ts';
import { errorDistributions } from '../../src-main/econometrics/risk/error-distributions.ts';
import { fitVolatilityRegression } from '../../src-main/econometrics/risk/forecasts.ts';
import { fitGarch } from '../../src-main/econometrics/risk/garch.ts';
import { varianceEquations } from '../../src-main/econometrics/risk/variance-equations.ts';
import { correlation, variance } from '../../src-main/numerics/statistics.ts';
import { runAnalysis } from '../support/analysis.ts';
import { createTestFrame } from '../support/frames.ts';
import { hasShared } from '../support/shared.ts';
import { formatComparisonTable, formatMarkdownRows } from './harness.ts';
import { loadSp500Returns } from './sp500.ts';

const days = 2696;
const omega = [0.117, 0.763, 0.15];
const models = {
  GARCH: { type: 'volatility-regression', filter: 'garch', decay: 0.94 },
  RiskMetrics: { type: 'volatility-regression', filter: 'riskmetrics', decay: 0.94 },
  AAV: { type: 'caviar', news: 'shifted', ratio: 'two-step' },
  AS: { type: 'caviar', news: 'asymmetric', ratio: 'two-step' },
} as const;
type Name = keyof typeof models;

/** The parameters of Table 2, in which the value at risk is positive, and the exceedances of Table 3. */
const cells: [name: Name, tail: number, beta: number[], hits: number][] = [
  ['GARCH', 0.01, [0.982, 1.597], 23],
  ['RiskMetrics', 0.01, [0.959, 1.698], 19],
  ['AAV', 0.01, [0.213, 0.714, 0.761, 0.422], 20],
  ['AS', 0.01, [0.46, 0.716, 0.11, -0.796], 17],
  ['GARCH', 0.05, [0.055, 1.446], 126],
  ['RiskMetrics', 0.05, [0.5, 1.039], 134],
  ['AAV', 0.05, [-0.074, 0.804, 0.328, 1.07], 116],
  ['AS', 0.05, [0.12, 0.834, 0.025, -0.404], 114],
];
/** The rows of `cells` that meet in Table 4, with the correlation of footnote 13 and the published statistics. */
const comparisons = [
  { rows: [0, 2], correlated: 0.91, statistics: '26.5, 47.0' },
  { rows: [5, 4], correlated: 0.86, statistics: '188.2, 116.3' },
];
const formatValues = (values: readonly number[], decimals = 3) =>
  values.map((value) => value.toFixed(decimals)).join(', ');

/** The paper's recursion with the paper's parameters, as a return. */
function computePublishedPath(returns: Float64Array, name: Name, b: number[]): Float64Array {
  const runRecursion = (start: number, next: (state: number, r: number) => number) =>
    Float64Array.from(returns.reduce((path, r, t) => (path.push(next(path[t], r)), path), [start])).subarray(0, -1);
  if (name === 'AAV') return runRecursion(2, (v, r) => b[0] + b[1] * v + b[2] * Math.abs(r - b[3])).map((v) => -v);
  if (name === 'AS') return runRecursion(2, (v, r) => b[0] + b[1] * v + (r > 0 ? b[2] : b[3]) * r).map((v) => -v);
  const w = name === 'GARCH' ? omega : [0, 0.94, 0.06];
  return runRecursion(variance(returns), (h, r) => w[0] + w[1] * h + w[2] * r * r).map(
    (h) => -b[0] - b[1] * Math.sqrt(h),
  );
}

/** Our estimates in the paper's signs, and their standard errors if it is CAViaR. */
function formatEstimates(past: Float64Array, name: Name, tail: number): string[] {
  const model = models[name];
  if (model.type !== 'caviar')
    return [formatValues([...fitVolatilityRegression(past, model, tail).coefficients].map((b) => -b)), ''];
  const fit = fitCaviar(past, model, tail);
  return [
    formatValues([-1, 1, -1, 1].map((sign, j) => sign * fit.coefficients[j])),
    formatValues(computeCaviarStandardErrors(past, model.news, fit, tail) ?? []),
  ];
}

export default async () => {
  if (!hasShared) return undefined;
  const returns = loadSp500Returns('1985-09-04', '2001-09-30');
  const [past, outcomes] = [returns.slice(0, -days), returns.slice(-days)];
  const wholePaths = cells.map(([name, , beta]) => computePublishedPath(returns, name, beta));
  const paths = wholePaths.map((path) => path.slice(-days));
  const label = ([name, tail]: (typeof cells)[number]) => `${name}, ${100 * tail}%`;
  const hits = cells.map((cell, i) => ({
    cell: `Table 3, ${label(cell)}`,
    published: cell[3],
    actual: computeAbsoluteChecks(outcomes, { valueAtRisk: paths[i] }, cell[1]).exceedances,
    tolerance: 4,
  }));
  const correlations = comparisons.map(({ rows: [i, j], correlated }) => ({
    cell: `Footnote 13, ${cells[i][0]} with ${label(cells[j])}`,
    published: correlated,
    actual: correlation(paths[i], paths[j]),
    tolerance: 0.015,
  }));
  const fits = [];
  for (const [i, cell] of cells.entries()) {
    const [name, tail, beta] = cell;
    const options = { series: 'returns', tail, scheme: 'fixed', models: [{ ...models[name], window: past.length }] };
    const { values } = await runAnalysis('risk-backtest', { data: createTestFrame({ returns }, null), options });
    const model = models[name];
    const computeLoss = (path: Float64Array) => computeAbsoluteChecks(past, { valueAtRisk: path }, tail).tickLoss;
    const losses =
      model.type === 'caviar'
        ? formatValues([wholePaths[i], fitCaviar(past, model, tail).computePaths(past).valueAtRisk].map(computeLoss), 4)
        : '';
    fits.push([
      label(cell),
      beta.join(', '),
      ...formatEstimates(past, name, tail),
      losses,
      values.models[0].exceedances,
    ]);
  }
  const tests = [];
  for (const {
    rows: [i, j],
    statistics,
  } of comparisons)
    for (const density of ['numerical', 'kernel']) {
      const { values } = await runAnalysis('var-encompassing', {
        data: createTestFrame({ outcomes, first: paths[i], second: paths[j] }, null),
        options: {
          outcome: 'outcomes',
          sign: 'return',
          forecasts: ['first', 'second'],
          tail: cells[i][1],
          density,
          draws: 99,
        },
      });
      const formatPair = (field: string, decimals: number) =>
        formatValues(
          values.tests.map((test: any) => test[field]),
          decimals,
        );
      tests.push([
        `${cells[i][0]} and ${label(cells[j])}`,
        statistics,
        density,
        formatPair('statistic', 1),
        formatPair('chiSquarePValue', 3),
        formatPair('bootstrapPValue', 2),
      ]);
    }
  const garch = fitGarch(past, varianceEquations.garch, errorDistributions.normal, 'zero').coefficients;
  return `## Giacomini and Komunjer: value at risk of the S&P 500

The sample is the last ${days} trading days up to September 2001, with prices from Yahoo where the paper uses Datastream.
The first two tables run the paper's recursions at its own parameter values, so they check the data and Hindcast's
interpretation of the models.

${formatComparisonTable(hits, 0)}

${formatComparisonTable(correlations)}

The next table repeats the estimates of the paper's Table 2 on the ${past.length} earlier days, and gives the exceedances of those
fits in \`risk-backtest\`. Hindcast's GARCH parameters are ${formatValues([garch.omega, garch.beta, garch.alpha])} against the published ${omega.join(', ')}.
At 5%, the estimates are close to the paper's. **At 1%, only RiskMetrics reproduces**, because the fit is determined by
about 14 exceedances, including the crash of 1987. Hindcast's CAViaR estimates have the lower tick loss in every row.
The paper fits the other two models by GMM, with instruments that it does not state, whereas Hindcast uses quantile
regression.

${formatMarkdownRows(['Model', 'Published β', 'Ours', 'Our standard errors', 'Tick loss: published, ours', 'Exceedances'], fits)}

The paper's Table 4 tests whether the first model encompasses the second, and the reverse. It is repeated on the paper's
own forecasts, with 99 bootstrap draws. **The statistics do not reproduce.** The chi-square test rejects every
hypothesis at 5%, as in the paper, but the bootstrap does not.

${formatMarkdownRows(['Pair', 'Published statistics', 'Density', 'Ours', 'Chi-square p', 'Bootstrap p'], tests)}`;
};
