/** The recursions of conditional variance h, with their derivatives, for returns scaled to variance 1. */
import type { Parameter } from '../../numerics/optimization/maximum-likelihood.ts';

export interface VarianceEquation {
  readonly title: string;
  readonly parameters: readonly Parameter[];
  /** Further starts for `parameters`: one with high persistence, one with low. */
  readonly otherStarts: readonly (readonly number[])[];
  /**
   * Writes √h for each day and the day after, and each day's slopes of log h: first in the mean's constant and in its
   * coefficient of `regressor`, then in `point`, the values of `parameters`. Returns Σ log h.
   */
  filter(
    shocks: Float64Array,
    regressor: Float64Array,
    point: Float64Array,
    volatility: Float64Array,
    slopes: readonly Float64Array[],
  ): number;
  /** One step of the same recursion: √h after a day with this volatility and shock. */
  next(point: Float64Array, volatility: number, shock: number): number;
  /** ω, α, γ if there is one, and β, for returns that are `scale` times as large. */
  coefficients(point: Float64Array, scale: number): Record<string, number>;
  /** The share of a shock to the variance, or to its log, that is left a day later; `lossShare` is E[z²; z < 0]. */
  persistence(point: Float64Array, lossShare: number): number;
}

/** The mean squared shock, from which the recursions start, and its derivatives in the mean's two coefficients. */
function computeInitialVariance(
  shocks: Float64Array,
  regressor: Float64Array,
): Record<'level' | 'constantSlope' | 'slope', number> {
  const n = shocks.length;
  let squares = 0,
    total = 0,
    products = 0;
  for (let t = 0; t < n; t++) {
    squares += shocks[t] * shocks[t];
    total += shocks[t];
    products += shocks[t] * regressor[t];
  }
  return { level: squares / n, constantSlope: (-2 * total) / n, slope: (-2 * products) / n };
}

/** h′ = ω + (α + γ 1{e < 0}) e² + β h. Estimated as ω, β, α and α + γ, so that bounds alone keep h positive. */
function createQuadraticEquation(title: string, asymmetric: boolean): VarianceEquation {
  const reaction = { start: 0.08, lower: 0, upper: 1 };
  return {
    title,
    otherStarts: [
      [0.02, 0.96, 0.02, 0.02],
      [0.4, 0.45, 0.15, 0.15],
    ].map((start) => start.slice(0, asymmetric ? 4 : 3)),
    parameters: [
      { start: 0.04, lower: 1e-6, upper: 100 },
      { start: 0.88, lower: 0, upper: 1 },
      reaction,
      ...(asymmetric ? [reaction] : []),
    ],
    filter(shocks, regressor, point, volatility, [byConstant, byRegressor, byOmega, byBeta, byGain, byLoss]) {
      const [omega, beta, gain] = point;
      const loss = asymmetric ? point[3] : gain;
      const { level, constantSlope, slope } = computeInitialVariance(shocks, regressor);
      const persistence = beta + (gain + loss) / 2;
      let h = omega + persistence * level;
      let dConstant = persistence * constantSlope,
        dRegressor = persistence * slope,
        dOmega = 1,
        dBeta = level,
        dGain = level / 2,
        dLoss = level / 2,
        product = 1,
        logs = 0;
      for (let t = 0; t < shocks.length; t++) {
        const inverse = 1 / h;
        volatility[t] = Math.sqrt(h);
        // One logarithm serves many days.
        product *= h;
        if (!(product > 1e-100 && product < 1e100)) {
          logs += Math.log(product);
          product = 1;
        }
        byConstant[t] = dConstant * inverse;
        byRegressor[t] = dRegressor * inverse;
        byOmega[t] = dOmega * inverse;
        byBeta[t] = dBeta * inverse;
        byGain[t] = (asymmetric ? dGain : dGain + dLoss) * inverse;
        if (asymmetric) byLoss[t] = dLoss * inverse;
        const shock = shocks[t];
        const up = (shock + Math.abs(shock)) / 2;
        const down = shock - up;
        const shockSlope = 2 * (gain * up + loss * down);
        dConstant = beta * dConstant - shockSlope;
        dRegressor = beta * dRegressor - regressor[t] * shockSlope;
        dOmega = beta * dOmega + 1;
        dBeta = beta * dBeta + h;
        dGain = beta * dGain + up * up;
        dLoss = beta * dLoss + down * down;
        h = omega + gain * up * up + loss * down * down + beta * h;
      }
      volatility[shocks.length] = Math.sqrt(h);
      return logs + Math.log(product);
    },
    next: ([omega, beta, gain, loss], volatility, shock) =>
      Math.sqrt(omega + (asymmetric && shock < 0 ? loss : gain) * shock ** 2 + beta * volatility ** 2),
    coefficients: ([omega, beta, gain, loss], scale) => ({
      omega: omega * scale ** 2,
      alpha: gain,
      ...(asymmetric && { gamma: loss - gain }),
      beta,
    }),
    persistence: ([, beta, gain, loss], lossShare) => beta + gain + (asymmetric ? lossShare * (loss - gain) : 0),
  };
}

