import { warnIf } from '../../../contract/conditional-warnings.ts';
import type { Warning } from '../../../contract/result.ts';
import { fitWholeSample, countVarForecasts } from '../../../econometrics/evaluation/nested/system.ts';
import { computeLargestRoot } from '../../../econometrics/var/parameters.ts';
import { buildSampleSizeWarnings } from '../../../models/inference-option.ts';
import { formatCount } from '../../../presentation/text.ts';
import { catchAnalysisError } from '../../catch-analysis-error.ts';
import { buildDominantDateWarnings, persistenceLimit, listPersistenceWarnings } from '../warnings.ts';
import type { VarTestsResult } from './cells.ts';

export function listVarTestWarnings({ design, cells, tests }: VarTestsResult, outside: number): Warning[] {
  const { comparison } = design;
  const root =
    catchAnalysisError(() => computeLargestRoot(fitWholeSample(comparison.data, comparison.rival).coefficients)) ?? 0;
  const rootWarnings = warnIf(
    root > persistenceLimit,
    'near-unit-root',
    `The VAR's largest root is ${root.toFixed(3)}, and the tests assume stationary series. Consider differences or growth rates.`,
  );
  const longestHorizon = Math.max(...comparison.horizons);
  const bartlett = cells.filter(({ statistics }) => statistics.usedBartlett).length;
  return [
    ...design.warnings,
    ...(rootWarnings.length > 0 ? rootWarnings : listPersistenceWarnings(design.frame)),
    ...buildSampleSizeWarnings(countVarForecasts(comparison, longestHorizon), longestHorizon),
    ...cells
      .filter(({ horizon }) => horizon === comparison.horizons[0])
      .flatMap(({ target, horizon, errors }) => {
        const { frequency, periods, columns } = design.frame;
        const dates = { frequency, periods: periods.subarray(comparison.firstWindow - 1 + horizon) };
        return buildDominantDateWarnings(dates, errors, columns[target].name);
      }),
    ...warnIf(
      tests.length > 3,
      'many-tests',
      `${tests.length} pairs of series and horizon are tested, with no allowance for their number, so expect some to be significant by chance.`,
    ),
    ...warnIf(
      bartlett > 0,
      'bartlett-fallback',
      `In ${formatCount(bartlett, 'case')} equal weights gave a variance that was not positive, so Bartlett's were used.`,
    ),
    ...warnIf(
      outside > 0,
      'outturn-beyond-draws',
      `In ${formatCount(outside, 'forecast')} the outturn lay beyond every simulated path. The kernel score is unreliable there, and can dominate the score test.`,
    ),
  ];
}
