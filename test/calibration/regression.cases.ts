import type { Random } from '../../src-main/numerics/random/random.ts';
import { createTestFrame } from '../support/frames.ts';
import { createAnalysisRunner } from './analysis-runner.ts';
import { simulateAutoregression, simulateEfficientErrors } from './forecast-designs.ts';
import type { CalibrationCase, CalibrationFamily } from './harness.ts';

const nominal = { size: 0.05 };
const round = (value: number) => Number(value.toPrecision(2));

const errorProcesses = {
  independent: (n: number, random: Random) => simulateAutoregression(n, 0, random),
  'AR(1)': (n: number, random: Random) => simulateAutoregression(n, 0.6, random),
  'h = 4': (n: number, random: Random) => simulateEfficientErrors(n, 4, random),
  'h = 8': (n: number, random: Random) => simulateEfficientErrors(n, 8, random),
};

function createCoefficientCase([n, errors]: [number, keyof typeof errorProcesses]): CalibrationCase {
  const slope = round(6 / Math.sqrt(n));
  const breakDate = `${1980 + n / 8}Q1`;
  const runRegression = createAnalysisRunner('regression', {
    response: 'y',
    predictors: ['x', 'z'],
    breakDates: [breakDate],
  });
  return {
    design: `n = ${n}, ${errors} errors`,
    alternative: `slope ${slope}, and a shift of ${round(2 * slope)} in the middle`,
    nominal,
    replicationCount: 500,
    ...(n === 40 && errors === 'h = 4' && { quickReplicationCount: 150 }),
    async simulate(random, isAlternative) {
      const [x, z] = [0, 1].map(() => simulateAutoregression(n, 0.7, random));
      const noise = errorProcesses[errors](n, random);
      const computeValues = async (getMean: (t: number) => number) =>
        (await runRegression(createTestFrame({ x, z, y: noise.map((error, t) => error + getMean(t)) }), random)).values;
      const values = await computeValues((t) => (isAlternative ? slope * x[t] : 0));
      const { tests } = isAlternative ? await computeValues((t) => (t < n / 2 ? 0 : 2 * slope * x[t])) : values;
      return {
        '`regression`, t test': values.pValues.x,
        '`regression`, Wald test': values.tests.slopes?.pValue ?? null,
        '`regression`, Chow test': tests[`chow/${breakDate}`]?.pValue ?? null,
        '`regression`, sup-F test': tests.supF.pValue,
      };
    },
  };
}

function createDiagnosticCase(n: number): CalibrationCase {
  const runRegression = createAnalysisRunner('regression', { response: 'y', predictors: ['x', 'z'] });
  return {
    design: `n = ${n}, normal errors`,
    alternative: 'AR(1) errors with root 0.8 and scale exp(x); for ARCH, an ARCH(1) coefficient of 0.9',
    nominal,
    replicationCount: 500,
    async simulate(random, isAlternative) {
      const [x, z] = [0, 1].map(() => simulateAutoregression(n, 0.7, random));
      const y = isAlternative
        ? simulateAutoregression(n, 0.8, random).map((error, t) => error * Math.exp(x[t]))
        : random.normals(n);
      const { tests } = (await runRegression(createTestFrame({ x, z, y }), random)).values;
      let previous = 0;
      const clustered = random.normals(n).map((shock) => (previous = shock * Math.sqrt(0.1 + 0.9 * previous ** 2)));
      const { arch } = isAlternative
        ? (await runRegression(createTestFrame({ x, z, y: clustered }), random)).values.tests
        : tests;
      return {
        '`regression`, Breusch–Godfrey': tests.serialCorrelation.pValue,
        '`regression`, Breusch–Pagan': tests.heteroskedasticity.pValue,
        '`regression`, ARCH': arch.pValue,
        '`regression`, Jarque–Bera': tests.normality.pValue,
      };
    },
  };
}

function createCrossSectionCase(n: number): CalibrationCase {
  const runRegression = createAnalysisRunner('regression', { response: 'y', predictors: ['x', 'z'] });
  const slope = round(5 / Math.sqrt(n));
  return {
    design: `n = ${n}, undated, heteroskedastic`,
    alternative: `slope ${slope}`,
    nominal,
    replicationCount: 1000,
    async simulate(random, isAlternative) {
      const [x, z, noise] = [0, 1, 2].map(() => simulateAutoregression(n, 0, random));
      const y = noise.map((error, t) => error * Math.sqrt((1 + x[t] ** 2) / 2) + (isAlternative ? slope * x[t] : 0));
      return {
        '`regression`, t test': (await runRegression(createTestFrame({ x, z, y }, null), random)).values.pValues.x,
      };
    },
  };
}

