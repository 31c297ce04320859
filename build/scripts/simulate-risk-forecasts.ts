/** Writes examples/data/simulated-risk-forecasts.csv: normal GJR returns, and three forecasts of their 5% tail, as positive losses. */
import { writeFileSync } from 'node:fs';
import { getInstalledPath } from '../../src-main/application/installation.ts';
import { errorDistributions } from '../../src-main/econometrics/risk/error-distributions.ts';
import { forecastRisks } from '../../src-main/econometrics/risk/forecasts.ts';
import { Random } from '../../src-main/numerics/random/random.ts';
import { range } from '../../src-main/numerics/statistics.ts';

const [days, window, tail] = [1500, 250, 0.05];
const shocks = new Random(1, 'risk forecasts').normals(window + days);
const variances = shocks.map(() => 1);
for (let t = 1; t < shocks.length; t++)
  variances[t] = 0.04 + variances[t - 1] * (0.85 + (shocks[t - 1] < 0 ? 0.22 : 0.02) * shocks[t - 1] ** 2);
const returns = shocks.map((shock, t) => shock * Math.sqrt(variances[t]));
const standard = errorDistributions.normal.lowerTail(tail, new Float64Array());

const lines = range(window, window + days - 1).map((day) => {
  const volatility = Math.sqrt(variances[day]);
  const forecasts = [
    { valueAtRisk: volatility * standard.valueAtRisk, shortfall: volatility * standard.shortfall },
    ...forecastRisks({ type: 'riskmetrics', decay: 0.94, window }, returns, day, 1, tail).risks,
    ...forecastRisks({ type: 'historical', window }, returns, day, 1, tail).risks,
  ];
  return [returns[day], ...forecasts.flatMap(({ valueAtRisk, shortfall }) => [-valueAtRisk, -shortfall])]
    .map((value) => value.toFixed(3))
    .join();
});
writeFileSync(
  getInstalledPath('examples', 'data', 'simulated-risk-forecasts.csv'),
  `return,GJR_VaR,GJR_ES,RiskMetrics_VaR,RiskMetrics_ES,HS_VaR,HS_ES\n${lines.join('\n')}\n`,
);
