import { computeProfileEstimates } from '../../src-main/analyses/risk/tail-fit/intervals.ts';
import { prepareTailFitInputs } from '../../src-main/analyses/risk/tail-fit/inputs.ts';
import { tailFitOptions } from '../../src-main/analyses/risk/tail-fit/options.ts';
import { computeStudentTailFactors } from '../../src-main/econometrics/quantile/har.ts';
import { lpQuantile, computeTransitionMultiplier } from '../../src-main/econometrics/risk/lp-quantiles.ts';
import { findBracketedRoot } from '../../src-main/numerics/optimization/roots.ts';
import { mean } from '../../src-main/numerics/statistics.ts';
import { drawRareLoss, computeRareLossRisk } from '../econometrics/risk/extreme-designs.ts';
import { runAnalysis } from '../support/analysis.ts';
import { createTestFrame } from '../support/frames.ts';
import { createAnalysisRunner } from './analysis-runner.ts';
import type { CalibrationCase, CalibrationFamily } from './harness.ts';
import { describeDesign, getFilter, simulatePopulation, simulateReturns, type LossDesign } from './loss-designs.ts';
import { excludesValue } from './tail-processes.ts';

const getFalseFactor = (isAlternative: boolean) => (isAlternative ? 0.6 : 1);
const tails = [0.01, 0.001];

function computeTrueRisks(design: LossDesign) {
  const population = design[0] === 'GARCH' ? simulatePopulation(design) : undefined;
  return tails.map((tail) => {
    const worst = population?.subarray(-tail * population.length);
    const { quantile, shortfall } = computeStudentTailFactors(tail, design[1]);
    return worst
      ? { valueAtRisk: worst[0], shortfall: mean(worst) }
      : { valueAtRisk: -quantile, shortfall: -shortfall };
  });
}

function createTailFitCase(design: LossDesign): CalibrationCase {
  const options = tailFitOptions.parse({ series: 'returns', tails, filter: getFilter(design) });
  let truths: ReturnType<typeof computeTrueRisks> | undefined;
  return {
    design: describeDesign(design),
    alternative: '0.6 × the loss',
    nominal: { coverage: options.confidence },
    replicationCount: 400,
    quickReplicationCount: design[2] === 1000 && design[0] === 'independent' ? 150 : undefined,
    simulate(random, isAlternative) {
      truths ??= computeTrueRisks(design);
      const { returns, scale } = simulateReturns(design, random);
      const { estimates } = computeProfileEstimates(prepareTailFitInputs(options, createTestFrame({ returns }, null)));
      const factor = scale * getFalseFactor(isAlternative);
      const weissman = design[1] === 3 && {
        "`tail-fit`, Weissman's 0.1% ES": excludesValue(
          estimates['weissman shortfall 0.001'],
          factor * truths[1].shortfall,
        ),
      };
      const pareto = Object.fromEntries(
        tails.flatMap((tail, i) =>
          (['valueAtRisk', 'shortfall'] as const).map((measure) => [
            `\`tail-fit\`, ${100 * tail}% ${measure === 'shortfall' ? 'ES' : 'VaR'}`,
            excludesValue(estimates[`pareto ${measure} ${tail}`], factor * truths![i][measure]),
          ]),
        ),
      );
      return { ...pareto, ...weissman };
    },
  };
}

function createExpectileCase(design: LossDesign): CalibrationCase {
  let truth: number | undefined;
  return {
    design: `${describeDesign(design)}, 99 draws`,
    alternative: '0.6 × the loss',
    nominal: { coverage: 0.9 },
    replicationCount: 120,
    async simulate(random, isAlternative) {
      truth ??= lpQuantile(simulatePopulation(design), 2, 0.005);
      const { returns, scale } = simulateReturns(design, random);
      const { values } = await runAnalysis('extreme-expectiles', {
        data: createTestFrame({ returns }, null),
        options: { series: 'returns', filter: getFilter(design), draws: 99 },
        seed: random.integer(1e9),
      });
      const value = truth * scale * getFalseFactor(isAlternative);
      return { '`extreme-expectiles`, 0.5% expectile': excludesValue(values.losses[values.preferred], value) };
    },
  };
}