const meanAbsoluteNormal = Math.sqrt(2 / Math.PI);

/**
 * log h′ = ω + α (|z| − √(2/π)) + γ z + β log h. Under another distribution than the normal, ω absorbs the rest of
 * E|z|.
 */
const exponential: VarianceEquation = {
  title: 'EGARCH',
  otherStarts: [
    [0, 0.98, 0.05, 0],
    [0, 0.5, 0.25, 0],
  ],
  parameters: [
    { start: 0, lower: -5, upper: 5 },
    { start: 0.95, lower: 0, upper: 0.9999 },
    { start: 0.15, lower: 0, upper: 2 },
    { start: 0, lower: -1, upper: 1 },
  ],
  filter(shocks, regressor, point, volatility, [byConstant, byRegressor, byOmega, byBeta, byAlpha, byGamma]) {
    const [omega, beta, alpha, gamma] = point;
    const { level, constantSlope, slope } = computeInitialVariance(shocks, regressor);
    let logH = Math.log(level);
    let dConstant = constantSlope / level,
      dRegressor = slope / level,
      dOmega = 0,
      dBeta = 0,
      dAlpha = 0,
      dGamma = 0,
      logs = 0;
    for (let t = 0; t < shocks.length; t++) {
      volatility[t] = Math.exp(logH / 2);
      logs += logH;
      byConstant[t] = dConstant;
      byRegressor[t] = dRegressor;
      byOmega[t] = dOmega;
      byBeta[t] = dBeta;
      byAlpha[t] = dAlpha;
      byGamma[t] = dGamma;
      const z = shocks[t] / volatility[t];
      const size = Math.abs(z) - meanAbsoluteNormal;
      const reaction = alpha * Math.sign(z) + gamma;
      const carry = beta - (reaction * z) / 2;
      const shockSlope = reaction / volatility[t];
      dConstant = carry * dConstant - shockSlope;
      dRegressor = carry * dRegressor - regressor[t] * shockSlope;
      dOmega = carry * dOmega + 1;
      dBeta = carry * dBeta + logH;
      dAlpha = carry * dAlpha + size;
      dGamma = carry * dGamma + z;
      logH = omega + alpha * size + gamma * z + beta * logH;
    }
    volatility[shocks.length] = Math.exp(logH / 2);
    return logs;
  },
  next([omega, beta, alpha, gamma], volatility, shock) {
    const z = shock / volatility;
    return Math.exp((omega + alpha * (Math.abs(z) - meanAbsoluteNormal) + gamma * z) / 2) * volatility ** beta;
  },
  coefficients: ([omega, beta, alpha, gamma], scale) => ({
    omega: omega + 2 * (1 - beta) * Math.log(scale),
    alpha,
    gamma,
    beta,
  }),
  persistence: ([, beta]) => beta,
};

export const varianceEquations = {
  garch: createQuadraticEquation('GARCH', false),
  gjr: createQuadraticEquation('GJR', true),
  egarch: exponential,
};
export type VarianceName = keyof typeof varianceEquations;
