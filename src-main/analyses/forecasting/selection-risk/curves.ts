import type { RiskId } from '../../../econometrics/forecasting/selection/local-risk.ts';

export type RiskCurve = { readonly rule: RiskId; readonly risks: readonly number[] };

export const riskRuleTitles: Record<RiskId, string> = {
  all: 'All predictors',
  none: 'No predictors',
  'james-stein': 'James–Stein',
  'james-stein bagged': 'James–Stein, bagged',
  aic: 'AIC',
  'aic bagged': 'AIC, bagged',
  'out-of-sample': 'Out of sample',
  'out-of-sample bagged': 'Out of sample, bagged',
  'out-of-sample bridge': 'Out of sample, bridge-bagged',
  'split-sample': 'Split sample',
  'split-sample bagged': 'Split sample, bagged',
  'split-sample bridge': 'Split sample, bridge-bagged',
};