/** 1/ν for t(ν). For GARCH it is 1/κ, where E[(α z² + β)^(κ/2)] = 1 (Mikosch and Stărică 2000), by quadrature. */
function computeTrueIndex([process, degreesOfFreedom]: LossDesign) {
  if (process !== 'GARCH') return 1 / degreesOfFreedom;
  const nodes = Float64Array.from({ length: 4000 }, (_, i) => Math.exp((i - 1000) / 100));
  const weights = nodes.map((z) => z * (1 + z ** 2 / (degreesOfFreedom - 2)) ** (-(degreesOfFreedom + 1) / 2));
  const computeMoment = (power: number) =>
    mean(nodes.map((z, i) => weights[i] * ((0.07 * z ** 2 + 0.9) ** (power / 2) - 1)));
  return 1 / findBracketedRoot(computeMoment, 2, degreesOfFreedom);
}

function createTailShapeCase(design: LossDesign): CalibrationCase {
  const options = { series: 'returns', filter: getFilter(design) };
  const fitOptions = tailFitOptions.parse({ ...options, tails: [0.01] });
  const runExpectiles = createAnalysisRunner('extreme-expectiles', { ...options, draws: 99 });
  const share = 0.03;
  let truths: { index: number; intermediate: number; dual: number } | undefined;
  const computeTruths = () => {
    const population = simulatePopulation(design);
    const [intermediate, dual] = [1, 2].map((order) =>
      computeTransitionMultiplier(population, { order: 2, baseOrder: 1 }, lpQuantile(population, order, share)),
    );
    return { index: computeTrueIndex(design), intermediate, dual };
  };
  return {
    design: `${describeDesign(design)}, default threshold`,
    alternative: 'index + 0.4, 1.5 × the multiplier',
    nominal: { coverage: 0.9 },
    replicationCount: 200,
    async simulate(random, isAlternative) {
      truths ??= computeTruths();
      const data = createTestFrame({ returns: simulateReturns(design, random).returns }, null);
      const { estimates } = computeProfileEstimates(prepareTailFitInputs(fitOptions, data));
      const { hillIndex, multipliers } = (await runExpectiles(data, random)).values;
      const [index, factor] = isAlternative ? [truths.index + 0.4, 1.5] : [truths.index, 1];
      return {
        "`tail-fit`, Hill's index": excludesValue(estimates.index, index),
        "`extreme-expectiles`, Hill's index": excludesValue(hillIndex, index),
        '`extreme-expectiles`, limit multiplier': excludesValue(multipliers.limit, index / (1 - index)),
        '`extreme-expectiles`, multiplier': excludesValue(multipliers.intermediate, factor * truths.intermediate),
        '`extreme-expectiles`, dual multiplier': excludesValue(multipliers.dual, factor * truths.dual),
      };
    },
  };
}

const riskByClassCase: CalibrationCase = {
  design: '2500 units, 59 draws',
  alternative: '0.6 × the loss',
  nominal: { coverage: 0.9 },
  replicationCount: 100,
  async simulate(random, isAlternative) {
    const { values } = await runAnalysis('risk-by-class', {
      data: createTestFrame({ loss: new Float64Array(2500).map(() => drawRareLoss(random)) }, null),
      options: { loss: 'loss', tail: 0.01, shortfallTail: 0.025, draws: 59 },
      seed: random.integer(1e9),
    });
    const isExcluded = (measure: 'valueAtRisk' | 'shortfall', tail: number) => {
      return excludesValue(
        values.classes[0][measure],
        computeRareLossRisk(tail)[measure] * getFalseFactor(isAlternative),
      );
    };
    return {
      '`risk-by-class`, 1% VaR': isExcluded('valueAtRisk', 0.01),
      '`risk-by-class`, 2.5% ES': isExcluded('shortfall', 0.025),
    };
  },
};

export default {
  title: 'Extreme losses',
  description: `The shocks follow Student's t. The GARCH process has α = 0.07 and β = 0.9. Its true loss is that of an average day or,
if the analysis filters the losses, that of the next day. In \`risk-by-class\`, one unit in five has a loss, which is
generalised Pareto with shape 0.2. The true value of Hill's index is the extreme value index of the process. The true
multipliers are the population values at the 3% threshold, and their bootstrap has 99 draws.`,
  cases: [
    ...(
      [
        ['independent', 5, 1000],
        ['independent', 3, 2000],
        ['GARCH', 6, 2500],
        ['GARCH, filtered', 6, 1000],
      ] as const
    ).map(createTailFitCase),
    ...(
      [
        ['GARCH', 6, 1500],
        ['GARCH, filtered', 6, 1000],
      ] as const
    ).map(createExpectileCase),
    ...(
      [
        ['independent', 4, 1500],
        ['GARCH', 6, 1500],
        ['GARCH', 6, 4000],
      ] as const
    ).map(createTailShapeCase),
    riskByClassCase,
  ],
} satisfies CalibrationFamily;
