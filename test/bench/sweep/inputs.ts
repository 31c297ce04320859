/** Seeded simulated inputs of any size, as the text of the files that a user would import. */
import { formatPeriod, periodsPerYear, toDailyPeriod } from '../../../src-main/contract/periods.ts';
import { Random } from '../../../src-main/numerics/random/random.ts';
import { range } from '../../../src-main/numerics/statistics.ts';

type Columns = Record<string, ArrayLike<number | string>>;

type Frequency = 'quarterly' | 'monthly' | 'daily';

const seed = 21;
const lastYear = 2024;

/** `y1` to `y<count>`, for the prefix `y`. */
export const listNames = (prefix: string, count: number) => range(1, count).map((index) => `${prefix}${index}`);

function formatCsv(columns: Columns) {
  const values = Object.values(columns);
  const formatCell = (cell: number | string) => (typeof cell === 'number' ? Number(cell.toFixed(5)) : cell);
  const lines = Array.from(values[0], (_, row) => values.map((column) => formatCell(column[row])).join());
  return `${[Object.keys(columns).join(), ...lines].join('\n')}\n`;
}

function createColumns(names: readonly string[], create: (index: number) => ArrayLike<number>): Columns {
  return Object.fromEntries(names.map((name, index) => [name, create(index)]));
}

function listDates(count: number, frequency: Frequency) {
  const end = frequency === 'daily' ? toDailyPeriod(lastYear + 1, 1, 1)! : (lastYear + 1) * periodsPerYear[frequency];
  return range(end - count, end - 1).map((period) => formatPeriod(period, frequency));
}

function simulateAutoregression(count: number, persistence: number, random: Random) {
  let value = 0;
  return random.normals(count).map((shock) => (value = persistence * value + shock));
}

/** Stationary series with a mean of 2, two common factors and autoregressive idiosyncratic terms. */
function simulateFactorSeries(periodCount: number, names: readonly string[]) {
  const random = new Random(seed, 'factors');
  const factors = [0.7, 0.4].map((persistence) => simulateAutoregression(periodCount, persistence, random));
  return createColumns(names, () => {
    const [first, second] = [0.4 + 0.5 * random.uniform(), 0.5 * random.normal()];
    return simulateAutoregression(periodCount, 0.3, random).map(
      (noise, t) => 2 + first * factors[0][t] + second * factors[1][t] + 0.7 * noise,
    );
  });
}

export function simulateMacroData(periodCount: number, seriesCount: number, frequency: Frequency = 'quarterly') {
  const series = simulateFactorSeries(periodCount, listNames('y', seriesCount));
  return formatCsv({ date: listDates(periodCount, frequency), ...series });
}

/** Random walks `y1`… that share one trend. */
export function simulateTrendingData(periodCount: number, seriesCount: number) {
  const random = new Random(seed, 'trends');
  const trend = simulateAutoregression(periodCount, 1, random);
  const series = createColumns(listNames('y', seriesCount), () =>
    simulateAutoregression(periodCount, 0.6, random).map((cycle, t) => 200 + 0.3 * t + trend[t] + cycle),
  );
  return formatCsv({ date: listDates(periodCount, 'quarterly'), ...series });
}

/** @param gapSpacing One month in this many is missing. */
export function simulateSeasonalData(monthCount: number, gapSpacing = Infinity) {
  const cycle = simulateAutoregression(monthCount, 0.8, new Random(seed, 'seasons'));
  const y1 = Array.from(cycle, (value, t) =>
    t % gapSpacing === gapSpacing - 2 ? '' : 100 + 0.05 * t + 4 * Math.sin((t * Math.PI) / 6) + value,
  );
  return formatCsv({ date: listDates(monthCount, 'monthly'), y1 });
}

/** Two files: the monthly `x1`…, and the quarterly `gdp`, whose last quarter is not yet published. */
export function simulateMixedData(quarterCount: number, seriesCount: number) {
  const { gdp, ...indicators } = simulateFactorSeries(3 * quarterCount, ['gdp', ...listNames('x', seriesCount)]);
  const means = range(0, quarterCount - 2).map((q) => (+gdp[3 * q] + +gdp[3 * q + 1] + +gdp[3 * q + 2]) / 3);
  return [
    formatCsv({ date: listDates(3 * quarterCount, 'monthly'), ...indicators }),
    formatCsv({ date: listDates(quarterCount, 'quarterly').slice(0, -1), gdp: means }),
  ];
}

