import { computeEmpiricalTailRisk } from '../../../econometrics/risk/sample-tails.ts';
import { catchAnalysisError } from '../../catch-analysis-error.ts';
import { createIntervalEstimate, applyEstimateSign, type IntervalEstimate } from '../interval-estimates.ts';
import { tailMethodTitles, type TailStatisticName, type TailFitInputs } from './inputs.ts';

export type TailFitEstimates = Readonly<Record<TailStatisticName, IntervalEstimate>>;
type Measures = Readonly<Record<'valueAtRisk' | 'shortfall', IntervalEstimate>>;
export type RiskAtTail = { readonly tail: number } & Readonly<
  Record<keyof typeof tailMethodTitles | 'empirical', Measures>
>;

export function computeRiskAtTail(
  { options, sample, fit }: TailFitInputs,
  estimates: TailFitEstimates,
  tail: number,
): RiskAtTail {
  const getMeasures = (method: keyof typeof tailMethodTitles): Measures => ({
    valueAtRisk: estimates[`${method} valueAtRisk ${tail}`],
    shortfall: estimates[`${method} shortfall ${tail}`],
  });
  const observed = catchAnalysisError(() =>
    computeEmpiricalTailRisk(
      sample.losses.map((loss) => -loss),
      tail,
    ),
  );
  const empirical = {
    valueAtRisk: createIntervalEstimate(observed ? -observed.valueAtRisk : NaN),
    shortfall: createIntervalEstimate(observed && fit.pareto.shape < 1 ? -observed.shortfall : NaN),
  };
  // If the generalised Pareto shape implies an infinite mean, Weissman's shortfall is suppressed too.
  const weissman = {
    ...getMeasures('weissman'),
    ...(fit.pareto.shape >= 1 && { shortfall: createIntervalEstimate(NaN) }),
  };
  const applySign = ({ valueAtRisk, shortfall }: Measures): Measures => ({
    valueAtRisk: applyEstimateSign(options, valueAtRisk),
    shortfall: applyEstimateSign(options, shortfall),
  });
  return {
    tail,
    pareto: applySign(getMeasures('pareto')),
    weissman: applySign(weissman),
    empirical: applySign(empirical),
  };
}
