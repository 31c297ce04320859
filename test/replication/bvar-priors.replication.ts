import { readDatasetFromPath } from '../../src-main/application/import/vintages.ts';
import type { Frame } from '../../src-main/contract/data.ts';
import { crps } from '../../src-main/econometrics/evaluation/density.ts';
import { predictiveCdf } from '../../src-main/econometrics/forecasting/predictive.ts';
import { resolveHyperparameters, bvarOptions } from '../../src-main/models/var/bvar-options.ts';
import { mean, range } from '../../src-main/numerics/statistics.ts';
import { findColumn, formatRowPeriod, sliceFrame } from '../../src-main/series/frame.ts';
import { prepareSeries } from '../../src-main/series/transform.ts';
import { setUpModel } from '../support/models.ts';
import { getSharedPath, hasShared } from '../support/shared.ts';
import { formatBoundsTable } from './bounds.ts';
import { formatMarkdownRows, type Replication } from './harness.ts';

const [none, hierarchical] = ['none', 'hierarchical'];
const candidates = [
  [0.2, none, none],
  ['optimal', none, none],
  [hierarchical, none, none],
  [hierarchical, hierarchical, none],
  [hierarchical, none, hierarchical],
  [hierarchical, hierarchical, hierarchical],
].map(([tightness, sumOfCoefficients, singleUnitRoot]) => ({ tightness, sumOfCoefficients, singleUnitRoot }));

const targets = ['GDPC1', 'PCEPILFE', 'UNRATE'];
const series = ['PAYEMS', 'FEDFUNDS', 'GS10'];
const rates = ['UNRATE', 'FEDFUNDS', 'GS10'];
const horizons = [1, 4, 8];
const designs = [
  { title: 'growth rates', transform: 'annualised' },
  { title: 'log levels', transform: 'log' },
] as const;

/** The CRPS and RMSE of each target and horizon, and the pooled coverage of the 90% bands. The frame starts in 1960Q1. */
function scorePrior(frame: Frame, prior: object) {
  const origins = range(0, 37).map((i) => 4 * 35 + 3 * i);
  const model = { type: 'bvar', series, draws: 100, ...prior };
  const fits = origins.map(
    (row) => setUpModel(model, sliceFrame(frame, 0, row + 1), { targets, horizons })().predictions,
  );
  const cells = targets.flatMap((name, target) =>
    horizons.map((horizon, h) =>
      origins.flatMap((row, i) =>
        formatRowPeriod(frame, row + horizon).startsWith('2020')
          ? []
          : [{ ...fits[i][target][h], outturn: findColumn(frame, name).values[row + horizon] }],
      ),
    ),
  );
  const probabilities = cells.flat().map(({ distribution, outturn }) => predictiveCdf(distribution!, outturn));
  return {
    crps: cells.map((cell) => mean(cell.map(({ distribution, outturn }) => crps(distribution!, outturn)))),
    rmse: cells.map((cell) => Math.sqrt(mean(cell.map(({ point, outturn }) => (outturn - point) ** 2)))),
    coverage: mean(probabilities.map((probability) => Number(Math.abs(probability - 0.5) <= 0.45))),
  };
}

const computeGeometricMean = (values: readonly number[]) => Math.exp(mean(values.map(Math.log)));
const describePrior = (options: object) =>
  JSON.stringify(resolveHyperparameters(bvarOptions.parse({ type: 'bvar', ...options })));

export default (async () => {
  if (!hasShared) return undefined;
  const { frame } = await readDatasetFromPath(getSharedPath('data/public/fred-md-qd/FRED-QD.csv'));
  const scores = designs.map(({ transform }) => {
    const names = [...targets, ...series];
    const transforms = Object.fromEntries(
      names.map((name) => [name, rates.includes(name) ? 'level' : transform] as const),
    );
    const prepared = prepareSeries(frame, names, { transforms, from: '1960Q1' });
    return candidates.map((prior) => scorePrior(prepared, prior));
  });
  const summaries = candidates.map((_, i) => {
    const computeRatios = (score: 'crps' | 'rmse') =>
      scores.map((byModel) => computeGeometricMean(byModel[i][score].map((value, j) => value / byModel[0][score][j])));
    return {
      byDesign: computeRatios('crps'),
      crps: computeGeometricMean(computeRatios('crps')),
      rmse: computeGeometricMean(computeRatios('rmse')),
      coverage: mean(scores.map((byModel) => byModel[i].coverage)),
    };
  });
  const chosen = summaries[candidates.map(describePrior).indexOf(describePrior({}))];
  return [
    '## The default prior of the Bayesian VAR',
    `The table compares six priors on FRED-QD. Each forecasts GDP, core PCE prices and unemployment 1, 4 and 8 quarters
ahead, from every third quarter between 1995Q1 and 2022Q4. The VARs also include payrolls and two interest rates, and
have an expanding window, four lags and 100 draws. Outturns in 2020 are not scored, because no model predicted them.
Rates are in levels, and the other series are either annualised growth rates or log levels. Each ratio divides a score
by that of the first row, and is a geometric mean over targets and horizons.`,
    formatMarkdownRows(
      [
        '`tightness`',
        '`sumOfCoefficients`',
        '`singleUnitRoot`',
        ...designs.map(({ title }) => `CRPS, ${title}`),
        'CRPS, all',
        'RMSE, all',
        '90% coverage',
      ],
      summaries.map(({ byDesign, crps, rmse, coverage }, i) => [
        ...Object.values(candidates[i]),
        ...[...byDesign, crps, rmse, coverage].map((value) => value.toFixed(3)),
      ]),
    ),
    formatBoundsTable([
      {
        label: 'CRPS of the default over that of the best',
        actual: chosen.crps / Math.min(...summaries.map(({ crps }) => crps)),
        min: 1,
        max: 1.005,
      },
      {
        label: "The default's largest CRPS ratio in a design",
        actual: Math.max(...chosen.byDesign),
        min: 0,
        max: 1.02,
      },
      { label: "The default's 90% coverage", actual: chosen.coverage, min: 0.85, max: 0.95 },
    ]),
  ].join('\n\n');
}) satisfies Replication;
