import { measureBandPerformance } from '../econometrics/risk/band-design.ts';
import { runAnalysis } from '../support/analysis.ts';
import { hasShared } from '../support/shared.ts';
import { formatComparisonTable, formatMarkdownRows, type Comparison } from './harness.ts';
import { getSp500File } from './sp500.ts';

const names = ['VaR', 'ES'].flatMap((measure) => ['U', 'D', 'R'].map((side) => `${measure}, ${side}`));
const published = {
  500: [0.858, 0.855, 0.956, 0.928, 0.918, 0.973],
  1000: [0.855, 0.859, 0.956, 0.917, 0.93, 0.968],
  1500: [0.842, 0.835, 0.947, 0.913, 0.916, 0.966],
};
const formatValues = (values: ArrayLike<number>) => Array.from(values, (value) => value.toFixed(3));

async function replicateApplication() {
  if (!hasShared) return '';
  const { summary, values } = await runAnalysis('simultaneous-bands', {
    data: getSp500File(),
    options: { series: 'Adj Close', holds: 'prices', from: '2010-01-01' },
  });
  return `The paper has no application. On the S&P 500's ${values.days} days from 2010 to 25 September 2020, in per cent: "${summary}"`;
}

export default async () => {
  const runs = [500, 1000, 1500].map((days) => measureBandPerformance(days, 1000));
  const { coverage, length } = runs[1];
  const compareLength = (i: number, value: number, tolerance: number): Comparison => ({
    cell: `Relative length, ${names[i]}`,
    published: value,
    actual: length[i],
    tolerance,
  });
  const compareCoverage = (i: number, tolerance: number): Comparison => ({
    cell: `Coverage, ${names[i]}`,
    published: published[1000][i],
    actual: coverage[i],
    tolerance,
  });
  const second = measureBandPerformance(1000, 300, { order: 2 });
  const others = {
    '1000, normal limit (300 samples)': measureBandPerformance(1000, 300, { method: 'limit' }),
    '1000, eq. 5.2 (300 samples)': measureBandPerformance(1000, 300, { rule: 'shortfall' }),
    '1000, a = 2 (300 samples)': second,
    '5000 (300 samples)': measureBandPerformance(5000, 300),
  };
  return `## Diao: simultaneous bands

The paper's Table 2 is repeated at a = 1, on 1,000 samples of 1,000 days with 1,000 draws each. U is the upside, D is
the downside, and R is their ratio.

${formatComparisonTable([
  compareLength(0, 1.431, 0.03),
  compareLength(2, 1.668, 0.04),
  compareLength(4, 1.768, 0.06),
  compareLength(5, 2.274, 0.08),
  compareCoverage(2, 0.03),
  compareCoverage(5, 0.025),
  compareCoverage(4, 0.035),
  compareCoverage(1, 0.047),
  ...[0, 1].map((i) => ({
    cell: `Coverage, ${names[i]}, within 0.82 to 0.93`,
    published: 0.875,
    actual: coverage[i],
    tolerance: 0.055,
  })),
  {
    cell: 'Relative length, ES, R, at a = 2',
    published: 2.261,
    actual: second.length[5],
    tolerance: 0.08,
    knownMiss: {
      reason: "the published lengths hardly move with a, as if it had no effect in the paper's program",
      maxGap: 0.21,
    },
  },
])}

The next table gives the coverage of the nominal 95% bands under \`inference: "published"\`, with the published figures in
brackets. The bands for a single side have less than their stated coverage, both here and in the paper. The [default
bands](../calibration.md#systemic-risk-and-simultaneous-bands) therefore add the error in the volatility.

${formatMarkdownRows(
  ['Days', ...names],
  [
    ...Object.entries(published).map(([days, expected], run) => [
      days,
      ...formatValues(runs[run].coverage).map((actual, i) => `${actual} (${expected[i].toFixed(3)})`),
    ]),
    ...Object.entries(others).map(([name, run]) => [name, ...formatValues(run.coverage)]),
  ],
)}

${await replicateApplication()}`;
};
