/** The t and Wald tests that are shown beside the confidence sets. */
import { createConditionalAbilityTest } from '../../../econometrics/evaluation/confidence-set/conditional-ability.ts';
import { selectLossRows } from '../../../econometrics/evaluation/confidence-set/confidence-set.ts';
import {
  createCosineEstimator,
  supportsRestrictions,
  testZeroMean,
} from '../../../econometrics/evaluation/inference.ts';
import { describeEstimator } from '../../../models/inference-option.ts';
import type { AnalysisOutput } from '../../definition.ts';
import { formatPValueClause } from '../../significance.ts';
import { buildRegionChart } from './charts.ts';
import type { ConfidenceSetInputs, RegimeSet } from './regime-sets.ts';
import { buildRegimeTTestsTable, buildTwoStepRuleTable } from './tables.ts';

export type PartialSetResult = Pick<AnalysisOutput, 'values' | 'sections' | 'warnings' | 'outputs'>;
export const emptySetResult: PartialSetResult = { values: {}, sections: [] };
const maxMoments = 300;

/** For two methods, the t test in each regime. */
export function runRegimeTTests(
  { options, table, inference }: ConfidenceSetInputs,
  sets: readonly RegimeSet[],
): PartialSetResult {
  if (table.methods.length !== 2) return emptySetResult;
  const differences = table.losses[0].map((loss, t) => loss - table.losses[1][t]);
  const estimators = sets.map(({ rows }) =>
    inference === 'asymptotic' ? { lags: table.horizon - 1 } : createCosineEstimator(rows.length, table.horizon),
  );
  const tests = sets.map(
    ({ rows, set }, l) => set && testZeroMean(selectLossRows([differences], rows)[0], estimators[l]),
  );
  const resultTable = buildRegimeTTestsTable(table, sets, tests, estimators);
  const [, first, second] = tests;
  const region =
    tests.length === 3 && first && second
      ? [buildRegionChart([first, second], [sets[1].name, sets[2].name], options.alpha, estimators.slice(1))]
      : [];
  return {
    values: { tTests: tests.flatMap((test, l) => (test ? [{ regime: sets[l].name, ...test }] : [])) },
    sections: [{ title: 'The two methods', items: [resultTable, ...region] }],
  };
}

/** The Wald test of equal ability in all regimes at once, and the two-step rule that rests on it. */
export function runRegimeWaldTest(
  { options, table, inference }: ConfidenceSetInputs,
  [whole, ...all]: readonly RegimeSet[],
): PartialSetResult {
  const regimes = all.filter(({ set }) => set);
  const methods = [...new Set(whole.set?.sameAs)];
  if (regimes.length === 0 || methods.length < 2) return emptySetResult;
  const buildSkippedResult = (cause: string): PartialSetResult => ({
    ...emptySetResult,
    warnings: [{ code: 'no-wald-test', message: `There is no Wald test, because ${cause}.` }],
  });
  if (regimes.some(({ rows }) => rows.length < 2 * methods.length))
    return buildSkippedResult('a regime has under two observations for each method');
  if (regimes.length * table.methods.length > maxMoments)
    return buildSkippedResult(`methods times regimes exceed ${maxMoments}`);
  const [sampleSize, restrictionCount] = [table.periods.length, regimes.length * (methods.length - 1)];
  if (inference === 'small-sample' && !supportsRestrictions(sampleSize, table.horizon, restrictionCount))
    return buildSkippedResult(`${sampleSize} observations are too few for ${restrictionCount} restrictions`);
  const estimator =
    inference === 'asymptotic'
      ? { lags: options.waldLags ?? table.horizon - 1 }
      : createCosineEstimator(sampleSize, table.horizon, restrictionCount);
  const kernel = options.waldKernel ?? 'bartlett';
  const ability = createConditionalAbilityTest(
    table.losses,
    regimes.map(({ rows }) => rows),
    estimator,
    kernel,
  );
  const wald = ability.test(methods);
  if (!wald)
    return buildSkippedResult(
      'its covariance is not positive definite: equal weights on lags, repeated regimes or methods that coincide in a regime can cause that',
    );
  const kept = regimes.map((_, l) => {
    const survivors = ability.listRemainingMethods(methods, l, options.alpha) ?? methods;
    return (whole.set?.sameAs ?? []).flatMap((original, i) => (survivors.includes(original) ? [i] : []));
  });
  const resultTable = buildTwoStepRuleTable(table, regimes, kept);
  const text = `The Wald test of equal expected loss in every regime gives ${wald.statistic.toFixed(2)} on ${wald.degreesOfFreedom} degrees of freedom (${formatPValueClause(wald.pValue)}; ${estimator.cosineCount ? describeEstimator(estimator) : `${kernel} kernel, ${estimator.lags} lags`}).`;
  return {
    values: {
      wald,
      twoStep: regimes.map(({ name }, l) => ({ regime: name, members: kept[l].map((i) => table.methods[i].name) })),
    },
    sections: [{ title: 'Wald test', text, items: [resultTable] }],
  };
}
