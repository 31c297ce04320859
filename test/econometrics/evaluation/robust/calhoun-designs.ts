/** The simulations and the application of Calhoun (2013). */
import { readFileSync } from 'node:fs';
import {
  computeAdjustedLossDifference,
  computeClarkWest,
} from '../../../../src-main/econometrics/evaluation/diebold-mariano.ts';
import { computeSchemeWeights } from '../../../../src-main/econometrics/evaluation/nested/estimation-error.ts';
import {
  computeOutOfSampleForecasts,
  type Scheme,
} from '../../../../src-main/econometrics/evaluation/out-of-sample.ts';
import { runMixedWindowTests } from '../../../../src-main/econometrics/evaluation/robust/mixed-window.ts';
import { normalCdf } from '../../../../src-main/numerics/distributions/distributions.ts';
import { zeros, type Matrix } from '../../../../src-main/numerics/linear-algebra/matrix.ts';
import { Random } from '../../../../src-main/numerics/random/random.ts';
import { runAnalysis } from '../../../support/analysis.ts';
import { createTestFrame } from '../../../support/frames.ts';
import { getSharedPath } from '../../../support/shared.ts';

export interface CalhounCell {
  design: 'size' | 'stable' | 'breaks';
  firstRows: number;
  forecasts: number;
  /** What the coefficient of 0.35 multiplies: the text says z, but Table 1 comes from y. */
  lagged?: 'y' | 'z';
}

function simulateCalhounSample({ design, firstRows, forecasts, lagged = 'y' }: CalhounCell, random: Random) {
  const rows = firstRows + forecasts;
  const [y, small, large] = [new Float64Array(rows), zeros(rows, 1), zeros(rows, 2)];
  small.data.fill(1);
  let [z, last] = [3 + Math.sqrt(0.025 / (1 - 0.95 ** 2)) * random.normal(), 0.5 + Math.sqrt(18) * random.normal()];
  for (let t = 0; t < rows; t++) {
    const error = Math.sqrt(18) * random.normal();
    const [intercept, slope] =
      design === 'breaks' ? (t < rows / 2 ? [-0.5, 0] : [1, 0.35]) : [0.5, design === 'size' ? 0 : 0.35];
    large.data[2 * t] = 1;
    large.data[2 * t + 1] = z;
    last = y[t] = intercept + slope * (lagged === 'y' ? last : z) + error;
    z = 0.15 + 0.95 * z - (0.5 / 18) * error + Math.sqrt(0.025 - 0.25 / 18) * random.normal();
  }
  return { y, small, large };
}

/** The per cent of samples in which each test rejects at 10%. */
export function simulateCalhounRejections(cell: CalhounCell, draws: number) {
  const random = new Random(1, JSON.stringify(cell));
  const { firstRows } = cell;
  const estimationWeight = computeSchemeWeights('expanding', cell.forecasts / firstRows).cross;
  const rates = { rolling: 0, recursive: 0, mixed: 0 };
  for (let draw = 0; draw < draws; draw++) {
    const { y, small, large } = simulateCalhounSample(cell, random);
    const forecast = (x: Matrix, scheme: Scheme) =>
      computeOutOfSampleForecasts(x, y, { scheme, firstRows, horizon: 1 });
    const computeErrors = (x: Matrix, scheme: Scheme) =>
      forecast(x, scheme).map((value, t) => y[firstRows + t] - value);
    const computeClarkWestPValue = (scheme: Scheme) =>
      computeClarkWest(computeAdjustedLossDifference(computeErrors(small, scheme), computeErrors(large, scheme)), 0)
        .pValue;
    const alternatives = [forecast(large, 'rolling')];
    const [test] = runMixedWindowTests({
      y,
      benchmarks: [small],
      alternatives,
      firstRows,
      horizon: 1,
      lags: 0,
      estimationWeight,
    });
    const pValues = {
      rolling: computeClarkWestPValue('rolling'),
      recursive: computeClarkWestPValue('expanding'),
      mixed: normalCdf(-test.meanDifference / test.standardError),
    };
    for (const name of ['rolling', 'recursive', 'mixed'] as const) if (pValues[name] < 0.1) rates[name] += 100 / draws;
  }
  return rates;
}

/** Table 2: for each predictor, the statistic of its forecast, and of that forecast floored at zero. */
const published = {
  'book to market': [1.41, 2.06],
  'long term rate': [1.56, 1.64],
  'dividend yield': [1.27, 1.32],
  'stock variance': [0.5, 1.23],
  'dividend payout ratio': [0.64, 1.2],
  'dividend price ratio': [0.95, 0.81],
  'treasury bill': [0.53, 0.89],
  'default yield spread': [0.09, 0.71],
  'net equity': [0.7, 0.68],
  'earnings price ratio': [-0.56, 0.65],
  inflation: [-0.09, 0.2],
  'default return spread': [0.16, 0.12],
  'term spread': [-0.43, -0.29],
  'long term yield': [-0.74, -0.89],
};

export const tableTwo: Record<string, number> = {
  ...Object.fromEntries(
    Object.entries(published).flatMap(([name, [plain, floored]]) => [
      [name, plain],
      [`${name} floored`, floored],
    ]),
  ),
  'mean combination': 1.04,
  'median combination': 1.59,
};

function readGoyalWelchFrame() {
  const [names, ...lines] = readFileSync(getSharedPath('data/public/goyal-welch/yearlyData2009.csv'), 'utf8')
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  const years = lines.map((cells) => Object.fromEntries(names.map((name, j) => [name, Number(cells[j])])));
  type Year = (typeof years)[number];
  const formulas: Record<keyof typeof published | 'premium', (now: Year, before: Year) => number> = {
    premium: (now, before) => Math.log((now.price + now.dividend) / before.price) - Math.log1p(now['risk.free.rate']),
    'book to market': (now) => now['book.to.market'],
    'long term rate': (now) => now['long.term.rate'],
    'dividend yield': (now, before) => Math.log(now.dividend / before.price),
    'stock variance': (now) => now['stock.variance'],
    'dividend payout ratio': (now) => Math.log(now.dividend / now.earnings),
    'dividend price ratio': (now) => Math.log(now.dividend / now.price),
    'treasury bill': (now) => now['t.bill'],
    'default yield spread': (now) => now['baa.rate'] - now['aaa.rate'],
    'net equity': (now) => now['net.equity'],
    'earnings price ratio': (now) => Math.log(now.earnings / now.price),
    inflation: (now) => now.inflation,
    'default return spread': (now) => now['corp.bond'] - now['long.term.rate'],
    'term spread': (now) => now['long.term.yield'] - now['t.bill'],
    'long term yield': (now) => now['long.term.yield'],
  };
  const columns = Object.entries(formulas).map(([name, formula]) => [
    name,
    years.slice(1).map((now, t) => formula(now, years[t])),
  ]);
  return createTestFrame(Object.fromEntries(columns), '1872');
}

/** Section 5, as a user would run it. */
export function runEquityPremium() {
  const regressions = [
    { name: 'mean', lags: 0 },
    ...Object.keys(published).map((name) => ({ name, lags: 0, predictors: [name] })),
  ];
  const options = {
    actual: 'premium',
    regressions,
    windowSize: 10,
    floor: 0,
    combinations: ['mean', 'median'],
    from: 1927,
    inference: 'asymptotic',
  };
  return runAnalysis('mixed-window-test', { data: readGoyalWelchFrame(), options });
}
