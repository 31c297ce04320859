import {
  hasDominantRisk,
  simulateLocalRisks,
  type RiskId,
} from '../../src-main/econometrics/forecasting/selection/local-risk.ts';
import { Random } from '../../src-main/numerics/random/random.ts';
import { range } from '../../src-main/numerics/statistics.ts';
import { formatComparisonTable } from './harness.ts';
import { simulateFiniteSampleRisks, paperExperiment, paperStrategies } from './hirano-wright-designs.ts';

const rules = {
  AIC: 'aic',
  OOS: 'out-of-sample',
  SS: 'split-sample',
  AICB: 'aic bagged',
  OOSB: 'out-of-sample bagged',
  SSB: 'split-sample bagged',
  OOSB2: 'out-of-sample bridge',
  SSB2: 'split-sample bridge',
  MLE: 'all',
  JS: 'james-stein',
} satisfies Record<string, RiskId>;
type Name = keyof typeof rules;
const names = Object.keys(rules) as Name[];

const simulateRisks = (b: number[], draws: number, resamples = 100) =>
  simulateLocalRisks(Float64Array.from(b), { ...paperExperiment, draws, resamples }, new Random(1));
const roundValues = (tolerance: number) => Number(tolerance.toFixed(3));

export default () => {
  const grid = range(0, 20).map((step) => step / 4);
  const single = grid.map((b) => simulateRisks([b], [0, 1, 2, 3].includes(b) ? 50_000 : 5000));
  const getCurve = (name: Name, k: number) =>
    grid.map((b, i) =>
      name === 'JS'
        ? simulateRisks([b, 0, 0], 5000, 1)['james-stein']!
        : single[i][rules[name]]! + (k - 1) * single[0][rules[name]]!,
    );
  const dominance = (
    [
      ['MLE', 'AICB', 1, 0],
      ['MLE', 'AICB', 2, 2],
      ['JS', 'SSB', 3, 2],
      ['AIC', 'SSB', 2, 0],
      ['AIC', 'SSB', 5, 2],
      ['OOS', 'OOSB2', 1, 2],
      ['OOS', 'SSB2', 1, 0],
      ['SS', 'SSB', 1, 2],
    ] as const
  ).map(([first, second, k, published]) => {
    const [a, b] = [getCurve(first, k), getCurve(second, k)];
    return {
      cell: `${first} v. ${second}, k = ${k}`,
      published,
      actual: hasDominantRisk(a, b, 0.03) ? 1 : hasDominantRisk(b, a, 0.03) ? 2 : 0,
      tolerance: 0,
    };
  });
  const limits = [
    [0.571, 0.542, 0.315, 0.663, 0.499, 0.198, 0.36, 0.094],
    [1.204, 1.127, 1.257, 0.874, 0.717, 0.7, 0.779, 0.934],
    [1.645, 2.01, 2.995, 1.17, 1.112, 1.602, 1.323, 2.311],
    [1.273, 2.352, 3.677, 1.203, 1.331, 1.997, 1.457, 2.594],
  ].flatMap((row, b) =>
    row.map((published, r) => ({
      cell: `Limit, b = ${b}: ${names[r]}`,
      published,
      actual: single[4 * b][rules[names[r]]]!,
      tolerance: roundValues(0.03 * published + 0.01),
    })),
  );
  const finite = [
    { b: 0, row: [0.59, 0.56, 0.31, 0.7, 0.53, 0.21, 0.38, 0.11] },
    { b: 2, row: [1.72, 2.05, 3.09, 1.22, 1.16, 1.66, 1.39, 2.4] },
  ].flatMap(({ b, row }) =>
    simulateFiniteSampleRisks([b], paperStrategies, 3000).map((actual, r) => ({
      cell: `T = 100, b = ${b}: ${names[r]}`,
      published: row[r],
      actual,
      tolerance: roundValues(0.1 * row[r] + 0.04),
    })),
  );
  return `## Choosing predictors: Hirano and Wright (2014)

The paper's Table 1 says which of two rules dominates the other. Here one coefficient b ranges from 0 to 5 in steps of
0.25, with at least 5,000 draws at each value and 100 resamples. An entry of 0 means that neither rule dominates, and 2
means that the second does, allowing 0.03 for simulation error. B is standard bagging, and B2 is the alternative
bagging. The other entries of that table are not checked.

${formatComparisonTable(dominance, 0)}

The next table gives the risk with one predictor, from 50,000 draws of the limiting distribution and from 3,000 samples
of 100 observations. The paper gives only charts, so the "published" values here are those of an independent NumPy
program.

${formatComparisonTable([...limits, ...finite])}`;
};
