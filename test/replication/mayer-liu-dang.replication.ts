import { readFileSync } from 'node:fs';
import { simulateMayerResults } from '../econometrics/evaluation/robust/mayer-designs.ts';
import { runAnalysis } from '../support/analysis.ts';
import { createTestFrame } from '../support/frames.ts';
import { hasShared, getSharedPath } from '../support/shared.ts';
import { formatComparisonTable, type Comparison, type KnownMiss } from './harness.ts';

const draws = 5000;
const [equal, unequal] = [
  [-2, -2],
  [-2, -1],
] as const;
const createComparison = (
  createComparison: string,
  published: number,
  actual: number,
  tolerance: number,
  knownMiss?: KnownMiss,
): Comparison => ({
  cell: createComparison,
  published,
  actual,
  tolerance,
  knownMiss,
});

/** Section 4. The first two lines of a FRED-MD file are names and codes, and its data start in January 1959. */
async function replicateIndustrialProduction() {
  const [names, , ...lines] = readFileSync(getSharedPath('data/public/fred-md-qd/2024-03.csv'), 'utf8')
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  const [output, baa, aaa, housing] = ['INDPRO', 'BAA', 'AAA', 'HOUST'].map((name) =>
    lines.slice(0, 680).map((cells) => Number(cells[names.indexOf(name)])),
  );
  const data = createTestFrame({ output, housing, spread: baa.map((rate, t) => rate - aaa[t]) }, '1959-01');
  const regressions = ['housing', 'spread'].map((name) => ({ name, lags: 1, predictors: [name], predictorLags: 2 }));
  const options = {
    actual: 'output',
    regressions,
    transforms: { output: 'log-diff', housing: 'log' },
    from: '1959-03',
    windowSize: 627,
    inference: 'asymptotic',
  };
  return (await runAnalysis('gmm-accuracy-test', { data, options })).values;
}

export default async () => {
  if (!hasShared) return undefined;
  const [size, power] = [equal, unequal].map((slopes) =>
    simulateMayerResults({ forecasts: 100, firstRows: 400, slopes, thirteen: true }, draws),
  );
  const [longSize, longPower] = [equal, unequal].map((slopes) =>
    simulateMayerResults({ forecasts: 200, firstRows: 1000, slopes }, draws),
  );
  const [half, short] = [
    [100, 200],
    [20, 40],
  ].map(([forecasts, firstRows]) => simulateMayerResults({ forecasts, firstRows, slopes: equal }, draws));
  const shortWithoutLags = simulateMayerResults({ forecasts: 20, firstRows: 40, slopes: equal, lags: 0 }, draws);
  const example = await replicateIndustrialProduction();
  const [oversized, vintage] = [
    'the test rejects too often here, not too seldom',
    'a later vintage, and it depends much on the lags',
  ];
  return `## Mayer, Liu and Dang (2016): the GMM test of equal accuracy

The results come from ${draws.toLocaleString('en')} samples, with two-sided tests at 10% and the automatic choice of lags. Each cell's name
gives P and R. The paper does not give the weights in its rule for the lags, so Hindcast uses weights that do not depend
on units.

${formatComparisonTable([
  createComparison('Table 1, 100, 400, s.d. of the plain estimate', 1.34, size.plain.spread, 0.07),
  createComparison('Table 1, 100, 400, s.d. with 4 moments', 0.816, size.four.spread, 0.045),
  createComparison('Table 1, 200, 1000, s.d. with 4 moments', 0.529, longSize.four.spread, 0.03),
  createComparison('Table 3, 200, 1000, size with 4 moments', 0.095, longSize.four.rejected, 0.028),
  createComparison('Table 4, 100, 400, power of the plain test', 0.439, power.plain.rejected, 0.04),
  createComparison('Table 4, 100, 400, power with 4 moments', 0.811, power.four.rejected, 0.035),
  createComparison('Table 4, 100, 400, power with 13 moments', 0.874, power.thirteen.rejected, 0.04),
  createComparison('Table 4, 200, 1000, power with 4 moments', 0.986, longPower.four.rejected, 0.015),
  createComparison('Table 1, 100, 400, s.d. with 13 moments', 0.755, size.thirteen.spread, 0.045, {
    reason: 'ours is less noisy',
    maxGap: 0.085,
  }),
  createComparison('Table 3, 100, 200, size with 4 moments', 0.069, half.four.rejected, 0.028, {
    reason: oversized,
    maxGap: 0.07,
  }),
  createComparison('Table 3, 20, 40, size with 4 moments', 0.053, short.four.rejected, 0.028, {
    reason: oversized,
    maxGap: 0.155,
  }),
])}

With no lags the size in the last cell is ${shortWithoutLags.four.rejected.toFixed(3)}, which is why every asymptotic result also shows the test with h − 1 lags.

The paper's Section 4 is repeated on the FRED-MD vintage of March 2024. It compares ${example.sampleSize} monthly forecasts of industrial
production, up to August 2015, from housing starts and from the Baa–Aaa spread. Overlap is rejected (p = ${example.overlap.pValue.toFixed(4)}), as in
the paper.

${formatComparisonTable([
  createComparison('Plain statistic', 1.47, example.plain.statistic, 0.15, {
    reason: 'a later vintage, and our own lag rule',
    maxGap: 0.2,
  }),
  createComparison('4 moments', 2.162, example.fourMoments.statistic, 0.15, { reason: vintage, maxGap: 1.5 }),
  createComparison('13 moments', 3.025, example.thirteenMoments.statistic, 0.15, { reason: vintage, maxGap: 0.8 }),
])}
`;
};
