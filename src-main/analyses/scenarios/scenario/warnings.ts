import { warnIf } from '../../../contract/conditional-warnings.ts';
import type { Warning } from '../../../contract/result.ts';
import { maxAbsoluteValue } from '../../../numerics/linear-algebra/vectors.ts';
import { formatNumber } from '../../../presentation/numbers.ts';
import { listPlausibilityWarnings } from '../../dynamics/forecast/warnings.ts';
import type { Scenario } from './inputs.ts';
import type { ScenarioDiagnostics } from './stages.ts';

/** Below this share of the paths, the effective sample of a tilted fan is reported. */
const lowEffectiveShare = 0.25;

export function listScenarioWarnings(
  scenario: Scenario,
  { plausibility, effectiveShare = 1, equilibriumWarnings = [] }: ScenarioDiagnostics,
): Warning[] {
  return [
    ...scenario.warnings,
    ...equilibriumWarnings,
    ...(plausibility
      ? listPlausibilityWarnings({
          pValue: plausibility.pValue,
          largestShock: maxAbsoluteValue(plausibility.shocks.data),
        })
      : []),
    ...warnIf(
      effectiveShare < lowEffectiveShare,
      'low-effective-sample',
      `Tilting leaves an effective sample of ${formatNumber(effectiveShare, 'percent', 0)} of the paths, so the edges of the fans are imprecise. An add-factor moves a mean without that cost.`,
    ),
  ];
}

/** A sentence on the conditions' plausibility and one on any tilting; empty if there are neither. */
export function describeDiagnostics({ plausibility, effectiveShare }: ScenarioDiagnostics): string {
  return [
    plausibility &&
      `The conditions take shocks of up to ${formatNumber(maxAbsoluteValue(plausibility.shocks.data), 'fixed', 1)} standard deviations (p-value ${formatNumber(plausibility.pValue, 'p-value')}).`,
    effectiveShare &&
      `Tilting leaves an effective sample of ${formatNumber(effectiveShare, 'percent', 0)} of the paths.`,
  ]
    .filter(Boolean)
    .join(' ');
}
