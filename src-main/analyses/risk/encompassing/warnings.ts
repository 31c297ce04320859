/** The warnings of the encompassing tests. */
import type { Warning } from '../../../contract/result.ts';
import { multiplyVector } from '../../../numerics/linear-algebra/matrix.ts';
import { correlation, mean } from '../../../numerics/statistics.ts';
import { listImportedForecastWarnings } from '../imported-forecasts.ts';
import { assessTailHeaviness } from '../tails.ts';
import { minChiSquareExceedances, type EncompassingComparison } from './comparison.ts';
import { isNearRandomWalk, type EncompassingSample } from './inputs.ts';

/** The figures are those of docs/verification/risk.md. */
const overRejection = {
  quantile:
    "The paper's chi-square test rejects too often: in simulations its 5% test rejected a true model 13% of the time with 50 expected exceedances, and half the time with 10. The verdict rests on the bootstrap p-values, which did so 3% to 7% of the time.",
  joint:
    "The paper's chi-square test rejects far too often: in simulations its 5% test rejected a true model half the time with 25 expected exceedances, and a quarter of the time with 62. The verdict rests on the bootstrap p-values, which did so 3% to 5% of the time.",
};

export function listEncompassingSampleWarnings({
  options,
  calendar,
  outcomes,
  models,
  skipped,
  warnings,
}: EncompassingSample): Warning[] {
  const expected = calendar.periods.length * options.tail;
  const isJoint = 'models' in options;
  return [
    options.inference === 'published' && {
      code: 'over-rejection',
      message: overRejection[isJoint ? 'joint' : 'quantile'],
    },
    ...warnings,
    ...(isJoint ? assessTailHeaviness(outcomes).warnings : []),
    expected < 50 && {
      code: 'few-exceedances',
      message: `Only ${Math.floor(10 * expected) / 10} exceedances are expected, so the test has little power and not being rejected says little.${options.inference === 'published' && isJoint && expected < minChiSquareExceedances ? ` Below ${minChiSquareExceedances} no chi-square p-value is given.` : ''}`,
    },
    options.density === 'numerical' && {
      code: 'numerical-derivative',
      message:
        'The numerical derivative depends on the units and makes the standard errors far too small. Prefer the kernel.',
    },
    ...models.flatMap(({ name, valueAtRisk }) =>
      listImportedForecastWarnings(name, outcomes, valueAtRisk, options.tail),
    ),
    options.expandingWindow && {
      code: 'expanding-window',
      message: 'A model was estimated on an expanding window. The theory covers only fixed and rolling ones.',
    },
    isNearRandomWalk(outcomes) && {
      code: 'not-stationary',
      message: 'The outcome seems to trend or to break, and the test assumes that it does neither.',
    },
    new Set(outcomes.map((value) => Number(value.toPrecision(8)))).size < outcomes.length / 4 && {
      code: 'discrete-outcome',
      message: 'The outcome takes few distinct values, and the test assumes a continuous one. Its p-values are rough.',
    },
    skipped > 0 && { code: 'missing-days', message: `Periods skipped because a value is missing: ${skipped}.` },
  ].filter((warning) => warning !== false);
}

function isNearlyCollinear({ problem: { quantile, shortfall } }: EncompassingComparison): boolean {
  return [quantile.forecasts, shortfall?.forecasts ?? []].some((forecasts) =>
    forecasts.some((one, k) => forecasts.slice(k + 1).some((other) => Math.abs(correlation(one, other)) > 0.99)),
  );
}

function hasShortfallCrossing({ problem: { outcomes, shortfall }, fit }: EncompassingComparison): boolean {
  if (!shortfall) return false;
  return multiplyVector(shortfall.x, fit.shortfallWeights).some((value, t) => value > outcomes[t] - fit.residuals[t]);
}

/** Hill's estimate, with the combined value at risk as the threshold, exceeds ¼. */
function isHeavyTailed({ problem: { outcomes, shortfall }, fit: { residuals } }: EncompassingComparison): boolean {
  const ratios = outcomes
    .map((value, t) => value / (value - residuals[t]))
    .filter((ratio, t) => residuals[t] < 0 && ratio > 1);
  return shortfall !== undefined && mean(ratios.map(Math.log)) > 0.25;
}

const warningRules: readonly (Warning & { isTriggered(comparison: EncompassingComparison, alpha: number): boolean })[] =
  [
    {
      code: 'nearly-collinear',
      message: 'Two forecasts have a correlation above 0.99, so their weights are poorly determined.',
      isTriggered: isNearlyCollinear,
    },
    {
      code: 'no-correct-combination',
      message:
        'The J test rejects: no fixed combination is a correct forecast, and the weights depend on the instruments.',
      isTriggered: ({ fit }, alpha) => (fit.overidentification?.pValue ?? 1) < alpha,
    },
    {
      code: 'winner-miscalibrated',
      message:
        'The model that is not rejected fails the calibration test. It may stand only because the encompassing test is weak.',
      isTriggered: ({ tests, winner }, alpha) =>
        tests.some(({ name, calibration }) => name === winner && (calibration?.pValue ?? 1) < alpha),
    },
    {
      code: 'combinations-cross',
      message: 'In some periods the combined shortfall is a smaller loss than the combined value at risk.',
      isTriggered: hasShortfallCrossing,
    },
    {
      code: 'heavy-tail',
      message:
        "Hill's estimate of the tail exceeds 0.25, so the fourth moment that the standard errors need may not exist.",
      isTriggered: isHeavyTailed,
    },
    {
      code: 'failed-draws',
      message: 'Some bootstrap draws could not be fitted. They count against rejecting.',
      isTriggered: ({ tests }) => tests.some(({ failedDraws }) => failedDraws > 0),
    },
  ];

export function listEncompassingWarnings(
  { options }: EncompassingSample,
  comparisons: readonly EncompassingComparison[],
): Warning[] {
  return warningRules.flatMap((rule) => {
    const count = comparisons.filter((comparison) => rule.isTriggered(comparison, options.alpha)).length;
    const share = comparisons.length > 1 ? ` This holds for ${count} of the ${comparisons.length} pairs.` : '';
    return count > 0 ? [{ code: rule.code, message: rule.message + share }] : [];
  });
}