function createInstrumentCase(n: number): CalibrationCase {
  const runRegression = createAnalysisRunner('regression', {
    response: 'y',
    predictors: [],
    endogenous: ['x'],
    instruments: ['z', 'w'],
  });
  const effect = round(6 / Math.sqrt(n));
  return {
    design: `n = ${n}, two instruments, AR(1) errors`,
    alternative: `${effect} as the slope, or on an instrument or the first-stage error`,
    nominal,
    replicationCount: 500,
    async simulate(random, isAlternative) {
      const [z, w, v, noise] = [0.7, 0.7, 0.3, 0.6].map((root) => simulateAutoregression(n, root, random));
      const x = z.map((value, t) => value + w[t] + v[t]);
      const computeValues = async (getTerm: (t: number) => number) =>
        (await runRegression(createTestFrame({ x, z, w, y: noise.map((error, t) => error + getTerm(t)) }), random))
          .values;
      const size = isAlternative ? effect : 0;
      const values = await computeValues((t) => 0.5 * v[t] + size * x[t]);
      return {
        '`regression`, t test with instruments': values.pValues.x,
        '`regression`, Anderson–Rubin': values.tests.andersonRubin?.pValue ?? null,
        '`regression`, overidentification': (isAlternative ? await computeValues((t) => size * (z[t] - w[t])) : values)
          .tests.overidentification.pValue,
        '`regression`, Durbin–Wu–Hausman': (await computeValues((t) => size * v[t])).tests.exogeneity.pValue,
      };
    },
  };
}

function createProbitCase(n: number): CalibrationCase {
  const runProbit = createAnalysisRunner('binary-regression', { response: 'y', predictors: ['x'] });
  const slope = round(7 / Math.sqrt(n));
  return {
    design: `n = ${n}, events in spells`,
    alternative: `slope ${slope}`,
    nominal,
    replicationCount: 600,
    async simulate(random, isAlternative) {
      const [x, noise] = [0.8, 0.6].map((root) => simulateAutoregression(n, root, random));
      const y = noise.map((error, t) => Number(error + (isAlternative ? slope * x[t] : 0) > 0.8));
      const outcome = await runProbit(createTestFrame({ x, y }), random).catch(() => undefined);
      return { '`binary-regression`, t test': outcome?.values.pValues.x ?? null };
    },
  };
}

function createPredictabilityCase([n, root]: number[]): CalibrationCase {
  const runGranger = createAnalysisRunner('granger-causality', { series: ['y', 'x'] });
  const runCorrelogram = createAnalysisRunner('correlogram', { series: 'noise' });
  const slope = round(5 / Math.sqrt(n));
  return {
    design: `n = ${n}, root ${root}`,
    alternative: `a lagged effect of ${slope}`,
    nominal,
    replicationCount: 800,
    async simulate(random, isAlternative) {
      const [x, y, noise] = [0, 1, 2].map(() => simulateAutoregression(n, 0, random));
      const size = isAlternative ? slope : 0;
      for (let t = n - 1; t > 0; t--)
        [y[t], noise[t]] = [y[t] + 0.5 * x[t] + size * x[t - 1], noise[t] + size * noise[t - 1]];
      for (let t = 1; t < n; t++) [x[t], y[t]] = [x[t] + root * x[t - 1], y[t] + root * y[t - 1]];
      const frame = createTestFrame({ x, y, noise });
      return {
        '`granger-causality`': (await runGranger(frame, random)).values.tests[0].pValue,
        '`correlogram`, Ljung–Box': (await runCorrelogram(frame, random)).values.ljungBox[3].pValue,
      };
    },
  };
}

const coefficientDesigns: Parameters<typeof createCoefficientCase>[0][] = [
  [40, 'independent'],
  [40, 'AR(1)'],
  [160, 'AR(1)'],
  [40, 'h = 4'],
  [80, 'h = 4'],
  [160, 'h = 8'],
];

export default {
  title: 'Regression',
  description: `Shocks follow Student's t with six degrees of freedom, unless the design says otherwise. The predictors are AR(1) with
root 0.7. AR(1) errors have root 0.6, and moving-average errors overlap by h periods. The probit's latent error is the
same AR(1), and its event occurs in about 20% of periods.`,
  cases: [
    ...coefficientDesigns.map(createCoefficientCase),
    ...[40, 160].flatMap((n) => [createDiagnosticCase(n), createCrossSectionCase(n), createInstrumentCase(n)]),
    ...[80, 160].map(createProbitCase),
    ...[
      [40, 0.5],
      [160, 0.5],
      [80, 1],
    ].map(createPredictabilityCase),
  ],
} satisfies CalibrationFamily;
