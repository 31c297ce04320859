/** GARCH and GJR in the standard deviation σ (Zakoian 1994; Liu's eq. 5.2 and 5.3), for returns scaled to variance 1. */
import { varianceEquations, type VarianceEquation } from './variance-equations.ts';

/**
 * σ′ = ω + (α + γ 1{e < 0}) |e| + β σ, from σ = 1. Estimated as ω, β, α and α + γ. With γ, a gain may lower σ, and the
 * likelihood is NaN unless σ stays positive.
 */
function createDeviationEquation(title: string, asymmetric: boolean): VarianceEquation {
  const reaction = { start: 0.09, lower: 0, upper: 1 };
  return {
    title,
    otherStarts: [
      [0.02, 0.96, 0.025, 0.025],
      [0.4, 0.5, 0.15, 0.15],
    ].map((start) => start.slice(0, asymmetric ? 4 : 3)),
    parameters: [
      { start: 0.04, lower: 1e-6, upper: 10 },
      { start: 0.89, lower: 0, upper: 1 },
      ...(asymmetric ? [{ ...reaction, lower: -0.2 }, reaction] : [reaction]),
    ],
    filter(shocks, regressor, point, volatility, [byConstant, byRegressor, byOmega, byBeta, byGain, byLoss]) {
      const [omega, beta, gain] = point;
      const loss = asymmetric ? point[3] : gain;
      let [sigma, dConstant, dRegressor, dOmega, dBeta, dGain, dLoss, logs] = [1, 0, 0, 0, 0, 0, 0, 0];
      for (let t = 0; t < shocks.length; t++) {
        volatility[t] = sigma;
        logs += 2 * Math.log(sigma);
        const weight = 2 / sigma;
        byConstant[t] = weight * dConstant;
        byRegressor[t] = weight * dRegressor;
        byOmega[t] = weight * dOmega;
        byBeta[t] = weight * dBeta;
        byGain[t] = weight * (asymmetric ? dGain : dGain + dLoss);
        if (asymmetric) byLoss[t] = weight * dLoss;
        const rise = Math.max(shocks[t], 0);
        const fall = Math.max(-shocks[t], 0);
        const shockSlope = rise > 0 ? gain : -loss;
        dConstant = beta * dConstant - shockSlope;
        dRegressor = beta * dRegressor - regressor[t] * shockSlope;
        dOmega = beta * dOmega + 1;
        dBeta = beta * dBeta + sigma;
        dGain = beta * dGain + rise;
        dLoss = beta * dLoss + fall;
        sigma = omega + gain * rise + loss * fall + beta * sigma;
      }
      volatility[shocks.length] = sigma;
      return sigma > 0 ? logs : NaN;
    },
    next: ([omega, beta, gain, loss], volatility, shock) =>
      omega + (asymmetric && shock < 0 ? loss : gain) * Math.abs(shock) + beta * volatility,
    coefficients: ([omega, beta, gain, loss], scale) => ({
      omega: omega * scale,
      alpha: gain,
      ...(asymmetric && { gamma: loss - gain }),
      beta,
    }),
    // Of a shock to σ, under normal errors.
    persistence: ([, beta, gain, loss]) => beta + Math.sqrt(2 / Math.PI) * (asymmetric ? (gain + loss) / 2 : gain),
  };
}

export const volatilityEquations = {
  ...varianceEquations,
  'sd-garch': createDeviationEquation('SD-GARCH', false),
  'sd-gjr': createDeviationEquation('SD-GJR', true),
};
export type VolatilityName = keyof typeof volatilityEquations;
