import { runBerkowitzTest, crps, testCalibration } from '../../src-main/econometrics/evaluation/density.ts';
import { testUnconditionalAbility } from '../../src-main/econometrics/evaluation/giacomini-white.ts';
import { createCosineEstimator } from '../../src-main/econometrics/evaluation/inference.ts';
import { predictiveLogDensity } from '../../src-main/econometrics/forecasting/predictive.ts';
import {
  runLjungBoxTest,
  fitRevisionRegression,
  runZeroMeanTest,
} from '../../src-main/econometrics/revisions/statistics.ts';
import { normalCdf } from '../../src-main/numerics/distributions/distributions.ts';
import { range } from '../../src-main/numerics/statistics.ts';
import { createTestFrame } from '../support/frames.ts';
import { createAnalysisRunner } from './analysis-runner.ts';
import {
  formatDesign,
  fullGrid,
  scaleEffect,
  selectQuickDesign,
  shortGrid,
  simulateAutoregression,
  simulateDependentErrors,
  simulateEfficientErrors,
  simulateForecasterErrors,
  simulateCompetition,
  sumOverlappingShocks,
  type SampleDesign,
} from './forecast-designs.ts';
import type { CalibrationCase, CalibrationFamily } from './harness.ts';

const nominal = { size: 0.05 };
const pairOptions = { actual: 'y', forecasts: ['a', 'b'] };

/** An outturn of zero and two forecasts with these errors. */
const buildPairFrame = ([a, b]: Float64Array[]) =>
  createTestFrame({ y: new Float64Array(a.length), a: a.map((error) => -error), b: b.map((error) => -error) });

function createAccuracyCase(design: SampleDesign): CalibrationCase {
  const options = { ...pairOptions, horizon: design.horizon };
  const runDieboldMariano = createAnalysisRunner('diebold-mariano', options);
  const bias = scaleEffect(8, design);
  return {
    design: formatDesign(design),
    alternative: `one has a bias of ${bias}`,
    nominal,
    replicationCount: 1500,
    ...selectQuickDesign(design, 600),
    async simulate(random, isAlternative) {
      const [first, second] = simulateForecasterErrors(design, [1, 1], random);
      const data = buildPairFrame([first.map((error) => error + (isAlternative ? bias : 0)), second]);
      return { '`diebold-mariano`, `giacomini-white`': (await runDieboldMariano(data, random)).values.pValue };
    },
  };
}

function createConditionalCase(design: SampleDesign): CalibrationCase {
  const { forecastCount, horizon } = design;
  const runGiacominiWhite = createAnalysisRunner('giacomini-white', { ...pairOptions, horizon });
  const bias = scaleEffect(12, design);
  return {
    design: `efficient errors, ${formatDesign(design)}`,
    alternative: `one has a bias of ${bias}`,
    nominal,
    replicationCount: 1000,
    async simulate(random, isAlternative) {
      const [common, ...own] = range(0, 2).map(() => simulateEfficientErrors(forecastCount, horizon, random));
      const errors = own.map((values, i) =>
        values.map((error, t) => error + common[t] + (isAlternative && i === 0 ? bias : 0)),
      );
      const { values } = await runGiacominiWhite(buildPairFrame(errors), random);
      return { '`giacomini-white`, conditional': values.conditional.pValue };
    },
  };
}

function createFluctuationCase(design: SampleDesign, isRace: boolean): CalibrationCase {
  const runTest = createAnalysisRunner('fluctuation-test', { ...pairOptions, horizon: design.horizon }, { draws: 1 });
  const bias = scaleEffect(12, design);
  return {
    design: `${isRace ? 'expanding race' : 'given forecasts'}, ${formatDesign(design)}`,
    alternative: `one has a bias of ${bias} in the first half`,
    nominal,
    replicationCount: 1500,
    async simulate(random, isAlternative) {
      const [first, second] = isRace
        ? simulateCompetition(design, 'expanding', [0.5, 0.5], [['x1'], ['x2']], random)
        : simulateForecasterErrors(design, [1, 1], random);
      const biased = first.map((error, t) => error + (isAlternative && t < first.length / 2 ? bias : 0));
      const { values, taskOutputs } = await runTest(buildPairFrame([biased, second]), random);
      return { '`fluctuation-test`': { statistic: values.statistic, draw: taskOutputs['null draws'][0] } };
    },
  };
}

function createClarkWestCase(design: SampleDesign): CalibrationCase {
  const runTest = createAnalysisRunner('clark-west', { ...pairOptions, horizon: design.horizon });
  const slope = scaleEffect(3, design);
  return {
    design: `nested expanding race, ${formatDesign(design)}`,
    alternative: `one of two added predictors has slope ${slope}`,
    nominal,
    replicationCount: 1000,
    async simulate(random, isAlternative) {
      const errors = simulateCompetition(
        design,
        'expanding',
        [isAlternative ? slope : 0, 0],
        [[], ['x1', 'x2']],
        random,
      );
      return { '`clark-west`': (await runTest(buildPairFrame(errors), random)).values.pValue };
    },
  };
}

