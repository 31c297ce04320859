import { warnIf } from '../../../contract/conditional-warnings.ts';
import type { Warning } from '../../../contract/result.ts';
import { asymmetricLogisticWarning } from '../covar-panel.ts';
import { hasSerialCorrelation, minHeavyTailIndex, formatSerialCorrelationWarning, warnForItems } from '../warnings.ts';
import type { CovarPanel } from './options.ts';
import type { RankedInstitution, InstitutionResult } from './tasks.ts';

export function listCovarWarnings(
  { options, system }: CovarPanel,
  ranked: readonly RankedInstitution[],
  failed: readonly InstitutionResult[],
): Warning[] {
  const filters = [
    { name: system.name, ...ranked[0].filters[1] },
    ...ranked.map(({ name, filters: [institutionFilter] }) => ({ name, ...institutionFilter })),
  ];
  const filterRanked = (test: (result: RankedInstitution) => boolean): RankedInstitution[] => ranked.filter(test);
  return [
    ...failed.flatMap(({ name, refusal }) =>
      refusal ? [{ code: refusal.code, message: `${name} has no CoVaR. ${refusal.message}` }] : [],
    ),
    ...warnForItems(
      filterRanked(({ dependence }) => dependence.fades),
      'fading-dependence',
      (names) =>
        `For ${names}, joint losses thin out further into the tail faster than tail dependence allows (Ledford–Tawn, 1% level), so CoVaR may be overstated.`,
    ),
    ...warnForItems(
      filterRanked(({ estimate }) => estimate.index < minHeavyTailIndex),
      'light-tail',
      (names) => `For ${names}, the tail index is below ${minHeavyTailIndex}, and the method assumes a heavy tail.`,
    ),
    ...warnForItems(
      filterRanked(({ estimate }) => estimate.adjustment > 1),
      'adjustment-above-one',
      (names) =>
        `For ${names}, η is above 1, so CoVaR is milder than the ordinary value at risk: the dependence is too weak for these probabilities.`,
    ),
    ...warnForItems(
      filterRanked(({ estimate }) => estimate.onBound),
      'parameter-on-bound',
      (names) => `For ${names}, a parameter of the tail dependence is on its bound. Compare the other families.`,
    ),
    ...warnIf(options.family === 'asymmetric-logistic', 'weakly-identified', asymmetricLogisticWarning),
    ...warnForItems(
      filters.filter(({ converged }) => !converged),
      'not-converged',
      (names) => `The volatility model of ${names} did not converge.`,
    ),
    ...warnForItems(
      filters.filter(({ serial }) => hasSerialCorrelation(serial)),
      'serial-dependence',
      formatSerialCorrelationWarning,
    ),
  ];
}