/** The outturn `actual` and the forecasts `f1`…, of about equal accuracy. */
export function simulateForecasts(periodCount: number, forecastCount: number) {
  const random = new Random(seed, 'forecasts');
  const signal = simulateAutoregression(periodCount, 0.6, random);
  const addNoise = (sd: number) => signal.map((value) => value + sd * random.normal());
  return formatCsv({
    date: listDates(periodCount, 'quarterly'),
    actual: addNoise(1),
    ...createColumns(listNames('f', forecastCount), () => addNoise(0.4 + 0.2 * random.uniform())),
  });
}

/** A long table with the columns `unit`, `date`, `actual`, `f1` and `f2`. */
export function simulateForecastPanel(periodCount: number, unitCount: number) {
  const random = new Random(seed, 'panel');
  const dates = listDates(periodCount, 'quarterly');
  const units = listNames('unit', unitCount);
  return formatCsv({
    unit: units.flatMap((unit) => dates.map(() => unit)),
    date: units.flatMap(() => dates),
    ...createColumns(['actual', 'f1', 'f2'], () => random.normals(periodCount * unitCount)),
  });
}

const observables = ['dy', 'pinfobs', 'robs'];

function simulateObservableColumns(periodCount: number) {
  const random = new Random(seed, 'observables');
  const [gap, cost, policy] = [0.8, 0.6, 0.85].map((rho) => simulateAutoregression(periodCount + 1, rho, random));
  const inflation = cost.map((value, t) => 0.25 * value + 0.05 * gap[t]);
  return {
    dy: gap.subarray(1).map((value, t) => 0.4 + 0.6 * (value - gap[t])),
    pinfobs: inflation.subarray(1).map((value) => 0.8 + value),
    robs: policy.subarray(1).map((value, t) => 1.3 + 0.2 * value + 0.4 * inflation[t + 1]),
  };
}

/** The observables of `example:new-keynesian`, and the indicators of inflation `x1`…. */
export function simulateObservables(periodCount: number, indicatorCount = 0) {
  const random = new Random(seed, 'indicators');
  const columns = simulateObservableColumns(periodCount);
  const indicators = createColumns(listNames('x', indicatorCount), () =>
    columns.pinfobs.map((value) => value + 0.2 * random.normal()),
  );
  return formatCsv({ date: listDates(periodCount, 'quarterly'), ...columns, ...indicators });
}

/** Draws of parameters within 10% of these values. */
export function simulateParameterDraws(drawCount: number, centres: Readonly<Record<string, number>>) {
  const random = new Random(seed, 'parameters');
  const values = Object.values(centres);
  return formatCsv(
    createColumns(Object.keys(centres), (j) =>
      range(1, drawCount).map(() => values[j] * (0.9 + 0.2 * random.uniform())),
    ),
  );
}

/** The same observables with a vintage for each quarter of the last two thirds. Growth is revised three times. */
export function simulateVintages(periodCount: number) {
  const random = new Random(seed, 'vintages');
  const { dy, pinfobs, robs } = simulateObservableColumns(periodCount);
  const dates = listDates(periodCount + 1, 'quarterly');
  const firstVintage = Math.round(periodCount / 3);
  const lines = range(0, periodCount - 1).flatMap((t) =>
    range(Math.max(t + 1, firstVintage), Math.min(Math.max(t + 4, firstVintage), periodCount)).map(
      (vintage, i, all) => {
        const error = 0.08 * Math.max(0, t + 4 - vintage) * random.normal();
        const values = [dy[t] + error, pinfobs[t], robs[t]].map((value) => value.toFixed(5));
        return [dates[t], dates[vintage], i === all.length - 1 ? '' : dates[vintage], ...values].join();
      },
    ),
  );
  return `${[['date', 'vintage', 'vintage_end', ...observables].join(), ...lines].join('\n')}\n`;
}

/** Student's t with 6 degrees of freedom and unit variance. */
const drawHeavyTailed = (random: Random) => random.normal() * Math.sqrt(4 / random.chiSquare(6));

function simulateGarch(shocks: Float64Array) {
  let variance = 1;
  const volatility = shocks.map((shock) => {
    const sd = Math.sqrt(variance);
    variance = 0.03 + (0.08 * shock ** 2 + 0.89) * variance;
    return sd;
  });
  return { returns: shocks.map((shock, t) => shock * volatility[t]), volatility };
}

