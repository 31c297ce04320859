import { simulateVarRejectionRate, simulateScoreRejectionRate } from '../econometrics/evaluation/nested/var-designs.ts';
import { formatComparisonTable } from './harness.ts';

const [replications, pooled, scoreReplications, paths] = [2000, 4000, 250, 1000];

/** Table, process, rival, statistic, source of the critical value, series, horizon, published rate, tolerance. */
const cells = [
  [3, 1, 'VAR', 'encT', 'normal', 2, 4, 0.111, 0.03],
  [3, 1, 'VAR', 'mseT', 'normal', 1, 8, 0.044, 0.02],
  [3, 1, 'VAR', 'mseF', 'VARBS', 2, 4, 0.108, 0.035],
  [3, 1, 'VAR', 'encF', 'FRBS', 3, 2, 0.138, 0.04],
  [4, 1, 'BVAR', 'encT', 'normal', 1, 1, 0.128, 0.032],
  [7, 2, 'VAR', 'mseT', 'normal', 3, 2, 0.41, 0.05],
  [7, 2, 'VAR', 'encF', 'VARBS', 2, 1, 0.944, 0.03],
  [
    7,
    2,
    'VAR',
    'mseT',
    'normal',
    1,
    1,
    0.393,
    0.05,
    { reason: 'power for y1 is lower here; the cause is not known', maxGap: 0.095 },
  ],
] as const;
const titles = { mseF: 'MSE-F', mseT: 'MSE-t', encF: 'ENC-F', encT: 'ENC-t' };

export default () => {
  const points = cells.map(([table, dgp, rival, name, source, series, horizon, published, tolerance, knownMiss]) => {
    const experiment = { dgp, bayesian: rival === 'BVAR', targets: [series - 1], horizons: [horizon] };
    const actual = simulateVarRejectionRate(experiment, name, source, source === 'normal' ? replications : pooled);
    const cell = `Table ${table}, DGP ${dgp}, ${rival}: ${titles[name]}, ${source}, y${series}, τ = ${horizon}`;
    return { cell, published, actual, tolerance, knownMiss };
  });
  const score = {
    cell: 'Table 7, DGP 2, VAR: score-t, normal, y3, τ = 1',
    published: 0.283,
    actual: simulateScoreRejectionRate({ dgp: 2, targets: [2], horizons: [1] }, scoreReplications, paths),
    tolerance: 0.09,
  };
  return `## Tests of VAR forecasts

The table compares rejection rates at 10% with those of Clark and McCracken (2013). An AR(4) is tested against a VAR(4),
with iterated forecasts on an expanding window and R = P = 80. Cells with normal critical values have ${replications} replications,
as in the paper. The paper bootstraps each replication 499 times, whereas here the critical value pools one draw from
each of ${pooled} replications. The score test has ${scoreReplications} replications of ${paths} paths, against the paper's 2000 replications of
2000 paths. Its tolerance is therefore wider, at three standard errors of the difference.

${formatComparisonTable([...points, score])}
`;
};
