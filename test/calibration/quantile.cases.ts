import { buildCoefficientRows } from '../../src-main/analyses/quantile/coefficients.ts';
import { selectDependence } from '../../src-main/analyses/quantile/covariance.ts';
import { computeBandWaldTests } from '../../src-main/analyses/quantile/interquantile-regression/wald-tests.ts';
import {
  fitInterquantileInputs,
  prepareInterquantileInputs,
} from '../../src-main/analyses/quantile/interquantile-regression/inputs.ts';
import { interquantileOptions } from '../../src-main/analyses/quantile/interquantile-regression/options.ts';
import { buildLevelResult, buildSandwichRows } from '../../src-main/analyses/quantile/quantile-regression/levels.ts';
import { quantileRegressionOptions } from '../../src-main/analyses/quantile/quantile-regression/options.ts';
import {
  isBootstrap,
  prepareQuantileRegressionInputs,
} from '../../src-main/analyses/quantile/quantile-regression/inputs.ts';
import { quantileBootstrapTask, quantileFitTask } from '../../src-main/analyses/quantile/quantile-regression/tasks.ts';
import { buildQuantileSample } from '../../src-main/econometrics/quantile/growth-at-risk.ts';
import { computeStudentTailFactors, computeTrailingMean } from '../../src-main/econometrics/quantile/har.ts';
import { fitInterquantile } from '../../src-main/econometrics/quantile/interquantile.ts';
import { normalCdf } from '../../src-main/numerics/distributions/distributions.ts';
import { Random } from '../../src-main/numerics/random/random.ts';
import { mean, range, sum } from '../../src-main/numerics/statistics.ts';
import { createTestFrame } from '../support/frames.ts';
import type { CalibrationCase, CalibrationFamily } from './harness.ts';
import { drawStudent, excludesValue, simulateAutoregression } from './tail-processes.ts';

/** A number is the horizon over which shocks are summed. */
type ErrorProcess = number | 'AR(0.8)' | 'volatility' | 'scale';
const scaleSlope = 0.6;

function simulateRegression(process: ErrorProcess, rowCount: number, random: Random) {
  const horizon = typeof process === 'number' ? process : 1;
  const shocks = new Float64Array(rowCount + horizon).map(() => drawStudent(random));
  const latest = shocks.slice(0, rowCount);
  let persistent = simulateAutoregression(rowCount, 0.85, () => random.normal());
  let errors = latest.map((_, t) => sum(shocks.subarray(t + 1, t + horizon + 1)) / Math.sqrt(horizon));
  if (process === 'AR(0.8)') errors = simulateAutoregression(rowCount, 0.8, () => drawStudent(random));
  if (process === 'volatility') {
    errors = simulateAutoregression(rowCount, 0.9, () => random.normal()).map(
      (level) => Math.exp(0.4 * level) * random.normal(),
    );
  }
  if (process === 'scale') persistent = persistent.map((value) => 2 * normalCdf(value) - 1);
  const y = errors.map((error, t) => error * (process === 'scale' ? 1 + scaleSlope * persistent[t] : 1));
  return { errors, columns: { y, persistent, latest } };
}

const sortedErrors = new Map<ErrorProcess, Float64Array>();

/** The coefficients of the τ-quantile and of the mean below it, from 400,000 draws of the errors. */
function computeTrueCoefficients(process: ErrorProcess, tau: number) {
  const errors = sortedErrors.get(process) ?? simulateRegression(process, 400_000, new Random(1)).errors.sort();
  sortedErrors.set(process, errors);
  const tailCount = Math.round(tau * errors.length);
  const [quantile, shortfall] = [errors[tailCount], mean(errors.subarray(0, tailCount))].map((level) => [
    level,
    process === 'scale' ? scaleSlope * level : 0,
    0,
  ]);
  return { quantile, shortfall };
}

const describeDesign = (process: ErrorProcess, rowCount: number, tau: number) =>
  `n = ${rowCount}, τ = ${tau}, ${typeof process === 'number' ? `h = ${process}` : process}`;
const variables = { response: 'y', predictors: ['persistent', 'latest'] };

