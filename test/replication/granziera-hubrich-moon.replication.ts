import {
  simulateBootstrapRejections,
  simulateNormalRejections,
  simulateSizeAdjustedPower,
} from '../econometrics/evaluation/nested/several-designs.ts';
import { formatComparisonTable } from './harness.ts';

const [replications, bootstrapped, draws] = [10_000, 1000, 499];

export default () => {
  const [oneStep, fourSteps] = ([1, 4] as const).map((horizon) => simulateNormalRejections({ horizon }, replications));
  const bootstrap = simulateBootstrapRejections({}, bootstrapped, draws);
  const power = simulateSizeAdjustedPower({ gamma: [0.05, 0.05, 0.25] }, replications);
  const cells = [
    ['Table 2, size, τ = 1: χ²', 0.15, oneStep.chiSquare, 0.022],
    ['Table 2, size, τ = 1: LRT_I', 0.136, oneStep.lrtI, 0.022],
    ['Table 2, size, τ = 1: LRT_D', 0.101, oneStep.lrtD, 0.02],
    ['Table 2, size, τ = 4: χ²', 0.398, fourSteps.chiSquare, 0.03],
    ['Table 2, size, τ = 4: LRT_D', 0.276, fourSteps.lrtD, 0.03],
    ['Table 1, bootstrap size, τ = 1: χ²', 0.112, bootstrap.chiSquare, 0.035],
    ['Table 5, size-adjusted power, τ = 1: LRT_I', 0.556, power.lrtI, 0.045],
    ['Table 5, size-adjusted power, τ = 1: LRT_D', 0.667, power.lrtD, 0.045],
    [
      'Table 5, size-adjusted power, τ = 1: max-t',
      0.63,
      power.maxT,
      0.045,
      { reason: 'max-t as the paper defines it has more power than it reports', maxGap: 0.14 },
    ],
  ] as const;
  return `## One benchmark against several nesting models

The table compares rejection rates at 10% with those of Granziera, Hubrich and Moon (2011), for their DGP1 with T = 80
and P = 40. The normal p-values come from the exact mixture of χ² distributions, and have ${replications.toLocaleString('en')} replications, as in the
paper. The bootstrap has the paper's ${bootstrapped.toLocaleString('en')} replications, with ${draws} draws in each. The paper's formula for the variance
has equal weights, but its tables are reproduced with Bartlett weights.

${formatComparisonTable(cells.map(([cell, published, actual, tolerance, knownMiss]) => ({ cell, published, actual, tolerance, knownMiss })))}
`;
};
