import { normalCdf, normalDensity, normalQuantile } from '../../src-main/numerics/distributions/distributions.ts';
import { mean } from '../../src-main/numerics/statistics.ts';
import { simulateAdditive } from '../econometrics/quantile/structured/additive-simulation.ts';
import {
  estimateEffects,
  paperRule,
  simulateCompliers,
  computeTrueQuantileEffect,
  computeTrueShortfallEffect,
} from '../econometrics/quantile/structured/complier-simulation.ts';
import { simulateCox } from '../econometrics/quantile/structured/cox-simulation.ts';
import { runAnalysis } from '../support/analysis.ts';
import { createTestFrame } from '../support/frames.ts';
import type { CalibrationCase, CalibrationFamily } from './harness.ts';
import { drawStudent, simulateAutoregression } from './tail-processes.ts';

const nameColumns = (columns: readonly Float64Array[]) =>
  Object.fromEntries(columns.map((values, j) => [`x${j + 1}`, values]));
const excludes = (estimate: number, standardError: number, value: number) =>
  Math.abs(estimate - value) > normalQuantile(0.975) * standardError;

const complierCase: CalibrationCase = {
  design: 'n = 500, τ = 0.25',
  alternative: 'off by 1',
  nominal: { coverage: 0.95 },
  replicationCount: 300,
  simulate(random, isAlternative) {
    const rule = { ...paperRule, standardise: true };
    const { effects, bootstrap } = estimateEffects(simulateCompliers(500, random), [0.25], rule, 1, random);
    const compare = (measure: 'quantile' | 'shortfall', truth: number) => ({
      statistic: Math.abs(effects[0][measure] - truth - Number(isAlternative)),
      draw: Math.abs(bootstrap[0][0][measure] - effects[0][measure]),
    });
    return {
      '`complier-effects`, quantile': compare('quantile', computeTrueQuantileEffect(0.25)),
      '`complier-effects`, shortfall': compare('shortfall', computeTrueShortfallEffect(0.25)),
    };
  },
};

const coxCase: CalibrationCase = {
  design: '300 subjects, 4 predictors',
  alternative: 'no effect',
  nominal: { coverage: 0.95 },
  replicationCount: 400,
  async simulate(random, isAlternative) {
    const { spells, covariates } = simulateCox({ model: 'index', n: 300, p: 4 }, random);
    const predictors = nameColumns(covariates.predictors);
    const { values } = await runAnalysis('varying-coefficient-cox', {
      data: createTestFrame({ ...spells, ...predictors, index: covariates.index }, null),
      options: {
        duration: 'stop',
        event: 'event',
        index: 'index',
        predictors: Object.keys(predictors),
        pathLength: 15,
      },
    });
    const { refitted } = values.effects[0];
    const checkBand = (name: string, computeEffect: (index: number) => number) => {
      const { x, values: effects, standardErrors } = values.curves.find((curve) => curve.name === name) ?? {};
      if (!standardErrors) return null;
      const point = random.integer(x.length);
      return excludes(effects[point], standardErrors[point], isAlternative ? 0 : computeEffect(x[point]));
    };
    return {
      '`varying-coefficient-cox`, band of a constant effect': checkBand('x1', () => 1),
      '`varying-coefficient-cox`, band of a varying effect': checkBand('x4', (index) => 4 * index ** 2),
      '`varying-coefficient-cox`, constant part':
        refitted && excludes(refitted.constant, refitted.standardError, isAlternative ? 0 : 1),
    };
  },
};

const additiveCase: CalibrationCase = {
  design: 'n = 900, 6 predictors, τ = 0.1',
  alternative: 'off by 1',
  nominal: { coverage: 0.95 },
  replicationCount: 100,
  async simulate(random, isAlternative) {
    const sample = simulateAdditive({ n: 900, p: 6, tau: 0.1 }, random);
    const columns = nameColumns(sample.predictors.map((predictor) => predictor.columns[0]));
    const { values } = await runAnalysis('additive-shortfall', {
      data: createTestFrame({ y: sample.y, ...columns }, null),
      options: { response: 'y', repeats: 1, draws: 100, pathLength: 20 },
      seed: random.integer(1e9),
    });
    const computeTruth = (x: number) => 3 * Math.exp(x) - (x ** 3 * normalDensity(normalQuantile(0.1))) / 0.1;
    const { x, shortfall, standardErrors } = values.components.find(({ name }) => name === 'x3');
    const point = random.integer(x.length);
    const truth = computeTruth(x[point]) - mean(columns.x3.map(computeTruth)) + Number(isAlternative);
    return {
      '`additive-shortfall`, band at a random point':
        shortfall && excludes(shortfall[point], standardErrors[point], truth),
    };
  },
};

function createDatedAdditiveCase([rowCount, autocorrelation]: readonly [number, number]): CalibrationCase {
  const options = { response: 'y', tau: 0.2, draws: 100, pathLength: 20 };
  return {
    design: `${rowCount} months, ρ = ${autocorrelation}, τ = 0.2`,
    alternative: 'off by 1',
    nominal: { coverage: 0.95 },
    replicationCount: 200,
    async simulate(random, isAlternative) {
      const predictors = [0, 1, 2].map(() =>
        simulateAutoregression(rowCount, 0.9, () => random.normal()).map(normalCdf),
      );
      const errors = simulateAutoregression(rowCount, autocorrelation, () => drawStudent(random));
      const computeEffect = (x: number) => 5 * x ** 2;
      const effects = predictors[0].map(computeEffect);
      const y = errors.map((error, t) => effects[t] + error);
      const { values } = await runAnalysis('additive-shortfall', {
        data: createTestFrame({ y, ...nameColumns(predictors) }, '1960-01'),
        options,
        seed: random.integer(1e9),
      });
      const { x, shortfall, margins } = values.components.find(({ name }) => name === 'x1');
      const point = random.integer(x.length);
      const truth = computeEffect(x[point]) - mean(effects) + Number(isAlternative);
      return {
        '`additive-shortfall`, band at a random point': margins && Math.abs(shortfall[point] - truth) > margins[point],
      };
    },
  };
}

export default {
  title: 'Regressions for cross-sections',
  description: `The designs are those of each method's paper, with fewer predictors. The bootstrap of \`complier-effects\` is measured by
warp-speed Monte Carlo. The other two methods are measured after they have selected their predictors, and try fewer
penalties than by default. The monthly designs have three predictors with autocorrelation 0.9, of which only one
matters. Their errors are AR(1), with coefficient ρ and t(5) shocks.`,
  cases: [
    complierCase,
    coxCase,
    additiveCase,
    ...(
      [
        [360, 0.3],
        [720, 0.8],
      ] as const
    ).map(createDatedAdditiveCase),
  ],
} satisfies CalibrationFamily;