function createQuantileCase(
  [process, rowCount, tau, offset]: readonly [ErrorProcess, number, number, number],
  { start = '1980Q1' as string | null, method = 'exact', replicationCount = 1000 } = {},
): CalibrationCase {
  const options = quantileRegressionOptions.parse({ ...variables, tau, method, draws: 99 });
  let truth: number[] | undefined;
  return {
    design: `${describeDesign(process, rowCount, tau)}${start ? '' : ', undated'}${method === 'exact' ? '' : `, ${method}`}`,
    alternative: `off by ${offset}`,
    nominal: { coverage: options.confidence },
    replicationCount,
    quickReplicationCount: process === 4 && tau === 0.5 ? 200 : undefined,
    simulate(random, isAlternative) {
      truth ??= computeTrueCoefficients(process, tau).quantile;
      const inputs = prepareQuantileRegressionInputs(
        options,
        createTestFrame(simulateRegression(process, rowCount, random).columns, start),
      );
      const fitted = quantileFitTask.execute(inputs, { tau });
      const draws = isBootstrap(inputs.intervals)
        ? quantileBootstrapTask.execute(inputs, { fit: fitted.fit, count: options.draws }, random)
        : [];
      const { rows } = buildLevelResult(inputs, fitted, draws);
      const excludesTruth = (j: number) => excludesValue(rows[j], truth![j] + (isAlternative ? offset : 0));
      return {
        'Quantile, intercept': excludesTruth(0),
        'Quantile, persistent slope': excludesTruth(1),
        'Quantile, lag slope': excludesTruth(2),
      };
    },
  };
}

/** The chart of all quantiles has sandwich bands even where the table's intervals are from the bootstrap. */
function createChartCase(process: ErrorProcess, rowCount: number, start: string | null): CalibrationCase {
  const options = quantileRegressionOptions.parse(variables);
  const taus = range(1, 19).map((step) => step / 20);
  let truths: number[][] | undefined;
  return {
    design: `n = ${rowCount}, random τ, ${start ? `h = ${process}` : 'undated'}`,
    alternative: 'off by 1',
    nominal: { coverage: options.confidence },
    replicationCount: 1000,
    simulate(random, isAlternative) {
      truths ??= taus.map((tau) => computeTrueCoefficients(process, tau).quantile);
      const inputs = prepareQuantileRegressionInputs(
        options,
        createTestFrame(simulateRegression(process, rowCount, random).columns, start),
      );
      const [level, coefficient] = [random.integer(taus.length), random.integer(3)];
      const rows = buildSandwichRows(inputs, quantileFitTask.execute(inputs, { tau: taus[level] }));
      const truth = truths[level][coefficient] + Number(isAlternative);
      return { 'Quantile, band of a chart': excludesValue(rows[coefficient], truth) };
    },
  };
}

function fitBands(process: ErrorProcess, rowCount: number, bands: object[], random: Random, slope = 0) {
  const { y, persistent, latest } = simulateRegression(process, rowCount, random).columns;
  const response = y.map((value, t) => value * Math.exp(slope * Math.tanh(persistent[t])));
  const inputs = prepareInterquantileInputs(
    interquantileOptions.parse({ ...variables, bands }),
    createTestFrame({ y: response, persistent, latest }),
  );
  return { design: inputs.design, fit: fitInterquantileInputs(inputs) };
}

function createShortfallCase([process, rowCount, tau, offset]: readonly [
  ErrorProcess,
  number,
  number,
  number,
]): CalibrationCase {
  let truth: number[] | undefined;
  return {
    design: describeDesign(process, rowCount, tau),
    alternative: `off by ${offset}`,
    nominal: { coverage: 0.95 },
    replicationCount: 1000,
    quickReplicationCount: process === 1 && rowCount === 160 ? 200 : undefined,
    simulate(random, isAlternative) {
      truth ??= computeTrueCoefficients(process, tau).shortfall;
      const { design, fit } = fitBands(process, rowCount, [{ upper: tau }], random);
      const rows = buildCoefficientRows(design.names, fit.bands[0], 0.95);
      const excludesTruth = (j: number) => excludesValue(rows[j], truth![j] - (isAlternative ? offset : 0));
      return {
        'Shortfall, intercept': excludesTruth(0),
        'Shortfall, persistent slope': excludesTruth(1),
        'Shortfall, lag slope': excludesTruth(2),
      };
    },
  };
}

