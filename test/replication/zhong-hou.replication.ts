import { estimateLevelTransition } from '../../src-main/econometrics/risk/level-transition.ts';
import { Random } from '../../src-main/numerics/random/random.ts';
import { findBracketedRoot } from '../../src-main/numerics/optimization/roots.ts';
import { studentTCdf } from '../../src-main/numerics/distributions/distributions.ts';
import { mean, median, range } from '../../src-main/numerics/statistics.ts';
import { formatRowPeriod } from '../../src-main/series/frame.ts';
import {
  simulateIntervalCoverage,
  heavyTailedDistributions,
  peer,
  drawLossSample,
  buildStockCall,
} from '../econometrics/risk/extreme-designs.ts';
import { runAnalysis } from '../support/analysis.ts';
import { createTestFrame } from '../support/frames.ts';
import { hasShared } from '../support/shared.ts';
import { formatComparisonTable, formatMarkdownRows } from './harness.ts';

const [runs, samples, draws] = [2000, 300, 199];
const estimators = {
  benchmark: 'Benchmark',
  byIntermediate: 'ExtraM-I',
  byExtreme: 'ExtraM-II',
  byLimit: 'ExtraM-III',
};
const names = Object.keys(estimators) as (keyof typeof estimators)[];

/** Table 2, n = 2000. */
const rows = [
  { law: 'Pareto', count: 58, baseOrder: 1.8, published: [0.05596, 0.06796, 0.04594, 0.03977] },
  { law: 'Pareto', count: 58, baseOrder: 2, published: [0.05596, 0.06335, 0.04295, 0.04459] },
  { law: 'Fréchet', count: 77, baseOrder: 1.8, published: [0.1118, 0.07991, 0.05771, 0.03851] },
  { law: 'Student', count: 53, baseOrder: 1.8, published: [0.06039, 0.05114, 0.05528, 0.09832] },
  { law: 'Student', count: 53, baseOrder: 2, published: [0.06039, 0.05319, 0.05109, 0.0858] },
] as const;

function replicateSimulation() {
  const results = rows.map(({ law: distribution, count, baseOrder, published }) => {
    const fits = range(1, runs).map((run) => {
      const random = new Random(run, distribution);
      return estimateLevelTransition(
        drawLossSample(2000, () => heavyTailedDistributions[distribution](random)).sort(),
        {
          order: 2.4,
          baseOrder,
          count,
          tail: 0.005,
        },
      );
    });
    return names.map((name, j) => {
      const errors = fits.map((fit) => (fit[name] / peer.population[distribution] - 1) ** 2);
      const tolerance = Number(((name === 'benchmark' ? 0.55 : 0.35) * published[j]).toFixed(4));
      const cell = `${distribution}, q = ${baseOrder}, ${estimators[name]}`;
      return { cell, published: published[j], actual: mean(errors), tolerance, errors };
    });
  });
  const cells = results.flat();
  return `${formatComparisonTable(cells, 4)}

The Fréchet benchmark is half the published figure, and holds only because of that wide tolerance. A single extreme
sample can cause such a gap. Median squared errors are more stable, but are not published. For the first row they are
${results[0].map(({ errors }) => median(errors).toFixed(4)).join(', ')}.`;
}

async function checkIntervals() {
  // For Student's t with three degrees of freedom, E(X − u)₊ = 3√3/π(3 + u²) − u P(X > u).
  const computeUpperPartialMoment = (u: number) =>
    (3 * Math.sqrt(3)) / (Math.PI * (3 + u * u)) - u * studentTCdf(-u, 3);
  const truth = findBracketedRoot(
    (u) => 0.995 * computeUpperPartialMoment(u) - 0.005 * (computeUpperPartialMoment(u) + u),
    0,
    50,
  );
  const consistent = ['benchmark', 'byIntermediate', 'byLimit'] as const;
  const buildRow = async (kind: string) => [
    `\`${kind}\``,
    ...(await simulateIntervalCoverage(samples, async (random, seed) => {
      const data = createTestFrame(
        { returns: drawLossSample(2000, () => heavyTailedDistributions.Student(random)) },
        null,
      );
      const options = { series: 'returns', intervals: kind, draws };
      const { values } = await runAnalysis('extreme-expectiles', { data, options, seed });
      return consistent.map((name) => ({ truth, ...values.losses[name] }));
    })),
  ];
  return formatMarkdownRows(
    ['Intervals', ...consistent.map((name) => estimators[name])],
    [await buildRow('bootstrap'), await buildRow('asymptotic')],
  );
}

async function replicateApplication() {
  const pairs = [];
  for (const [order, baseOrder] of [
    [2, 1],
    [2.2, 1.5],
    [2.4, 2],
  ]) {
    const call = buildStockCall({ order, baseOrder, from: '1967-05-15', intervals: 'asymptotic' });
    pairs.push({ order, baseOrder, ...(await runAnalysis('extreme-expectiles', call)) });
  }
  const { rolling } = pairs[0].outputs;
  const path = rolling.columns.find(({ name }) => name === 'benchmark')!.values;
  const jumps = range(1, path.length - 1).sort((a, b) => path[b] - path[b - 1] - path[a] + path[a - 1]);
  return `The application uses the S&P 500's weekly losses, in windows of 1,800 with 80 in the tail. The prices here end on 25
September 2020 and the paper's in November 2024, so its Hill index of about 0.34 cannot be checked. The last window here
gives ${pairs[0].values.hillIndex.estimate.toFixed(4)}, and the mean over all windows is ${mean(rolling.columns[0].values).toFixed(3)}. The paper's estimates move around 2009 and 2020, and the three
largest rises in Hindcast's benchmark expectile are dated ${jumps
    .slice(0, 3)
    .map((t) => formatRowPeriod(rolling, t))
    .join(', ')}. In the paper, ExtraM-III
is the largest estimate, followed by ExtraM-I and the benchmark, and then ExtraM-II. The table gives Hindcast's
estimates for the last window, in per cent.

${formatMarkdownRows(
  ['p, q', 'Limit of the multiplier', ...Object.values(estimators)],
  pairs.map(({ order, baseOrder, values }) => [
    `${order}, ${baseOrder}`,
    ...[values.multipliers.limit, ...names.map((name) => values.losses[name])].map(({ estimate }) =>
      estimate.toFixed(2),
    ),
  ]),
)}`;
}

export default async () => {
  if (!hasShared) return undefined;
  return `## Extreme Lp-quantiles (Zhong and Hou)

The paper's Table 2 gives the mean squared relative error at a tail of 0.005, with n = 2,000, γ = 1/3 and p = 2.4.
Hindcast's figures come from ${runs.toLocaleString('en')} samples. The squared errors are heavy-tailed, so the tolerance is 35%, or 55% for the
benchmark.

${replicateSimulation()}

The next table shows how often 90% intervals cover the 99.5% expectile of Student's t, in ${samples} samples with the default
options and ${draws} draws. Each share has a standard error of 2 to 3 points.

${await checkIntervals()}

${await replicateApplication()}
`;
};
