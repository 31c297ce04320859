import { warnIf } from '../../../contract/conditional-warnings.ts';
import { errorDistributions } from '../../../econometrics/risk/error-distributions.ts';
import { computeParametricRisk } from '../../../econometrics/risk/forecasts.ts';
import { fitGarch } from '../../../econometrics/risk/garch.ts';
import { varianceEquations } from '../../../econometrics/risk/variance-equations.ts';
import type { AnalysisOutput } from '../../definition.ts';
import { formatThreeDigits, describeNextDayRisk } from '../formatting.ts';
import { toDisplayedReturn } from '../signs.ts';
import { assessTailHeaviness } from '../tails.ts';
import { buildVolatilityChart } from './charts.ts';
import type { GarchSample } from './inputs.ts';
import { garchConfidence, buildGarchEstimateTable, buildNextDayTable } from './tables.ts';
import { listGarchFitWarnings } from './warnings.ts';

export function buildGarchResult(sample: GarchSample): AnalysisOutput {
  const { options, returns, calendar } = sample;
  const [equation, distribution] = [varianceEquations[options.variance], errorDistributions[options.errors]];
  const fit = fitGarch(returns, equation, distribution, options.mean);
  const { logLikelihood, persistence, converged, nextVolatility, volatility, residuals } = fit;
  const estimates = fit.computeEstimates(garchConfidence);
  const risk = computeParametricRisk(fit, distribution, options.tail);
  const heaviness = assessTailHeaviness(residuals);
  const next = {
    valueAtRisk: toDisplayedReturn(options, risk.valueAtRisk),
    shortfall: heaviness.hasShortfall ? toDisplayedReturn(options, risk.shortfall) : null,
  };
  const columns = Object.entries({ return: returns, volatility, residual: residuals }).map(([name, values]) => ({
    name,
    values,
  }));
  return {
    summary: `Under ${equation.title} with ${distribution.title} errors, volatility has a persistence of ${persistence.toFixed(3)} and stands at ${formatThreeDigits(nextVolatility)} for the next day. ${describeNextDayRisk(options.tail, next)}`,
    values: {
      days: returns.length,
      estimates,
      logLikelihood,
      persistence,
      converged,
      nextVolatility,
      ...next,
    },
    sections: [
      {
        title: 'The fit',
        items: [
          buildNextDayTable(sample, fit, next),
          buildGarchEstimateTable(sample, fit, estimates),
          buildVolatilityChart(sample, fit),
        ],
      },
    ],
    warnings: [
      ...heaviness.warnings,
      ...listGarchFitWarnings(fit, estimates),
      ...warnIf(
        returns.length * options.tail < 5,
        'few-exceedances',
        `In ${returns.length} days fewer than 5 exceedances are expected, so the value at risk and shortfall rest on the assumed law of the errors, not on the data.`,
      ),

      ...sample.warnings,
    ],
    outputs: { volatility: { ...calendar, columns } },
  };
}
