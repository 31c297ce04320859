import { Random } from '../../src-main/numerics/random/random.ts';
import { mean, range } from '../../src-main/numerics/statistics.ts';
import { measureAdditiveFit } from '../econometrics/quantile/structured/additive-simulation.ts';
import { formatComparisonTable } from './harness.ts';

const draws = 100;

export default () => {
  const runs = range(1, draws).map((draw) =>
    measureAdditiveFit({ n: 900, p: 1000, tau: 0.1 }, new Random(1, `${draw}`)),
  );
  type Run = (typeof runs)[number];
  const buildComparison = (
    name: string,
    fit: keyof Run,
    measure: keyof Run['scad'],
    published: number,
    tolerance: number,
  ) => ({
    cell: name,
    published,
    actual: mean(runs.map((run) => run[fit][measure])),
    tolerance,
  });
  const cells = [
    buildComparison('Quantile, estimation error', 'quantile', 'estimation', 0.0733, 0.005),
    buildComparison('Quantile, true positives', 'quantile', 'truePositives', 3, 0.05),
    buildComparison('Quantile, false positives', 'quantile', 'falsePositives', 0, 0.1),
    buildComparison('Shortfall by Lasso, estimation error', 'lasso', 'estimation', 0.153, 0.022),
    buildComparison('Shortfall by Lasso, false positives', 'lasso', 'falsePositives', 2.54, 1.2),
    buildComparison('Shortfall by SCAD, estimation error', 'scad', 'estimation', 0.112, 0.015),
    buildComparison('Shortfall by SCAD, false positives', 'scad', 'falsePositives', 0.65, 0.6),
    buildComparison('Quantile on the true predictors, estimation error', 'benchmark', 'estimation', 0.0733, 0.005),
  ];
  return `## Additive expected-shortfall regression (Honda and Peng 2025)

The design is Case 1 of the paper's Table 1, with τ = 0.1, 900 rows and 1,000 predictors, of which three matter. The
figures are means of ${draws} draws. Hindcast does not multiply the simulated penalty for the quantile by √m, although the
paper's equation 7 does. The comparison does not cover the row for 450 observations and τ = 0.2, or the paper's
benchmark for the shortfall, which is a different estimator.

${formatComparisonTable(cells, 4)}
`;
};
