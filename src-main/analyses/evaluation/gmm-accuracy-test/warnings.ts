import { warnIf } from '../../../contract/conditional-warnings.ts';
import type { Warning } from '../../../contract/result.ts';
import { formatCount } from '../../../presentation/text.ts';
import { formatPValueClause } from '../../significance.ts';
import { listRegressorUnitRootWarnings } from '../robust-samples.ts';
import { type GmmTestResults, getChosenEstimate, getSampleSizes, isOverlapPossible } from './estimates.ts';
import type { GmmDesign } from './inputs.ts';

export function listGmmWarnings(design: GmmDesign, results: GmmTestResults): Warning[] {
  const { testInputs, regressions, options } = design;
  const { chosen, estimates, fewestLags } = results;
  const { sampleSize, firstRows } = getSampleSizes(design);
  const check = getChosenEstimate(design, fewestLags);
  const isAsymptotic = !design.estimator.cosineCount;
  return [
    ...testInputs.warnings,
    ...design.set.warnings,
    ...warnIf(
      isOverlapPossible(results),
      'models-may-overlap',
      "Neither model's own regressors are shown to matter, so the tests of equal MSE may not be valid.",
    ),
    ...warnIf(
      testInputs.record?.window.scheme === 'rolling',
      'forecasts-rebuilt',
      "The test covers only expanding windows, so the forecasts were made again on one, and are not the competition's.",
    ),
    ...warnIf(
      chosen.orthogonality.pValue < 0.05,
      'orthogonality-rejected',
      `The forecasts are not orthogonal to their errors (${formatPValueClause(chosen.orthogonality.pValue)}), as after a break. The GMM test can then reject though the MSEs are equal: prefer the plain test.`,
    ),
    ...warnIf(
      isAsymptotic && (sampleSize < 100 || 3 * sampleSize > firstRows),
      'unreliable-size',
      `The asymptotic test keeps its size with at least 100 forecasts and a first window three times as long; here there are ${sampleSize} and ${firstRows}. Thirteen moments suffer most.`,
    ),
    ...warnIf(
      chosen.estimate * estimates.plain.estimate < 0,
      'signs-differ',
      'The GMM estimate favours the model that had the higher MSE over these dates.',
    ),
    ...warnIf(
      isAsymptotic && chosen.pValue < options.level && check.pValue >= options.level,
      'fragile-significance',
      `The rejection does not survive with ${formatCount(check.lags, 'lag')} (${formatPValueClause(check.pValue)}).`,
    ),
    ...listRegressorUnitRootWarnings(testInputs, regressions),
  ];
}
