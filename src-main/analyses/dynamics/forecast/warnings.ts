import type { Warning } from '../../../contract/result.ts';
import { formatNumber } from '../../../presentation/numbers.ts';
import type { Scenario } from './inputs.ts';

const plausibilityLimits = { shock: 3, pValue: 0.01 };

export function listPlausibilityWarnings({
  largestShock,
  pValue,
}: Pick<Scenario, 'largestShock' | 'pValue'>): Warning[] {
  if (largestShock <= plausibilityLimits.shock && pValue >= plausibilityLimits.pValue) return [];
  const message =
    `The scenario needs implausibly large shocks: the largest is ${formatNumber(largestShock, 'fixed', 1)} standard deviations, and ` +
    `the probability of shocks as large in all is ${formatNumber(pValue, 'p-value')}. People would see a change of regime, which the model ` +
    "leaves out. Check that the path is in the model's units, or bring it nearer to the unconditional forecast.";
  return [{ code: 'implausible-shocks', message }];
}
