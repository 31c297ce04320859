/** The design of Wei, Tan and He (section 5). */
import {
  resampleComplierData,
  fitTailEffects,
} from '../../../../src-main/econometrics/quantile/structured/complier-effects.ts';
import {
  chooseBandwidths,
  computeComplierWeights,
  type ComplierData,
  type WeightRule,
} from '../../../../src-main/econometrics/quantile/structured/complier-weights.ts';
import { logistic } from '../../../../src-main/econometrics/regression/binary-model.ts';
import type { Random } from '../../../../src-main/numerics/random/random.ts';
import { range } from '../../../../src-main/numerics/statistics.ts';

export const paperRule: WeightRule = {
  method: 'kernel',
  randomised: false,
  kernelOrder: 2,
  standardise: false,
  degree: 3,
};

export const computeTrueQuantileEffect = (level: number) => 0.5 * Math.exp(0.3 * level);
export const computeTrueShortfallEffect = (level: number) => (0.5 * Math.expm1(0.3 * level)) / (0.3 * level);

/** @param discrete Makes the first covariate a dummy too. */
export function simulateCompliers(n: number, random: Random, discrete = false): ComplierData {
  const [y, treated, offered, x1, x2] = range(1, 5).map(() => new Float64Array(n));
  for (let i = 0; i < n; i++) {
    x1[i] = discrete ? random.integer(2) : random.uniform();
    x2[i] = random.integer(2);
    offered[i] = Number(random.uniform() < logistic(0.1 * x2[i] + x1[i] ** 2 + x1[i] * x2[i] + 0.5 * random.normal()));
    const [type, u] = [random.integer(6), random.uniform()];
    treated[i] = type < 2 ? type : offered[i];
    y[i] =
      type < 2
        ? -0.1 * x1[i] - 0.2 * x2[i] + 0.2 * treated[i] + 0.5 * random.normal()
        : Math.log(u) - 0.2 * x1[i] - 0.3 * x2[i] + 0.5 * Math.exp(0.3 * u) * treated[i];
  }
  const covariates = [
    { name: 'x1', values: x1, discrete, inWeights: true },
    { name: 'x2', values: x2, discrete: true, inWeights: true },
  ];
  return { y, treated, offered, covariates };
}

/** The paper's estimator, with the effects at each level of the sample and of each bootstrap draw. */
export function estimateEffects(data: ComplierData, levels: number[], rule: WeightRule, draws = 0, random?: Random) {
  const bandwidths = chooseBandwidths(data, rule);
  const estimateOnSample = (sample: ComplierData) =>
    fitTailEffects(sample, levels, computeComplierWeights(sample, rule, bandwidths).weights).map((fit) => ({
      quantile: fit.quantile!.effect,
      shortfall: fit.shortfall.effect,
    }));
  return {
    effects: estimateOnSample(data),
    bootstrap: range(1, draws).map(() => estimateOnSample(resampleComplierData(data, random!))),
  };
}
