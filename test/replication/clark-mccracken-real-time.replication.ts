import { simulateRealTimeRejections, variances } from '../econometrics/evaluation/nested/real-time-designs.ts';
import { hasShared } from '../support/shared.ts';
import { compareInflationForecasts } from './clark-mccracken/inflation.ts';
import { formatComparisonTable } from './harness.ts';

const replications = 10_000;

export default async () => {
  if (!hasShared) return undefined;
  const inflation = await compareInflationForecasts();
  const [short, long] = [80, 160].map((P) =>
    simulateRealTimeRejections({ nested: false, variances: variances.dgp1, P }, replications),
  );
  const power = simulateRealTimeRejections({ nested: false, variances: variances.dgp2, beta: 0.6 }, replications);
  const nested = simulateRealTimeRejections({ nested: true, variances: variances.nested }, replications);
  const cells = [
    ['Table 1, size, DGP 1, P = 80: MSE-t(S_dd)', 0.11, short.conventional, 0.02],
    ['Table 1, size, DGP 1, P = 80: MSE-t(Ω)', 0.04, short.corrected, 0.015],
    ['Table 1, size, DGP 1, P = 160: MSE-t(Ω)', 0.04, long.corrected, 0.015],
    ['Table 2, power, DGP 2, P = 80: MSE-t(Ω)', 0.55, power.corrected, 0.03],
    ['Table 3, nested size, DGP 1, P = 80: MSE-F, limit without revisions', 0.18, nested.mseF, 0.025],
    ['Table 3, nested size, DGP 1, P = 80: MSE-t(S_dd), normal', 0.17, nested.conventional, 0.025],
    ['Table 3, nested size, DGP 1, P = 80: MSE-t(Ω), normal', 0.09, nested.corrected, 0.02],
  ] as const;
  return `## Equal accuracy with revised data

The first table compares rejection rates at 5% with those of Clark and McCracken (2007). The forecasts are one step
ahead, with R = 80 and noisy first releases. There are ${replications.toLocaleString('en')} replications, as in the paper. Each tolerance allows for
the error in both simulations and for the paper's rounding.

${formatComparisonTable(cells.map(([cell, published, actual, tolerance]) => ({ cell, published, actual, tolerance })))}

The paper's Tables 5 and 6 forecast the change in US GDP inflation for 1970 to 2003, and score it against first
releases. Here \`real-time-accuracy\` runs on the Philadelphia Fed's \`ROUTPUTQvQd.xlsx\` and \`PQvQd.xlsx\`, which are not
bundled. The output gap is \`100 * hpcycle(log(ROUTPUT))\`, computed within each vintage. The tolerance is 3% for a mean
squared error and 15% for a standard error. The vintage 1996Q1 lacks 1995Q4, so that origin and that outturn are left
out.

${formatComparisonTable(inflation)}
`;
};
