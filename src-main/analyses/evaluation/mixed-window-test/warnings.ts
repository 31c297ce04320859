import { warnIf } from '../../../contract/conditional-warnings.ts';
import type { Warning } from '../../../contract/result.ts';
import { getModelStructure } from '../../../models/registry.ts';
import { correlation } from '../../../numerics/statistics.ts';
import { formatNumber } from '../../../presentation/numbers.ts';
import { formatList } from '../../../presentation/text.ts';
import type { RobustTestCandidate } from '../robust-inputs.ts';
import { listRegressorUnitRootWarnings } from '../robust-samples.ts';
import type { MixedWindowComparison } from './comparisons.ts';
import { usesStoredForecasts, type MixedWindowDesign } from './inputs.ts';

export function listMixedWindowWarnings(
  design: MixedWindowDesign,
  comparisons: readonly MixedWindowComparison[],
): Warning[] {
  const { testInputs, options, set, problem, benchmarks, hypothesis } = design;
  const [count, { errors }] = [set.actual.length, set.forecasts[0]];
  const named = testInputs.candidates.slice(options.benchmarks);
  const unknown = named.filter(
    ({ stored, model }) =>
      stored &&
      (!testInputs.record ||
        model === undefined ||
        getModelStructure(testInputs.record.models[model].options).isExternal),
  );
  const rebuilt = named.filter((each) => each.model !== undefined && !usesStoredForecasts(testInputs, options, each));
  const duplicates = comparisons.slice(1).flatMap(({ label, differences, benchmark }, i) => {
    const before = comparisons[i];
    const same = benchmark === before.benchmark && correlation(differences, before.differences) > 1 - 1e-12;
    return same ? [`"${before.label}" with "${label}"`] : [];
  });
  const autocorrelation = correlation(errors.subarray(1), errors.subarray(0, -1));
  const formatLabels = (candidates: readonly RobustTestCandidate[]): string =>
    formatList(
      candidates.map(({ label }) => label),
      6,
    );
  return [
    ...testInputs.warnings,
    ...set.warnings,
    ...warnIf(
      unknown.length > 0,
      'making-unknown',
      `The test holds only if any model behind ${formatLabels(unknown)} was estimated on a window that does not grow.`,
    ),
    ...warnIf(
      rebuilt.length > 0,
      'forecasts-rebuilt',
      `The forecasts of ${formatLabels(rebuilt)} were made again on a window of fixed length, so they are not the competition's.`,
    ),
    ...warnIf(
      !problem.cosineCount && count < problem.firstRows,
      'few-forecasts',
      `The theory has many more forecasts than observations in a window; here there are ${count} and ${problem.firstRows}.`,
    ),
    ...warnIf(
      duplicates.length > 0,
      'repeated-alternative',
      `Some alternatives are perfectly correlated, and count as one: ${formatList(duplicates, 4)}.`,
    ),
    ...warnIf(
      !problem.cosineCount &&
        hypothesis === 'unpredictable' &&
        problem.horizon === 1 &&
        Math.abs(autocorrelation) * Math.sqrt(count) > 1.96,
      'autocorrelated-errors',
      `The benchmark's errors have an autocorrelation of ${formatNumber(autocorrelation, 'fixed', 2)}, so they are not unpredictable. To learn which alternatives help, use the hypothesis "uncorrelated".`,
    ),
    ...listRegressorUnitRootWarnings(testInputs, benchmarks),
  ];
}
