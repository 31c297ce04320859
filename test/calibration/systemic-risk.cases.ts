import { buildRiskBandResult } from '../../src-main/analyses/risk/simultaneous-bands/result.ts';
import { bandOptions } from '../../src-main/analyses/risk/simultaneous-bands/options.ts';
import { prepareRiskBandSample } from '../../src-main/analyses/risk/simultaneous-bands/inputs.ts';
import { covarOptions } from '../../src-main/analyses/risk/covar/options.ts';
import { buildCovarSettings } from '../../src-main/analyses/risk/covar-panel.ts';
import { computeStudentTailFactors } from '../../src-main/econometrics/quantile/har.ts';
import { computeBinomialPValue } from '../../src-main/econometrics/quantile/binomial-test.ts';
import {
  classifyComparativeZone,
  computeClusteredComparison,
} from '../../src-main/econometrics/risk/systemic/comparative.ts';
import { computeCovarInterval } from '../../src-main/econometrics/risk/systemic/covar-interval.ts';
import {
  computeCovarScore,
  estimateTailDependence,
  fitCovar,
} from '../../src-main/econometrics/risk/systemic/covar.ts';
import { filterLosses } from '../../src-main/econometrics/risk/systemic/loss-filter.ts';
import { drawTailDependence } from '../../src-main/econometrics/risk/systemic/tail-copula.ts';
import { Random } from '../../src-main/numerics/random/random.ts';
import { findBracketedRoot } from '../../src-main/numerics/optimization/roots.ts';
import { mean, quantiles, range } from '../../src-main/numerics/statistics.ts';
import { createTestFrame } from '../support/frames.ts';
import type { CalibrationCase, CalibrationFamily } from './harness.ts';
import { drawStudent, excludesValue, simulateGarch } from './tail-processes.ts';

interface BandValues {
  readonly measure: 'valueAtRisk' | 'shortfall';
  readonly side: string;
  readonly lower: number[];
  readonly upper: number[];
}

function createBandCase([dayCount, degreesOfFreedom]: readonly [number, number]): CalibrationCase {
  const options = bandOptions.parse({ series: 'returns', draws: 400 });
  const ends = [options.lowestTail, options.highestTail].map((tail) =>
    computeStudentTailFactors(tail, degreesOfFreedom),
  );
  return {
    design: `${dayCount} days, t(${degreesOfFreedom})`,
    alternative: '0.6 × the truth',
    nominal: { coverage: options.confidence },
    replicationCount: 400,
    simulate(random, isAlternative) {
      const { returns, volatility } = simulateGarch(dayCount, () => drawStudent(random, degreesOfFreedom));
      const { values } = buildRiskBandResult(
        prepareRiskBandSample(options, createTestFrame({ returns }, null)),
        random,
      );
      const bands = (values.bands as BandValues[]).filter(({ side }) => side !== 'upside');
      return Object.fromEntries(
        bands.map(({ measure, side, lower, upper }) => [
          `\`simultaneous-bands\`, ${side}, ${measure === 'shortfall' ? 'ES' : 'VaR'}`,
          ends.some(({ quantile, shortfall }, end) => {
            const truth =
              side === 'ratio' ? 1 : -volatility[dayCount] * (measure === 'shortfall' ? shortfall : quantile);
            return excludesValue({ lower: lower.at(-end)!, upper: upper.at(-end)! }, truth * (isAlternative ? 0.6 : 1));
          }),
        ]),
      );
    },
  };
}

const panelOptions = covarOptions.parse({ system: 'system' });
const { distress, tail } = panelOptions;
const degreesOfFreedom = 5;

/** One day's multivariate t losses with unit variance: the system's first, then institutions with this `correlation` to it. */
function drawLosses(random: Random, correlation: number, institutionCount: number) {
  const scale = Math.sqrt((degreesOfFreedom - 2) / random.chiSquare(degreesOfFreedom));
  const system = random.normal();
  const drawInstitution = () => correlation * system + Math.sqrt(1 - correlation ** 2) * random.normal();
  return [system, ...range(1, institutionCount).map(drawInstitution)].map((value) => scale * value);
}

