import { estimatePanelFactors } from '../../src-main/econometrics/evaluation/panel/panel-diagnostics.ts';
import {
  estimateIndependentCovariance,
  estimatePanelFactorCovariance,
  estimatePartialSampleCovariance,
  estimateSpatialCovariance,
  estimateUnrestrictedCovariance,
  runPanelGroupTest,
  type Groups,
} from '../../src-main/econometrics/evaluation/panel/panel-tests.ts';
import type { Matrix } from '../../src-main/numerics/linear-algebra/matrix.ts';
import { buildUnitGrid, simulatePanelMean, type Design } from './akgun-designs.ts';
import { formatComparisonTable } from './harness.ts';

const draws = 5000;
type Covariance = (deviations: Matrix, groups: Groups, lags: number) => Matrix;

function simulateRejectionRate(design: Design, groups: 'all' | 'halves', covariance: Covariance) {
  const units = buildUnitGrid(design.units)[groups];
  return simulatePanelMean(
    design,
    draws,
    (panel) =>
      100 * Number((runPanelGroupTest(panel, units, covariance(panel.deviations, units, 0))?.pValue ?? 1) < 0.05),
  );
}

export default () => {
  const [one, two] = ([1, 2] as const).map((process) => ({ process, units: 10, dates: 10 }));
  const { distances, bandwidth } = buildUnitGrid(10);
  const createSpatialCovariance: Covariance = (...given) => estimateSpatialCovariance(...given, distances, bandwidth);
  const createTwoFactorCovariance: Covariance = (...given) =>
    estimatePanelFactorCovariance(...given, estimatePanelFactors(given[0], 2).common);
  const cells = [
    ['Table 2, DGP2, n = 10, T = 10: S1', 48, simulateRejectionRate(two, 'all', estimateIndependentCovariance), 4],
    ['Table 3, DGP1, 10, 10: S2', 9.9, simulateRejectionRate(one, 'all', createSpatialCovariance), 2.4],
    [
      'Table 3, DGP1, 10, 10: partial-sample C2',
      23.5,
      simulateRejectionRate(one, 'halves', estimatePartialSampleCovariance),
      3.4,
    ],
    ['Table 3, DGP1, 10, 10: C3', 13.8, simulateRejectionRate(one, 'halves', estimateUnrestrictedCovariance), 2.8],
    ['Table 4, DGP2, 10, 10: S2', 30.7, simulateRejectionRate(two, 'all', createSpatialCovariance), 3.7],
    [
      'Table 4, DGP2, 10, 50: C3 with two factors',
      9.1,
      simulateRejectionRate({ ...two, dates: 50 }, 'halves', createTwoFactorCovariance),
      2.3,
    ],
    [
      'Table 7, DGP1, 20, 30: power of S3',
      48.9,
      simulateRejectionRate({ process: 1, units: 20, dates: 30, power: true }, 'all', estimateUnrestrictedCovariance),
      4.5,
    ],
    [
      'Table 9, DGP1, 20, 20: mean number of factors',
      3.88,
      simulatePanelMean(
        { process: 1, units: 20, dates: 20 },
        draws,
        ({ deviations }) => estimatePanelFactors(deviations).count,
      ),
      0.2,
    ],
  ] as const;
  const power = {
    cell: 'Table 8, DGP2, 10, 10: power of C3',
    published: 81.3,
    actual: simulateRejectionRate({ ...two, power: true }, 'halves', estimateUnrestrictedCovariance),
    tolerance: 3.1,
    knownMiss: { reason: 'an independent NumPy program gets 72', maxGap: 10 },
  };
  return `## Equal accuracy in panels: Akgun, Pirotte, Urga and Yang (2023)

The table gives the percentage of samples that reject at 5%, from ${draws} draws, against the paper's 2,000. Two changes are
needed to reproduce the paper's tables. The bandwidth and the partial sample must use ⌊·⌋ + 1, where the paper prints
⌈·⌉ + 1. The criterion for the number of factors must also include a logarithm.

${formatComparisonTable([...cells.map(([cell, published, actual, tolerance]) => ({ cell, published, actual, tolerance })), power], 2)}

The applications are not reproduced, because the OECD's forecasts were not available and the paper does not state the
vintage of its inflation outturns.`;
};
