import {
  simulateCalhounRejections,
  runEquityPremium,
  tableTwo,
} from '../econometrics/evaluation/robust/calhoun-designs.ts';
import {
  simulateMixedWindowSize,
  simulateOutOfSampleBootstrapSize,
} from '../econometrics/evaluation/robust/size-designs.ts';
import { hasShared } from '../support/shared.ts';
import { formatComparisonTable, formatMarkdownRows } from './harness.ts';

const draws = 2000;

function replicateTableOne() {
  const [size, stable, breaks] = (['size', 'stable', 'breaks'] as const).map((design) =>
    simulateCalhounRejections({ design, firstRows: 120, forecasts: 360 }, draws),
  );
  const printed = simulateCalhounRejections({ design: 'stable', firstRows: 120, forecasts: 360, lagged: 'z' }, draws);
  const cells = [
    ['Size, Clark–West rolling', 7.5, size.rolling, 2.5],
    ['Size, Clark–West recursive', 6.2, size.recursive, 2.3],
    ['Size, mixed window', 7.6, size.mixed, 2.5],
    ['Stable, Clark–West recursive', 59.8, stable.recursive, 4.7],
    ['Stable, mixed window', 50.9, stable.mixed, 4.7],
    ['Break, Clark–West rolling', 35.5, breaks.rolling, 4.5],
    ['Break, mixed window', 96.4, breaks.mixed, 2.2],
  ] as const;
  const asPrinted = {
    cell: 'Stable, mixed window, design as printed',
    published: 50.9,
    actual: printed.mixed,
    tolerance: 4.7,
    knownMiss: { reason: 'see above', maxGap: 41 },
  };
  return formatComparisonTable(
    [...cells.map(([cell, published, actual, tolerance]) => ({ cell, published, actual, tolerance })), asPrinted],
    1,
  );
}

export default async () => {
  if (!hasShared) return undefined;
  const { values } = await runEquityPremium();
  const statistics = values.tests.map(({ model, statistic }) => ({
    cell: model,
    published: tableTwo[model],
    actual: statistic,
    tolerance: 0.006,
  }));
  const critical = {
    cell: 'StepM critical value at 10%',
    published: 2.89,
    actual: values.criticalValues[0],
    tolerance: 0.15,
    knownMiss: { reason: 'see below', maxGap: 0.38 },
  };
  const sizes = [
    ['StepM, three alternatives, AR(1) benchmark, one step, independent rows', simulateMixedWindowSize(1, 300)],
    ['The same four steps ahead, Newey–West variance and circular blocks', simulateMixedWindowSize(4, 300)],
    ['Out-of-sample bootstrap of equal MSE, two non-nested regressions', simulateOutOfSampleBootstrapSize(300)],
  ] as const;
  return `## Calhoun (2013): the mixed-window test

The paper's Table 2 uses Goyal and Welch's annual data up to 2009. It tests a recursive mean against 30 forecasts of the
equity premium, each from a window of 10 years. "Floored" corresponds to the paper's "CT".

${formatComparisonTable([...statistics, critical])}

StepM rejects for ${values.rejected.length} of the 30 forecasts, and the paper rejects for none. The paper's critical value came from 599 draws,
and has a standard error of about 0.07. Hindcast's follows Theorem 2, with 1,999 draws, and should lie between 2.95 and
3.25. The published figure does not follow from that theorem.

The paper's Table 1 gives the percentage of ${draws.toLocaleString('en')} samples that reject at 10%, with R = 120 and P = 360. Its text puts
the coefficient of 0.35 on the lagged predictor, but its figures for power are reproduced only if that coefficient is on
the lagged target. It is on the lagged target in all the rows here except the last.

${replicateTableOne()}

The paper reports no simulations of its bootstraps. The next table gives their size at 10% in other designs, from 300
samples of 200 observations with 99 draws each. The rates have standard errors of up to 1.7 points. In samples of this
length, the paper's StepM rejects far less often than its nominal level.

${formatMarkdownRows(
  ['Test', 'Rejected'],
  sizes.map(([label, share]) => [label, `${(100 * share).toFixed(1)}%`]),
)}
`;
};