const valueAtRisk = -computeStudentTailFactors(distress, degreesOfFreedom).quantile;
const distressLossesByCorrelation = new Map<number, number[]>();

/** The system's losses on 40,000 days of an institution's distress, and their quantile, the true CoVaR. */
function simulateDistress(correlation: number) {
  const losses = distressLossesByCorrelation.get(correlation) ?? [];
  distressLossesByCorrelation.set(correlation, losses);
  for (const random = new Random(1); losses.length < 40_000;) {
    const [system, institution] = drawLosses(random, correlation, 1);
    if (institution > valueAtRisk) losses.push(system);
  }
  return { losses, covar: quantiles(losses, [1 - tail])[0] };
}

/** The filtered losses of the institution and of the system, and the system's true volatility. */
function simulateFilteredPair(random: Random, dayCount: number, correlation: number) {
  const shocks: number[][] = [];
  const [system, institution] = [0, 1].map((j) =>
    simulateGarch(dayCount, (day) => (shocks[day] ??= drawLosses(random, correlation, 1))[j]),
  );
  const [x, y] = [institution, system].map(({ returns }) => filterLosses(returns, panelOptions.filter));
  return { x, y, volatility: system.volatility };
}

/** The share of each series' worst 5% of days that coincide, in a million days. */
function simulateTailDependence(correlation: number) {
  const [random, share, dayCount] = [new Random(1), 0.05, 1e6];
  const threshold = -computeStudentTailFactors(share, degreesOfFreedom).quantile;
  const jointDays = range(1, dayCount).filter(() => Math.min(...drawLosses(random, correlation, 1)) > threshold);
  return jointDays.length / (share * dayCount);
}

function createDependenceCase([dayCount, correlation]: readonly [number, number]): CalibrationCase {
  let truth: number | undefined;
  return {
    design: `${dayCount} days, correlation ${correlation}, 400 draws`,
    alternative: '0.6 × the truth',
    nominal: { coverage: 0.95 },
    replicationCount: 200,
    simulate(random, isAlternative) {
      truth ??= simulateTailDependence(correlation);
      const { x, y } = simulateFilteredPair(random, dayCount, correlation);
      const draws = drawTailDependence(
        x.margin,
        y.margin,
        estimateTailDependence(x.margin, y.margin).count,
        400,
        random,
      );
      const [lower, upper] = quantiles(draws, [0.025, 0.975]);
      return { '`covar`, tail dependence': excludesValue({ lower, upper }, truth * (isAlternative ? 0.6 : 1)) };
    },
  };
}

function createCovarCase([dayCount, correlation]: readonly [number, number]): CalibrationCase {
  let truth: number | undefined;
  return {
    design: `${dayCount} days, correlation ${correlation}`,
    alternative: '0.6 × the truth',
    nominal: { coverage: 0.95 },
    replicationCount: 200,
    simulate(random, isAlternative) {
      truth ??= simulateDistress(correlation).covar;
      const { x, y, volatility } = simulateFilteredPair(random, dayCount, correlation);
      const settings = buildCovarSettings(panelOptions, y.margin, random);
      const fit = fitCovar(x.margin, y.margin, panelOptions.family, settings);
      const [lower, upper] = computeCovarInterval(y.margin, fit, settings, y.getVolatilityError()).map(
        (residual) => y.mean + y.nextVolatility * residual,
      );
      const value = truth * volatility[dayCount] * (isAlternative ? 0.6 : 1);
      return { '`covar`': excludesValue({ lower, upper }, value) };
    },
  };
}

const backtestCorrelation = 0.8;

