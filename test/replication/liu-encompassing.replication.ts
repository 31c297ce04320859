import {
  evaluateCombination,
  computeWeightWaldTest,
  type Combination,
} from '../../src-main/econometrics/risk/encompassing/combination.ts';
import { computeHitIndicators } from '../../src-main/econometrics/risk/encompassing/moments.ts';
import { solveScaledLeastSquares } from '../../src-main/econometrics/risk/encompassing/problem.ts';
import { scaleMatrix } from '../../src-main/numerics/linear-algebra/matrix.ts';
import { Random } from '../../src-main/numerics/random/random.ts';
import {
  applyCalibrationTest,
  applyChiSquareTest,
  simulateEncompassingRejectionRates,
  simulateShortfallDesign,
  createDensityTest,
  type Simulated,
  type PValueTest,
} from '../econometrics/risk/encompassing-designs.ts';
import { formatComparisonTable, formatMarkdownRows } from './harness.ts';

const samples = 500;
/** n, and the sizes of section 5.1 with normal and with t errors. */
const published = [
  [1000, 0.071, 0.084],
  [2500, 0.065, 0.072],
  [5000, 0.057, 0.057],
];
const maxGapBySampleSize: Record<number, number> = { 1000: 0.42, 2500: 0.16, 5000: 0.11 };

const applyTrueDensity = (problem: Simulated): Simulated => ({
  ...problem,
  settings: { ...problem.settings, density: problem.trueDensity },
});

/** What a search that never left the true θ would give. */
function evaluateAtTrueQuantile(problem: Simulated): Combination {
  const residuals = problem.outcomes.map((y, t) => y - problem.quantile.forecasts[0][t]);
  const shortfallWeights = solveScaledLeastSquares(
    problem.shortfall!.x,
    problem.outcomes,
    computeHitIndicators(residuals),
  );
  return evaluateCombination(applyTrueDensity(problem), {
    quantileWeights: Float64Array.of(0, 1, 0),
    residuals,
    shortfallWeights,
  });
}

export default () => {
  const long = 200_000;
  const { covariance } = evaluateAtTrueQuantile(simulateShortfallDesign(long, new Random(1)));
  const createComponentTest =
    (measure: string): PValueTest =>
    (problem, fit) =>
      computeWeightWaldTest(problem, evaluateCombination(applyTrueDensity(problem), fit), { [measure]: 0 }).pValue;
  const readings = {
    'Automatic smoother, the default': applyChiSquareTest,
    Kernel: createDensityTest('kernel'),
    'True density': createDensityTest('true'),
    'True density, weights of VaR only': createComponentTest('valueAtRisk'),
    'True density, weights of ES only': createComponentTest('shortfall'),
    'Covariance known, from 200,000 days': (problem, fit, random) =>
      applyChiSquareTest(
        problem,
        { ...fit, covariance: scaleMatrix(covariance, long / problem.outcomes.length) },
        random,
      ),
    'True density, θ held at its true value': (problem, _, random) =>
      applyChiSquareTest(problem, evaluateAtTrueQuantile(problem), random),
    calibration: applyCalibrationTest,
  } satisfies Record<string, PValueTest>;
  const normal = published.map(([n]) =>
    simulateEncompassingRejectionRates((random) => simulateShortfallDesign(n, random), { samples, seed: n }, readings),
  );
  const sizes = published.flatMap(([n, size, heavy], i) => {
    const t = simulateEncompassingRejectionRates(
      (random) => simulateShortfallDesign(n, random, { errors: 't' }),
      { samples: 200, seed: n },
      { known: createDensityTest('true') },
    );
    const knownMiss = { reason: 'the test rejects far too often', maxGap: maxGapBySampleSize[n] };
    return [
      {
        cell: `Normal errors, n = ${n}`,
        published: size,
        actual: normal[i]['True density'],
        tolerance: 0.035,
        knownMiss,
      },
      { cell: `t errors, n = ${n}`, published: heavy, actual: t.known, tolerance: 0.055, knownMiss },
      { cell: `Calibration test, n = ${n} (nominal)`, published: 0.05, actual: normal[i].calibration, tolerance: 0.03 },
    ];
  });
  const causes = (Object.keys(readings) as (keyof typeof readings)[])
    .slice(0, -1)
    .map((name) => [name, ...normal.map((rates) => rates[name].toFixed(3))]);
  const powers = [0.25, 0.5, 1].map((share) => {
    const [gmm, comparator] = (['gmm', 'joint-loss'] as const).map((estimator) =>
      simulateEncompassingRejectionRates(
        (random) => simulateShortfallDesign(2500, random, { share, estimator }),
        { samples: 100, seed: 1, warp: true },
        { chiSquare: applyChiSquareTest, calibration: applyCalibrationTest },
      ),
    );
    return [
      share,
      ...[gmm.chiSquare, gmm.bootstrap, comparator.chiSquare, comparator.bootstrap, gmm.calibration].map((rate) =>
        rate.toFixed(2),
      ),
    ];
  });
  return `## Liu: expected-shortfall encompassing

The first table gives the rejection rates of the 5% chi-square test on the design in the paper's section 5.1. It uses
the true density, and the corrected Jacobian of eq. 4.10. There are ${samples} samples (200 with t errors), against the paper's
5,000. **The published sizes do not reproduce.** The calibration test is not in the paper.

${formatComparisonTable(sizes)}

To locate the cause of the excess rejections, the next table varies the test on the same normal samples.

${formatMarkdownRows(['Reading', ...published.map(([n]) => `n = ${n}`)], causes)}

Most of the excess comes from the weights of the shortfall, whose covariance is estimated from only the 25 to 125
exceedances. Using the true covariance removes much more of it than using the true density. The paper does not name its
optimiser. An optimiser that stayed at the true θ on this step function would come closer to the published sizes, and
would explain why they barely depend on the bandwidth. That explanation is only a conjecture.

The last table gives the power at n = 2500, from 100 samples, when the rival has the weight δ in the outcome. The paper
reports power only in charts. The comparator is the estimator that minimises the joint loss. The bootstrap's rates are
measured by warp-speed Monte Carlo.

${formatMarkdownRows(['δ', 'GMM, chi-square', 'GMM, bootstrap', 'Comparator, chi-square', 'Comparator, bootstrap', 'Calibration'], powers)}`;
};