/** Daily GARCH returns `market`, its realised `volatility`, and the correlated returns `bank1`…. */
export function simulateReturns(dayCount: number, bankCount = 0) {
  const random = new Random(seed, 'returns');
  const shocks = Float64Array.from({ length: dayCount }, () => drawHeavyTailed(random));
  const { returns, volatility } = simulateGarch(shocks);
  return formatCsv({
    market: returns,
    volatility: volatility.map((sd) => sd * Math.exp(0.2 * random.normal())),
    ...createColumns(
      listNames('bank', bankCount),
      () => simulateGarch(shocks.map((shock) => 0.7 * shock + 0.7 * drawHeavyTailed(random))).returns,
    ),
  });
}

/** Daily returns `market`, with two noisy forecasts of its value at risk, `var1` and `var2`, and shortfall, `es1` and `es2`. */
export function simulateRiskForecasts(dayCount: number, tail: 0.025 | 0.05) {
  const random = new Random(seed, 'risk forecasts');
  const { returns, volatility } = simulateGarch(random.normals(dayCount));
  const [quantile, shortfall] = tail === 0.05 ? [1.645, 2.063] : [1.96, 2.338];
  const estimates = [0, 1].map(() =>
    simulateAutoregression(dayCount, 0.9, random).map((error, t) => volatility[t] * Math.exp(0.08 * error)),
  );
  return formatCsv({
    market: returns,
    ...createColumns(['var1', 'var2'], (model) => estimates[model].map((sd) => quantile * sd)),
    ...createColumns(['es1', 'es2'], (model) => estimates[model].map((sd) => shortfall * sd)),
  });
}

/**
 * Independent rows with the predictors `x1`… and a `grade`; a continuous `response`; a `treated` indicator with its
 * instrument `offered`; a censored `duration` with its `event`; and a heavy-tailed `loss`.
 */
export function simulateCrossSection(rowCount: number, predictorCount: number) {
  const random = new Random(seed, 'cross-section');
  const predictors = createColumns(listNames('x', predictorCount), () => random.normals(rowCount));
  const [x1, x2] = [predictors.x1, predictors.x2] as Float64Array[];
  const offered = x1.map(() => random.integer(2));
  const treated = offered.map((isOffered) => Number(random.uniform() < 0.7 * isOffered));
  const lifetimes = x1.map((x, row) => -60 * Math.log(random.uniform()) * Math.exp(-0.5 * x - 0.3 * x2[row]));
  const grades = x1.map(() => random.integer(3));
  return formatCsv({
    response: x1.map((x, row) => x + 0.5 * x2[row] + treated[row] + Math.exp(0.2 * x) * random.normal()),
    offered,
    treated,
    duration: lifetimes.map((lifetime) => Math.min(lifetime + 0.01, 60)),
    event: lifetimes.map((lifetime) => Number(lifetime < 60)),
    grade: Array.from(grades, (grade) => 'ABC'[grade]),
    loss: grades.map((grade) => (1 + grade) * (random.uniform() ** -0.25 - 0.99)),
    ...predictors,
  });
}

/** A linear New Keynesian model of regions in a ring, with four variables and two shocks for each region. */
export function buildRegionalModel(regionCount: number) {
  const forEachRegion = (format: (region: number) => string) => range(1, regionCount).map(format).join('\n');
  return `var ${forEachRegion((i) => `x${i} pi${i} r${i} d${i}`)};
varexo ${forEachRegion((i) => `ed${i} er${i}`)};
parameters kappa rho phi;
kappa = 0.1; rho = 0.7; phi = 1.5;
model(linear);
${forEachRegion(
  (i) => `x${i} = x${i}(+1) - 0.5*(r${i} - pi${i}(+1)) + d${i};
pi${i} = 0.99*pi${i}(+1) + kappa*x${i};
r${i} = 0.7*r${i}(-1) + 0.3*phi*pi${i} + er${i};
d${i} = rho*d${i}(-1) + 0.1*d${(i % regionCount) + 1}(-1) + ed${i};`,
)}
end;
shocks;
${forEachRegion((i) => `var ed${i}; stderr 0.3; var er${i}; stderr 0.2;`)}
end;
varobs ${forEachRegion((i) => `pi${i} r${i}`)};
`;
}