function createJointTestCase([horizon, rowCount]: readonly [number, number]): CalibrationCase {
  const bands = [{ upper: 0.25 }, { lower: 0.25, upper: 0.75 }, { lower: 0.75 }];
  return {
    design: `n = ${rowCount}, three bands, h = ${horizon}`,
    alternative: 'scale rises with the predictor',
    nominal: { size: 0.05 },
    replicationCount: 600,
    simulate(random, isAlternative) {
      const { design, fit } = fitBands(horizon, rowCount, bands, random, isAlternative ? 1 : 0);
      const tests = computeBandWaldTests(design, fit);
      const getPValue = (name: string, predictor: string | null) =>
        tests.find((test) => test.hypothesis === name && test.predictor === predictor)?.pValue ?? null;
      return {
        'Wald, no effect in any band': getPValue('zero', 'persistent'),
        'Wald, equal effects in all bands': getPValue('equal', 'persistent'),
        'Wald, equal effects in both tails': getPValue('equal-tails', 'persistent'),
        'Wald, no effect of any predictor': getPValue('zero', null),
      };
    },
  };
}

function createRealisedVolatilityCase([dayCount, tau]: readonly [number, number]): CalibrationCase {
  const { shortfall } = computeStudentTailFactors(tau, 5);
  return {
    design: `${dayCount} days, τ = ${tau}`,
    alternative: 'off by 4',
    nominal: { coverage: 0.95 },
    replicationCount: 200,
    simulate(random, isAlternative) {
      const volatility = simulateAutoregression(dayCount, 0.95, () => random.normal()).map((x) => Math.exp(0.4 * x));
      const regressors = [1, 5, 25].map((days) => ({ name: `${days}`, values: computeTrailingMean(volatility, days) }));
      const sample = buildQuantileSample(
        volatility.map((scale) => scale * drawStudent(random)),
        regressors,
      );
      const dependence = selectDependence('auto', { rowCount: sample.y.length, horizon: 1, positions: sample.origins });
      const [band] = fitInterquantile(sample, { bands: [{ lower: 0, upper: tau }], dependence }).bands;
      const [, daily] = buildCoefficientRows(sample.names, band, 0.95);
      return { '`har-shortfall`, daily slope': excludesValue(daily, shortfall + (isAlternative ? 4 : 0)) };
    },
  };
}

export default {
  title: 'Quantile and shortfall regressions',
  description: `These rows cover \`quantile-regression\`, \`interquantile-regression\`, \`har-shortfall\` and the coefficient tables of
\`growth-at-risk\`. Only intervals are listed, because a coefficient's 5% test rejects exactly when its 95% interval
excludes zero. The bootstrap intervals, for undated data with n = 100, use 99 draws.

The predictors are an AR(1) with coefficient 0.85 and the latest shock. Shocks follow Student's t with 5 degrees of
freedom, and errors have unit variance. In designs that give h, the error is the sum of the next h shocks, as it is for
a growth rate over h quarters. In the other designs, the errors follow an AR(1), have a persistent stochastic
volatility, or have a scale that is linear in the first predictor.`,
  cases: [
    ...(
      [
        [1, 40, 0.5, 1],
        [4, 40, 0.25, 2],
        [4, 80, 0.5, 1],
        [8, 80, 0.1, 2],
        [1, 160, 0.05, 1.5],
        [8, 160, 0.05, 2],
        ['AR(0.8)', 160, 0.25, 1],
        ['volatility', 160, 0.1, 1],
        ['scale', 160, 0.1, 1],
      ] as const
    ).map((design) => createQuantileCase(design)),
    createQuantileCase([4, 160, 0.1, 1], { method: 'smoothed' }),
    createQuantileCase([1, 100, 0.1, 1], { start: null, replicationCount: 300 }),
    createQuantileCase(['scale', 4000, 0.05, 0.3], { start: null, replicationCount: 200 }),
    createChartCase(4, 160, '1980Q1'),
    createChartCase(1, 160, null),
    ...(
      [
        [1, 40, 0.25, 2],
        [4, 80, 0.1, 2.5],
        [1, 160, 0.05, 2.5],
        [8, 160, 0.1, 2],
        ['AR(0.8)', 160, 0.1, 2],
        ['volatility', 160, 0.1, 2],
        ['scale', 160, 0.1, 2],
      ] as const
    ).map(createShortfallCase),
    ...(
      [
        [1, 80],
        [4, 160],
      ] as const
    ).map(createJointTestCase),
    ...(
      [
        [500, 0.05],
        [1500, 0.025],
      ] as const
    ).map(createRealisedVolatilityCase),
  ],
} satisfies CalibrationFamily;
