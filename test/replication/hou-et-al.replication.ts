import { computeClassDistribution, computeClassRisk } from '../../src-main/econometrics/risk/classes/class-risk.ts';
import { fitThresholdAndTail, fitOccurrenceStep } from '../../src-main/econometrics/risk/classes/three-steps.ts';
import { identity } from '../../src-main/numerics/linear-algebra/matrix.ts';
import { Random } from '../../src-main/numerics/random/random.ts';
import { pickElements } from '../../src-main/numerics/linear-algebra/vectors.ts';
import {
  simulateIntervalCoverage,
  buildMotorCall,
  drawRareLoss,
  computeRareLossRisk,
  drawLossSample,
} from '../econometrics/risk/extreme-designs.ts';
import { runAnalysis } from '../support/analysis.ts';
import { createTestFrame } from '../support/frames.ts';
import { hasShared } from '../support/shared.ts';
import { formatComparisonTable, formatMarkdownRows, type Comparison } from './harness.ts';

const [motorDraws, samples, draws] = [1000, 200, 99];

const buildComparison = (name: string, published: number, actual: number, tolerance: number): Comparison => ({
  cell: name,
  published,
  actual,
  tolerance,
});
const compareRelative = (name: string, published: number, actual: number, share: number) =>
  buildComparison(name, published, actual, Number((share * published).toPrecision(3)));

async function replicateApplication() {
  const { values } = await runAnalysis('risk-by-class', buildMotorCall(motorDraws));
  const getCoefficient = (equation: string, name: string) =>
    values.coefficients[equation].find((each: any) => each.name === name).estimate;
  const [first, twelfth, seventeenth] = ['2/1', '3/3', '2/5'].map((label) =>
    values.classes.find((each: any) => each.label === label),
  );
  const tableOne = { probability: [-1.907, -0.221, 0.533], threshold: [8.24, 0.257, 0.587] };
  const { pivotal, symmetric } = twelfth.valueAtRisk.intervals;
  const cells = [
    ...Object.entries(tableOne).flatMap(([equation, published]) =>
      ['(Intercept)', 'veh_age_4', 'agecat_1'].map((name, j) =>
        buildComparison(`Table 1, ${equation}, \`${name}\``, published[j], getCoefficient(equation, name), 0.001),
      ),
    ),
    buildComparison('Table 1, category 1, probability of no claim', 0.798, 1 - first.lossProbability, 0.001),
    buildComparison('Table 1, category 1, threshold', 6817.39, first.threshold, 0.01),
    buildComparison('Table 2, log shape', -1.817, Math.log(first.shape), 0.13),
    buildComparison('Table 2, intercept of the log scale', 8.37, getCoefficient('scale', '(Intercept)'), 0.06),
    buildComparison('Table 3, category 1, naive VaR', 7341.31, first.valueAtRisk.naive, 0.01),
    buildComparison('Table 3, category 1, static threshold', 8616.69, first.valueAtRisk.staticThreshold, 1),
    compareRelative('Table 3, category 1, VaR', 10109.95, first.valueAtRisk.estimate, 0.02),
    compareRelative('Table 3, category 12, VaR', 6272.36, twelfth.valueAtRisk.estimate, 0.02),
    compareRelative('Table 3, category 17, VaR', 4922.43, seventeenth.valueAtRisk.estimate, 0.02),
    compareRelative('Table 3, category 12, I₁, lower', 5425.78, pivotal[0], 0.03),
    compareRelative('Table 3, category 12, I₁, upper', 7043.76, pivotal[1], 0.03),
    compareRelative('Table 3, category 12, I₂, lower', 5470.94, symmetric[0], 0.03),
    compareRelative('Table 3, category 12, I₂, upper', 7073.79, symmetric[1], 0.03),
    compareRelative('Table 4, category 1, naive ES × 0.025', 8501.7, first.shortfall.naive, 0.0001),
    {
      ...compareRelative('Table 4, category 1, ES', 211909, first.shortfall.estimate, 0.02),
      knownMiss: { reason: 'see below', maxGap: 201_000 },
    },
  ];
  return formatComparisonTable(cells);
}

function checkKnownDistribution() {
  const random = new Random(1);
  const losses = drawLossSample(1_000_000, () => drawRareLoss(random));
  const ones = losses.map(() => 1);
  const cellOf = new Int32Array(losses.length);
  const positive = cellOf
    .map((_, i) => i)
    .filter((i) => losses[i] > 0)
    .sort((a, b) => losses[a] - losses[b]);
  const uses = { probability: [0], threshold: [0], scale: [0], shape: [0] };
  const data = { cells: identity(1), cellOf, losses, exposure: ones, names: ['(Intercept)'], uses, positive };
  const distribution = computeClassDistribution(
    data,
    fitThresholdAndTail(data, ones, fitOccurrenceStep(data, ones), { level: 0.9, fit: 'log' }),
    Float64Array.of(1),
  );
  const classLosses = { losses: pickElements(losses, positive), weights: pickElements(ones, positive) };
  return formatComparisonTable(
    [0.01, 0.025].flatMap((tail) =>
      (['valueAtRisk', 'shortfall'] as const).map((name, j) =>
        compareRelative(
          `${['VaR', 'ES'][j]} at ${1 - tail}`,
          Number(computeRareLossRisk(tail)[name].toFixed(4)),
          computeClassRisk(distribution, 1 - tail, classLosses)[name],
          0.02,
        ),
      ),
    ),
  );
}

async function checkIntervals() {
  const kinds = ['symmetric', 'pivotal', 'normal'];
  const truths = {
    valueAtRisk: computeRareLossRisk(0.01).valueAtRisk,
    shortfall: computeRareLossRisk(0.025).shortfall,
  };
  const shares = await simulateIntervalCoverage(samples, async (random, seed) => {
    const data = createTestFrame({ loss: drawLossSample(5000, () => drawRareLoss(random)) }, null);
    const { values } = await runAnalysis('risk-by-class', { data, options: { loss: 'loss', draws }, seed });
    return kinds.flatMap((kind) =>
      Object.entries(truths).map(([name, truth]) => {
        const [lower, upper] = values.classes[0][name].intervals[kind];
        return { truth, lower, upper };
      }),
    );
  });
  return formatMarkdownRows(
    ['Intervals', '99% VaR', '97.5% ES'],
    kinds.map((kind, i) => [`\`${kind}\``, ...shares.slice(2 * i, 2 * i + 2)]),
  );
}

export default async () => {
  if (!hasShared) return undefined;
  return `## Extreme loss by risk class (Hou, Kang, Lo and Peng)

The data are the paper's 67,856 motor policies, with ${motorDraws.toLocaleString('en')} bootstrap draws where the paper has 5,000. Nine claims lie
exactly on the fitted threshold. Hindcast counts none of them as an exceedance, whereas the paper seems to count some,
which would explain the small difference in the shape.

${await replicateApplication()}

Table 4 does not reproduce, and cannot be right, because its shortfalls are several times the largest claim of 55,922.
Its naive column is the tail's mean divided once more by 0.025, and equation 12 divides by 1 − α where it should divide
by 1 − α*. The shortfall is therefore checked against a closed form, which is shown here as "Published". The data are a
million units, of which a fifth have a generalised Pareto loss with shape 0.2. The level 0.99 is above the threshold,
and 0.975 is below it.

${checkKnownDistribution()}

The last table shows how often 90% intervals cover the true value, in ${samples} samples of 5,000 such units with ${draws} draws.
Each share has a standard error of about 2 points.

${await checkIntervals()}
`;
};