function createEfficiencyCase(design: SampleDesign, root: number): CalibrationCase {
  const { forecastCount, horizon } = design;
  const runTests = createAnalysisRunner('forecast-efficiency', { actual: 'y', forecasts: ['a'], horizon });
  const errorScale = Math.sqrt(1 - root ** (2 * horizon));
  const bias = scaleEffect(3.5, design);
  return {
    design: `AR(1) target with root ${root}, ${formatDesign(design)}`,
    alternative: `a bias of ${bias} s.d.`,
    nominal,
    replicationCount: 1500,
    ...(root > 0.5 && selectQuickDesign(design, 600)),
    async simulate(random, isAlternative) {
      const series = simulateAutoregression(forecastCount + horizon, root, random);
      const a = series
        .slice(0, forecastCount)
        .map((value) => root ** horizon * value + (isAlternative ? bias * errorScale : 0));
      const [tests] = (await runTests(createTestFrame({ y: series.subarray(horizon), a }), random)).values.tests;
      return {
        '`forecast-efficiency`, bias': tests.bias.pValue,
        '`forecast-efficiency`, Wald': tests.mincerZarnowitz.pValue,
      };
    },
  };
}

function createSlopeCase(design: SampleDesign): CalibrationCase {
  const { forecastCount, horizon } = design;
  const runTests = createAnalysisRunner('forecast-efficiency', { actual: 'y', forecasts: ['a'], horizon });
  const slopeError = scaleEffect(4, design);
  return {
    design: `exogenous forecast, ${formatDesign(design)}`,
    alternative: `a slope of ${(1 - slopeError).toFixed(2)}`,
    nominal,
    replicationCount: 1000,
    async simulate(random, isAlternative) {
      const a = simulateAutoregression(forecastCount, 0.7, random);
      const y = simulateDependentErrors(design, random).map(
        (error, t) => error + (isAlternative ? 1 - slopeError : 1) * a[t],
      );
      const [tests] = (await runTests(createTestFrame({ y, a }), random)).values.tests;
      return { '`forecast-efficiency`, Wald': tests.mincerZarnowitz.pValue };
    },
  };
}

function createDensityCase(design: SampleDesign): CalibrationCase {
  const { forecastCount, horizon } = design;
  const bias = scaleEffect(8, design);
  return {
    design: `densities, ${formatDesign(design)}`,
    alternative: `a bias of ${bias}, or a third of that for calibration`,
    nominal,
    replicationCount: horizon === 1 ? 300 : 1000,
    simulate(random, isAlternative) {
      const shift = isAlternative ? bias : 0;
      const pits = sumOverlappingShocks(random.normals(forecastCount + horizon - 1), horizon).map((z) =>
        normalCdf(z + shift / 3),
      );
      const [first, second] = simulateForecasterErrors(design, [1, 1], random);
      const density = { kind: 'student-t', location: 0, scale: 1.2, degreesOfFreedom: 8 } as const;
      const testScores = (score: typeof crps) => {
        const differences = first.map((error, t) => score(density, error + shift) - score(density, second[t]));
        return testUnconditionalAbility(differences, horizon, 'small-sample').pValue;
      };
      return {
        '`density-evaluation`, calibration': testCalibration(pits, horizon).pValue,
        '`density-evaluation`, log score': testScores(predictiveLogDensity),
        '`density-evaluation`, CRPS': testScores(crps),
      };
    },
  };
}

function createIndependenceCase(forecastCount: number): CalibrationCase {
  return {
    design: `independent PITs, n = ${forecastCount}, h = 1`,
    alternative: 'scores that sum 2 shocks',
    nominal,
    replicationCount: 1000,
    simulate(random, isAlternative) {
      const overlap = isAlternative ? 2 : 1;
      const pits = sumOverlappingShocks(random.normals(forecastCount + overlap - 1), overlap).map((z) => normalCdf(z));
      return { '`density-evaluation`, with independence': runBerkowitzTest(pits, { independence: true }).pValue };
    },
  };
}

function createRegimeCase(design: SampleDesign): CalibrationCase {
  const options = { ...pairOptions, horizon: design.horizon, regime: 'state', threshold: 0, regimeTiming: 'aligned' };
  const runTests = createAnalysisRunner('model-confidence-set', options, { draws: 1 });
  const bias = scaleEffect(10, design);
  return {
    design: `two regimes, ${formatDesign(design)}`,
    alternative: `one has a bias of ${bias}`,
    nominal,
    replicationCount: 1000,
    async simulate(random, isAlternative) {
      const [first, second] = simulateForecasterErrors(design, [1, 1], random);
      const data = buildPairFrame([first.map((error) => error + (isAlternative ? bias : 0)), second]);
      const state = { name: 'state', values: simulateAutoregression(first.length, 0.7, random) };
      const { values } = await runTests({ ...data, columns: [...data.columns, state] }, random);
      return {
        '`model-confidence-set`, t test in a regime': values.tTests[1]?.pValue ?? null,
        '`model-confidence-set`, Wald': values.wald?.pValue ?? null,
      };
    },
  };
}

