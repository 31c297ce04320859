import { Random } from '../../src-main/numerics/random/random.ts';
import { mean, range } from '../../src-main/numerics/statistics.ts';
import { simulateCommonComponentErrors, simulateHallinLiskaCount } from '../econometrics/factors/simulate.ts';
import { formatMarkdownRows } from './harness.ts';

const draws = range(1, 200);

function buildRow(shocks: number) {
  const found = draws.filter((draw) => simulateHallinLiskaCount(shocks, new Random(draw, 'count')) === shocks).length;
  const errors = draws.map((draw) => simulateCommonComponentErrors(shocks, new Random(draw, 'accuracy')));
  const wins = errors.filter(({ oneSided, principal }) => oneSided < principal).length;
  if (Math.min(found, wins) < 0.9 * draws.length) process.exitCode = 1;
  return [
    shocks,
    found,
    wins,
    ...['oneSided', 'principal', 'twoSided'].map((key) => mean(errors.map((each) => each[key])).toFixed(3)),
  ];
}

export default () => `## Factor models on simulated panels

Each row is based on ${draws.length} simulated panels of 100 series over 120 periods. The panels have q common shocks with
autoregressive loadings, which account for half of the variance. For the comparison of errors, the idiosyncratic
variances differ widely across series. The two counts should each be at least 90% of the panels. The errors are the
squared errors of the estimated common component, relative to its variance.

${formatMarkdownRows(['q', 'Hallin–Liška finds q', 'GDFM beats principal components', 'Error, one-sided GDFM', 'Error, principal components', 'Error, two-sided GDFM'], [2, 3].map(buildRow))}
`;
