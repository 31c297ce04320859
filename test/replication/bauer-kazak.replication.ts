import { simulateMeanSetSize, simulateTwoMethodRates } from './bauer-kazak-designs.ts';
import { formatComparisonTable } from './harness.ts';

export default () => {
  const [one, two, three, four] = [
    [0.5, -0.3, 0],
    [0.5, -0.4, 0.1],
    [0.2, -0.3, 0],
    [0.2, -0.4, 0.25],
  ].map(([probability, delta, v]) => simulateTwoMethodRates(probability, delta, v, 10_000));
  const cells = [
    ['Table 1, Δ = −0.3, v = 0: t test in regime 1', 0.657, one.first, 0.021],
    ['Table 1, Δ = −0.3, v = 0: t test in regime 2', 0.05, one.second, 0.01],
    ['Table 1, Δ = −0.3, v = 0: Wald test', 0.55, one.wald, 0.022],
    ['Table 2, Δ = −0.4, v = 0.1: Wald test', 0.812, two.wald, 0.017],
    ['Table 2, Δ = −0.4, v = 0.1: Wald test, and the wrong sign in regime 2', 0.304, two.waldAndWrongSign, 0.02],
    ['Table 3, Δ = −0.3, v = 0: t test in regime 1', 0.329, three.first, 0.02],
    ['Table 3, Δ = −0.3, v = 0: Wald test', 0.238, three.wald, 0.019],
    ['Table 4, Δ = −0.4, v = 0.25: t test in regime 2', 0.168, four.second, 0.016],
  ] as const;
  const sizes = [
    [150, 0.3, 8.28],
    [500, 0.1, 9.53],
    [500, 0.3, 4.75],
    [1000, 0.5, 1.83],
  ].map(([count, mu, published]) => ({
    cell: `n = ${count}, μ = ${mu}`,
    published,
    actual: simulateMeanSetSize(count, mu, 500),
    tolerance: 0.25,
  }));
  return `## Confidence sets by regime: Bauer and Kazak (2025)

The first table gives rejection rates at 5% for two methods, with 500 periods and 10,000 draws. The paper's tables do
not follow from the design that it describes. They require a loss difference with variance 4, which is used here.

${formatComparisonTable(cells.map(([cell, published, actual, tolerance]) => ({ cell, published, actual, tolerance })))}

The next table gives the mean size of the first regime's 95% set among ten methods, from 500 samples with 300 bootstrap
draws each. The paper gives only a chart, so the "published" values here are those of an independent NumPy program.

${formatComparisonTable(sizes, 2)}

The application to 30 stocks is not reproduced, because the paper leaves too many of its details unstated.`;
};
