import type { Frame } from '../../src-main/contract/data.ts';
import { formatCount } from '../../src-main/presentation/text.ts';
import { hasShared } from '../support/shared.ts';
import { checkForecasts, compareEstimates } from './galvao/bounds.ts';
import { loadRealVintages } from './galvao/data.ts';
import { draws, estimateFullSample, runRealTimeExercise } from './galvao/exercise.ts';
import {
  formatAccuracyTable,
  formatBackcastTable,
  formatCalibrationTable,
  formatEstimatesTable,
  computeGapWidth,
  formatRevisionsTable,
  type Runs,
} from './galvao/tables.ts';

export const buildGalvaoSection = (
  data: Frame,
  estimates: Awaited<ReturnType<typeof estimateFullSample>>,
  runs: Runs,
) => `## Release-based DSGE estimation

This repeats the exercise of Galvão (2017) on real vintages. Her figures are in round brackets. Output, prices,
consumption and investment come from the Philadelphia Fed's workbooks, and are converted to values per head with the
latest population figures. The model is \`example:smets-wouters\`, whose likelihood is evaluated from 1984Q1, after a
presample of four quarters.

Four series differ from hers. Consumption is the Philadelphia Fed's series instead of ALFRED's. Investment is real fixed
investment, instead of nominal investment divided by the GDP deflator. The wage is productivity times unit labour costs.
Hours are the payroll index, which varies nearly twice as much as Smets and Wouters's measure.

### Revisions to the first release, 1984Q1 to 2008Q3 (Table 2A)

${formatRevisionsTable(data)}

### Full-sample estimates (Table 4)

The table gives posterior means and 90% intervals from two chains. Each chain has ${formatCount(draws.metropolis, 'Metropolis draw')} or ${formatCount(draws.gibbs, 'Gibbs sweep')}, after a burn-in a quarter as long. Under the paper's step, each sweep makes three proposals. She keeps 70,000
and 30,000 draws. Hindcast's Metropolis sampler uses the loose priors of her Gibbs sampler. Of the seven shocks, the
table shows investment and productivity.

${formatEstimatesTable(estimates)}

The estimates of the biases, the persistence and the noise in inflation reproduce. **The noise in output at q = 8 does
not.** Hindcast's estimate is smaller, because the productivity shock explains part of that revision under all its
samplers. In the paper, that shock does so under Metropolis but not under Gibbs, so her two samplers disagree where
Hindcast's agree. Using her Metropolis step does not account for the difference.

### Backcasts at 38 origins (Table 5)

The origins are the vintages 1999Q1 to 2008Q2, with expanding windows. At each origin, one chain starts from the prior
means. It has ${formatCount(draws.origin, 'sweep')}, or ${formatCount(draws.conventional, 'draw')} for the conventional approach, after a burn-in a quarter as long. The forecasts
are mixtures over 200 draws, or 100 for the conventional approach. These chains are far shorter than her 30,000 draws,
and have not converged for every parameter. Coverage is in per cent. With 38 origins, its standard error is 7 points at
70% and 5 at 90%.

${formatBackcastTable(data, runs)}

Her backcast intervals are too narrow, especially at q = 2, whereas Hindcast's have about their nominal coverage or
more. The last two columns are not in the paper. They give the 90% coverage at q = 8 for the six quarters before the
last. In the first of them, each quarter is backcast from all its releases, as she does. In the second, it is backcast
from its newest release alone, which is Hindcast's default because it has the better coverage.

### Calibration of the forecasts (Table 6)

${formatCalibrationTable(data, runs)}

Her conventional intervals for release 8 of consumption and investment are too narrow, and the release-based approach
corrects that. Hindcast's conventional intervals are not too narrow in the first place.

### Release-based against conventional forecasts (Table 7)

A ratio below one, or a negative t statistic, favours the release-based approach. Both approaches are scored against
release q. Hindcast's t statistics have Harvey's correction and h − 1 Bartlett lags. Its log scores are exact for the
mixture, whereas hers are smoothed.

${formatAccuracyTable(data, runs)}

At q = 2, the finding is the same as hers: the release-based forecasts of the revised series are no better, and are
sometimes worse. **Her gains for consumption and investment at q = 8 do not reproduce.** Those are two of the series
whose data differ from hers.

The real-time output gap's 90% band is on average ${computeGapWidth(runs.conventional)} points wide under the conventional approach and
${computeGapWidth(runs[8])} with q = 8, against her 2.2 and 2.4, which does not reproduce either.

### Bounds

${compareEstimates(estimates)}

${checkForecasts(data, runs)}
`;

export default async () => {
  if (!hasShared) return undefined;
  const data = await loadRealVintages();
  const runs = {
    conventional: runRealTimeExercise(data),
    2: runRealTimeExercise(data, 2),
    8: runRealTimeExercise(data, 8),
  };
  return buildGalvaoSection(data, await estimateFullSample(data), runs);
};