function createPanelCase(design: SampleDesign): CalibrationCase {
  const { forecastCount, horizon } = design;
  const units = range(0, 8).map((index) => `unit${index}`);
  const clusters = [0, 3, 6].map((start) => ({ name: `cluster${start}`, units: units.slice(start, start + 3) }));
  const runTests = createAnalysisRunner('panel-accuracy-test', { ...pairOptions, horizon, clusters });
  const bias = scaleEffect(7, design);
  return {
    design: `9 units in 3 clusters, ${formatDesign(design)}`,
    alternative: `one has a bias of ${bias}`,
    nominal,
    replicationCount: 400,
    async simulate(random, isAlternative) {
      const commonErrors = range(0, 1).map(() => simulateDependentErrors(design, random));
      const columns = units.flatMap((unit) => [
        [`${unit}_y`, new Float64Array(forecastCount)],
        ...['a', 'b'].map((name, i) => [
          `${unit}_${name}`,
          simulateDependentErrors(design, random).map(
            (error, t) => error + commonErrors[i][t] + (isAlternative && i === 0 ? bias : 0),
          ),
        ]),
      ]);
      const { values } = await runTests(createTestFrame(Object.fromEntries(columns)), random);
      return {
        '`panel-accuracy-test`, overall': values.pValue,
        '`panel-accuracy-test`, by cluster': values.clustered[values.test].pValue,
      };
    },
  };
}

function createRevisionCase(forecastCount: number): CalibrationCase {
  const effect = scaleEffect(4, { forecastCount, horizon: 1 });
  const estimator = createCosineEstimator(forecastCount, 1);
  return {
    design: `revisions, n = ${forecastCount}`,
    alternative: `mean and slope ${effect}; for Ljung–Box, root 0.5`,
    nominal,
    replicationCount: 1500,
    simulate(random, isAlternative) {
      const release = simulateAutoregression(forecastCount, 0.5, random);
      const revisions = simulateAutoregression(forecastCount, 0.4, random).map(
        (value, t) => value + (isAlternative ? effect * (1 + release[t]) : 0),
      );
      const regression = fitRevisionRegression(revisions, release, estimator)!;
      return {
        '`revision-statistics`, mean': runZeroMeanTest(revisions, estimator)!.pValue,
        '`revision-statistics`, news or noise, slope': regression.slopePValue,
        '`revision-statistics`, news or noise, Wald': regression.pValue,
        '`revision-statistics`, Ljung–Box': runLjungBoxTest(
          simulateAutoregression(forecastCount, isAlternative ? 0.5 : 0, random),
        )!.pValue,
      };
    },
  };
}

const smallestDesigns = [
  { forecastCount: 10, horizon: 1 },
  { forecastCount: 20, horizon: 4 },
];

export default {
  title: 'Tests of given forecasts, and of revisions',
  description: `There are n forecasts h steps ahead, and all shocks follow Student's t with six degrees of freedom. Each forecast error
is the sum of a common and an idiosyncratic component, each with variance 1. One step ahead, a component is an AR(1)
with root 0.5, and at longer horizons it is a sum of h shocks. The errors of an efficient forecast are such a sum at
every horizon, and so are the normal scores of the PITs.

The competitions are those of the first section. The units of a panel share a common component. Revisions follow an
AR(1) with root 0.4, or are white noise for the Ljung–Box test.`,
  cases: [
    ...[...smallestDesigns, ...fullGrid].map(createAccuracyCase),
    ...shortGrid.map(createConditionalCase),
    ...shortGrid.map((design) => createFluctuationCase(design, false)),
    createFluctuationCase({ forecastCount: 80, horizon: 4 }, true),
    ...fullGrid.map(createClarkWestCase),
    ...fullGrid.map((design) => createEfficiencyCase(design, 0.9)),
    ...shortGrid.map((design) => createEfficiencyCase(design, 0.5)),
    ...shortGrid.map(createSlopeCase),
    ...fullGrid.map(createDensityCase),
    ...[20, 80].map(createIndependenceCase),
    ...[
      { forecastCount: 40, horizon: 1 },
      { forecastCount: 80, horizon: 4 },
      { forecastCount: 160, horizon: 8 },
    ].map(createRegimeCase),
    ...shortGrid.map(createPanelCase),
    ...[40, 80, 160].map(createRevisionCase),
  ],
} satisfies CalibrationFamily;