/** The true CoVaR, a forecast 10% below it, and the forecast above it with the same expected score. */
function findEquallyGoodForecasts() {
  const { losses, covar } = simulateDistress(backtestCorrelation);
  const computeScore = (forecast: number) => mean(losses.map((loss) => computeCovarScore(forecast, loss, tail)));
  const mild = 0.9 * covar;
  return {
    covar,
    mild,
    severe: findBracketedRoot((value) => computeScore(value) - computeScore(mild), covar, 2 * covar),
  };
}

function simulateBacktest(random: Random, dayCount: number, institutionCount: number) {
  const losses = range(1, dayCount).map(() => drawLosses(random, backtestCorrelation, institutionCount));
  return range(1, institutionCount).map((i) => {
    const days = range(0, dayCount - 1).filter((day) => losses[day][i] > valueAtRisk);
    return { days, systemLosses: Float64Array.from(days, (day) => losses[day][0]) };
  });
}

let forecasts: ReturnType<typeof findEquallyGoodForecasts> | undefined;

function createTrafficLightCase([dayCount, institutionCount]: readonly [number, number]): CalibrationCase {
  return {
    design: `${dayCount} days, ${institutionCount} pooled`,
    alternative: 'one forecast is 0.6 or 2 × CoVaR',
    nominal: { size: 0.1 },
    replicationCount: 600,
    simulate(random, isAlternative) {
      const { covar, mild, severe } = (forecasts ??= findEquallyGoodForecasts());
      const records = simulateBacktest(random, dayCount, institutionCount);
      const isGreen = (method: number, reference: number) => {
        const comparisons = records.map(({ days, systemLosses }) => ({
          days,
          scoreDifferences: systemLosses.map(
            (loss) => computeCovarScore(method, loss, tail) - computeCovarScore(reference, loss, tail),
          ),
          forecastDifferences: systemLosses.map(() => method - reference),
        }));
        const statistic = computeClusteredComparison(comparisons, tail);
        return statistic === null ? null : classifyComparativeZone(statistic) === 'green';
      };
      return {
        '`covar-backtest`, green for the milder': isAlternative ? isGreen(covar, 2 * covar) : isGreen(mild, severe),
        '`covar-backtest`, green for the more severe': isAlternative
          ? isGreen(covar, 0.6 * covar)
          : isGreen(severe, mild),
      };
    },
  };
}

const exceedanceCase: CalibrationCase = {
  design: '2500 days',
  alternative: '0.6 × CoVaR',
  nominal: { size: 0.05 },
  replicationCount: 600,
  simulate(random, isAlternative) {
    const forecast = (forecasts ??= findEquallyGoodForecasts()).covar * (isAlternative ? 0.6 : 1);
    const [{ systemLosses }] = simulateBacktest(random, 2500, 1);
    const count = systemLosses.filter((loss) => loss > forecast).length;
    return { '`covar-backtest`, exceedances': computeBinomialPValue(count, systemLosses.length, tail) };
  },
};

export default {
  title: 'Systemic risk and simultaneous bands',
  description: `Returns follow a GARCH process with α = 0.07 and β = 0.9. The shocks follow Student's t or, for CoVaR, a multivariate t
with 5 degrees of freedom. A band must contain the true value at both ends of its range. The traffic lights compare two
constant forecasts that have equal expected scores, one 10% below the true CoVaR and the other above it. In those rows,
each institution's correlation with the system is 0.8. The true tail dependence is the share of the two series' worst 5%
of days that coincide.`,
  cases: [
    ...(
      [
        [500, 5],
        [1500, 5],
        [2500, 8],
      ] as const
    ).map(createBandCase),
    ...(
      [
        [1500, 0.8],
        [3000, 0.6],
      ] as const
    ).map(createCovarCase),
    ...(
      [
        [1000, 0.8],
        [2000, 0.5],
      ] as const
    ).map(createDependenceCase),
    ...(
      [
        [2500, 1],
        [2500, 8],
      ] as const
    ).map(createTrafficLightCase),
    exceedanceCase,
  ],
} satisfies CalibrationFamily;
