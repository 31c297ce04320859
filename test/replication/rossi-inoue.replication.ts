import {
  simulateRossiInoueCriticalValues,
  simulateRossiInoueRejections,
} from '../econometrics/evaluation/robust/rossi-inoue-designs.ts';
import { formatComparisonTable, type Comparison, type KnownMiss } from './harness.ts';

const [paths, draws, rationalDraws] = [50_000, 5000, 300];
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

export default () => {
  const [absolute, signed, encNew, wald] = (['absolute', 'signed', 'enc-new-rolling', 'wald'] as const).map((process) =>
    simulateRossiInoueCriticalValues(process, 1, paths),
  );
  const [nestedSize, nestedPower] = [0, 30].map((breakDate) =>
    simulateRossiInoueRejections({ design: 1, rows: 100, breakDate }, draws, signed, encNew),
  );
  const [size, power] = [0, 60].map((breakDate) =>
    simulateRossiInoueRejections({ design: 3, rows: 100, breakDate }, draws, absolute),
  );
  const rational = simulateRossiInoueRejections(
    { design: 'rational', rows: 500, breakDate: 0 },
    rationalDraws,
    simulateRossiInoueCriticalValues('wald', 2, paths / 5),
  );
  const runsHigh = 'the average ENC-NEW test rejects more often here than in the paper';
  return `## Rossi and Inoue (2011): tests robust to the window size

The first table compares the 5% critical values for a trimming of 0.15. Hindcast simulates them from ${paths.toLocaleString('en')} paths of
1,000 steps.

${formatComparisonTable([
  createComparison('Table 1, largest', 2.0456, absolute.sup, 0.04),
  createComparison('Table 1, average', 1.2132, absolute.average, 0.04),
  createComparison('Table 2(a), largest', 1.7849, signed.sup, 0.04),
  createComparison('Table 2(a), average', 1.0147, signed.average, 0.04),
  createComparison('Table 2(b), k = 1, largest', 5.1436, encNew.sup, 0.2),
  createComparison('Table 2(b), k = 1, average', 1.7635, encNew.average, 0.1),
  createComparison('Table 3, p = 1, largest', 0.947, wald.sup, 0.16, { reason: 'the table is wrong', maxGap: 3.4 }),
  createComparison("The same, against the square of Table 1's", 4.1845, wald.sup, 0.16),
])}

With one moment, the largest Wald statistic is the square of the statistic in Table 1, so Table 3 cannot be its
distribution.

The next table gives the share of ${draws.toLocaleString('en')} samples that reject at 5%, with T = 100 and rolling windows of 15 to 85
observations. For Table 5(c), the second predictor matters after the break. The paper's text says that it matters before
the break, but its figures are not consistent with that.

${formatComparisonTable([
  createComparison('4(a), largest Clark–West', 0.049, nestedSize.sup, 0.015),
  createComparison('4(a), average Clark–West', 0.032, nestedSize.average, 0.012),
  createComparison('4(a), largest ENC-NEW', 0.052, nestedSize.encNewSup, 0.015),
  createComparison('4(a), average ENC-NEW', 0.035, nestedSize.encNewAverage, 0.012, {
    reason: runsHigh,
    maxGap: 0.027,
  }),
  createComparison('5(a), τ = 0, data mining', 0.2, nestedSize.mining, 0.03),
  createComparison('5(a), τ = 30, largest Clark–West', 0.52, nestedPower.sup, 0.04),
  createComparison('5(a), τ = 30, largest ENC-NEW', 0.87, nestedPower.encNewSup, 0.03),
  createComparison('5(a), τ = 30, average ENC-NEW', 0.35, nestedPower.encNewAverage, 0.04, {
    reason: runsHigh,
    maxGap: 0.065,
  }),
  createComparison('4(c), largest', 0.068, size.sup, 0.016),
  createComparison('5(c), τ = 60, largest', 0.47, power.sup, 0.04),
])}

The paper reports no simulations of its regression-based tests. For a forecast with white-noise errors and T = 500, the
largest and the average test of efficiency reject at 5% in ${(100 * rational.sup).toFixed(1)}% and ${(100 * rational.average).toFixed(1)}% of ${rationalDraws} samples, with a standard error of 1.3
points. The fixed-window columns of Table 5 are not checked. Nor is Table 6, whose series the paper does not identify.
`;
};
