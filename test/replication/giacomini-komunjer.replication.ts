import {
  applyChiSquareTest,
  simulateQuantileDesign,
  simulateEncompassingRejectionRates,
  createDensityTest,
} from '../econometrics/risk/encompassing-designs.ts';
import { formatComparisonTable, type KnownMiss } from './harness.ts';

const samples = 500;
/** Table 1 at δ = 0.45. */
const published = [
  [1000, 0.078],
  [2500, 0.046],
  [5000, 0.05],
];

export default () => {
  const tests = {
    known: createDensityTest('true'),
    kernel: applyChiSquareTest,
    numerical: createDensityTest('numerical'),
  };
  const sizes = published.flatMap(([n, size]) => {
    const rates = simulateEncompassingRejectionRates(
      (random) => simulateQuantileDesign(n, random),
      { samples, seed: n },
      tests,
    );
    const buildComparison = (name: string, actual: number, knownMiss?: KnownMiss) => ({
      cell: `Table 1, n = ${n}, ${name}`,
      published: size,
      actual,
      tolerance: 0.045,
      knownMiss,
    });
    return [
      buildComparison('true density', rates.known),
      buildComparison('kernel', rates.kernel),
      buildComparison('eq. 17', rates.numerical, {
        reason: 'the numerical derivative gives far too small variances',
        maxGap: { 1000: 0.68, 2500: 0.62, 5000: 0.5 }[n]!,
      }),
    ];
  });
  const power = simulateEncompassingRejectionRates(
    (random) => simulateQuantileDesign(2500, random, { share: 0.5 }),
    { samples: 100, seed: 2, warp: true },
    { chiSquare: applyChiSquareTest },
  );
  return `## Giacomini and Komunjer: quantile encompassing

The table gives the rejection rates of the 5% chi-square test on the design in the paper's section 4. Size is measured
on ${samples} samples, and power on 100.

${formatComparisonTable([
  ...sizes,
  { cell: 'Power, ρ = 0.5, n = 2500 (at least 0.85)', published: 1, actual: power.chiSquare, tolerance: 0.15 },
  { cell: 'The same by bootstrap', published: 1, actual: power.bootstrap, tolerance: 0.15 },
])}`;
};
