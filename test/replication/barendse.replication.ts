import { readFileSync } from 'node:fs';
import { buildDesign } from '../../src-main/econometrics/quantile/design.ts';
import { fitInterquantile } from '../../src-main/econometrics/quantile/interquantile.ts';
import { readDataset } from '../../src-main/formats/read-dataset.ts';
import { findColumn } from '../../src-main/series/frame.ts';
import { measureBandPerformance, type BandDesign } from '../econometrics/quantile/simulate.ts';
import { hasShared, getSharedPath } from '../support/shared.ts';
import { formatComparisonTable, type Comparison, type KnownMiss } from './harness.ts';

const runs = 2000;

const buildComparison = (
  name: string,
  published: number,
  actual: number,
  tolerance: number,
  knownMiss?: KnownMiss,
): Comparison => ({
  cell: name,
  published,
  actual,
  tolerance,
  knownMiss,
});
const simulate = (rows: number, lower: number, upper: number, more: Partial<BandDesign> = {}) =>
  measureBandPerformance({ rows, band: { lower, upper }, ...more }, runs);

/** The as-treated column of Wei, Tan and He's table 4, which is this estimator. */
async function compareTrainingEffects(): Promise<Comparison[]> {
  const { frame } = await readDataset({
    name: 'jtpa.dta',
    bytes: readFileSync(getSharedPath('data/public/micro/jtpa.dta')),
  });
  const sex = findColumn(frame, 'sex').values;
  const men = {
    name: 'men',
    values: findColumn(frame, 'earnings').values.map((value, i) => (sex[i] === 1 ? value : NaN)),
  };
  const predictors =
    'training hsorged black hispanic married wkless13 age2225 age2629 age3035 age3644 age4554 class_tr ojt_jsa f2sms'.split(
      ' ',
    );
  const design = buildDesign({ ...frame, columns: [...frame.columns, men] }, { response: 'men', predictors });
  const levels = [0.25, 0.5];
  const { quantiles, bands } = fitInterquantile(design, { bands: levels.map((upper) => ({ lower: 0, upper })) });
  return levels.flatMap((level, i) => [
    buildComparison(`JTPA, men, quantile ${level}`, [2510, 4420][i], quantiles[i].coefficients[1], 2),
    buildComparison(`JTPA, men, shortfall ${level}`, [1502, 2984][i], bands[i].coefficients[1], 2),
  ]);
}

export default async () => {
  const [short, long] = [simulate(100, 0, 0.05), simulate(250, 0, 0.05)];
  const firstStage = { reason: 'cause not found; the paper does not name its optimiser', maxGap: 11.5 };
  const paperDensity = { quantile: true, densityConstant: 0.05 };
  const cells = [
    buildComparison('Table 1, T = 100, lowest 5%, bias of intercept', 0.08, short[0].bias, 0.03),
    buildComparison('Table 1, T = 100, lowest 5%, s.d. of intercept', 0.26, short[0].sd, 0.02),
    buildComparison('Table 1, T = 100, lowest 5%, s.d. of slope', 0.29, short[1].sd, 0.025),
    buildComparison('Table 1, T = 100, 10% to 90%, s.d. of intercept', 0.11, simulate(100, 0.1, 0.9)[0].sd, 0.012),
    buildComparison('Table 2, T = 250, lowest 5%, coverage of intercept', 87, long[0].coverage, 3),
    buildComparison('Table 2, T = 250, lowest 5%, coverage of slope', 82, long[1].coverage, 3.5),
    buildComparison(
      'Table 2, T = 250, 10% to 20%, coverage of intercept',
      94,
      simulate(250, 0.1, 0.2)[0].coverage,
      2.5,
    ),
    buildComparison('Table 2, T = 250, lowest 1%, coverage of intercept', 57, simulate(250, 0, 0.01)[0].coverage, 3.5),
    buildComparison(
      'The same, with our GMM stage',
      57,
      simulate(250, 0, 0.01, { firstStage: 'gmm' })[0].coverage,
      3.5,
      firstStage,
    ),
    buildComparison(
      'Table 4, T = 250, 5% quantile, coverage of intercept',
      89,
      simulate(250, 0, 0.05, paperDensity)[0].coverage,
      3,
      { reason: 'eq. 17 rests on a few points, and we leave out those on the fit', maxGap: 8 },
    ),
    buildComparison('Table 4, T = 1,000, the same', 96, simulate(1000, 0, 0.05, paperDensity)[0].coverage, 2.5),
  ];
  return `## Barendse: interquantile expectation regression

The design is the paper's model 21 with normal errors, on ${runs.toLocaleString('en')} samples, where the paper has 10,000. Coverage is that of
95% intervals, in per cent. The quantiles are estimated by exact quantile regression, unless the cell says otherwise. A
sample with no observation below the fitted quantile is refused and counts as not covered, which lowers the coverage for
the lowest 1%.

The cells of Table 1 for the lowest 1% at T = 50 cannot be reproduced, because Hindcast refuses a tail in which less
than one observation is expected. The data of the paper's application, from the Oxford-Man library, were not available.

${formatComparisonTable(cells)}

${hasShared ? `The next table compares the as-treated effect of training on earnings, in dollars, with table 4 of Wei, Tan and He.\n\n${formatComparisonTable(await compareTrainingEffects(), 1)}` : ''}`;
};
