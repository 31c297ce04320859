/** Bands for conditional value at risk and shortfall that hold jointly over tail levels (Diao 2026). Sizes are positive. */
import { AnalysisError } from '../../contract/errors.ts';
import { drawBootstrapMultipliers } from '../regression/bootstrap.ts';
import { logGamma, normalQuantile } from '../../numerics/distributions/distributions.ts';
import { dot } from '../../numerics/linear-algebra/matrix.ts';
import type { Random } from '../../numerics/random/random.ts';
import { quantiles } from '../../numerics/statistics.ts';
import type { Filtered } from './garch.ts';
import { computeWeissmanQuantile } from './hill.ts';
import { fitMomentTail, type CountRule, type MomentTail } from './moment-tail.ts';

const sides = ['upside', 'downside', 'ratio'] as const;
export const measures = ['valueAtRisk', 'shortfall'] as const;
type Side = (typeof sides)[number];
export type Measure = (typeof measures)[number];

export interface BandSettings {
  /** τ_l and τ_u. */
  readonly lowestTail: number;
  readonly highestTail: number;
  readonly confidence: number;
  /** The moment order a. */
  readonly order: number;
  readonly rule: CountRule;
  readonly upsideCount?: number;
  readonly downsideCount?: number;
  /** Whether the error in γ is drawn by the multiplier bootstrap, or from its normal limit (Theorem 3.1). */
  readonly method: 'multiplier' | 'limit';
  readonly draws: number;
  /** The standard error of the log volatility forecast. Default 0, as in the paper. It cancels in the ratio. */
  readonly volatilityError?: number;
}

export interface Band {
  readonly side: Side;
  readonly measure: Measure;
  /** C: the band is the estimate × exp(±C). */
  readonly critical: number;
  estimate(level: number): number;
  /** The C of an interval for this level alone. */
  computePointwiseCritical(level: number): number;
}

export interface Bands {
  readonly upside: MomentTail;
  readonly downside: MomentTail;
  /** Without the shortfall of a side whose index is 1 or more, and then without its ratio. */
  readonly bands: readonly Band[];
}

/** V(a) = (Γ(2a + 1)/Γ(a + 1)² − 1)/a², so that the index has variance γ² V(a)/k (Proposition 3.3). */
export function computeMomentVarianceFactor(order: number): number {
  return Math.expm1(logGamma(2 * order + 1) - 2 * logGamma(order + 1)) / order ** 2;
}

/** Draws of the errors in the index and in the log threshold, eqs. 4.3 to 4.6. Only the k exceedances are centred. */
function drawEstimationErrors(
  { index, count, influence }: MomentTail,
  { method, draws, order }: BandSettings,
  random: Random,
): Record<'index' | 'threshold', Float64Array> {
  const error = index / Math.sqrt(count);
  return {
    index: new Float64Array(draws).map(() =>
      method === 'limit'
        ? error * Math.sqrt(computeMomentVarianceFactor(order)) * random.normal()
        : dot(influence, drawBootstrapMultipliers(count, 'rademacher', random)) / count,
    ),
    threshold: random.normals(draws).map((z) => error * z),
  };
}

/** An estimate by level, with the variance of its log and draws of the error in its log. */
interface Curve {
  estimate(level: number): number;
  variance(level: number): number;
  errors(level: number): Float64Array;
}

function divideCurves(up: Curve, down: Curve): Curve {
  return {
    estimate: (level) => up.estimate(level) / down.estimate(level),
    variance: (level) => up.variance(level) + down.variance(level),
    errors(level) {
      const below = down.errors(level);
      return up.errors(level).map((error, draw) => error - below[draw]);
    },
  };
}

function addVolatilityError(curve: Curve, standardError: number, normals: Float64Array): Curve {
  return {
    ...curve,
    variance: (level) => curve.variance(level) + standardError ** 2,
    errors: (level) => curve.errors(level).map((error, draw) => error + standardError * normals[draw]),
  };
}

function requirePositive(side: Side, value: number): void {
  if (value > 0) return;
  throw new AnalysisError({
    code: 'risk-not-positive',
    message: `The ${side} value at risk at highestTail is ${value.toPrecision(3)}, because the mean is large relative to the volatility. The band is multiplicative, so it requires a positive value.`,
    remedy: 'Choose smaller tail probabilities, or subtract the mean from the series.',
  });
}

/**
 * The first d − 1 residuals, d = ⌊5 (n τ_l)^⅓⌋, are dropped, as they depend on the filter's initial value. The formulas
 * keep the full n.
 */
export function computeSimultaneousRiskBands(
  filtered: Omit<Filtered, 'converged'>,
  settings: BandSettings,
  random: Random,
): Bands {
  const { lowestTail, highestTail, confidence, order, volatilityError = 0 } = settings;
  const days = filtered.residuals.length;
  const kept = filtered.residuals.subarray(Math.max(0, Math.floor(5 * Math.cbrt(days * lowestTail)) - 1));
  const [up, down] = (['upside', 'downside'] as const).map((side) => {
    const sign = side === 'upside' ? 1 : -1;
    const tail = fitMomentTail(kept.map((z) => sign * z).sort(), {
      ...settings,
      days,
      count: settings[`${side}Count`],
    });
    const drawn = drawEstimationErrors(tail, settings, random);
    const curve = (stretch: number, shift: number): Curve => {
      const computeIndexGradient = (level: number): number => Math.log(tail.share / level) + shift;
      return {
        estimate: (level) =>
          sign * filtered.mean + filtered.nextVolatility * stretch * computeWeissmanQuantile(tail, level),
        variance: (level) =>
          (tail.index ** 2 / tail.count) * (1 + computeMomentVarianceFactor(order) * computeIndexGradient(level) ** 2),
        errors: (level) =>
          drawn.index.map((error, draw) => computeIndexGradient(level) * error + drawn.threshold[draw]),
      };
    };
    const [valueAtRisk, beyond] = [curve(1, 0), 1 / (1 - tail.index)];
    requirePositive(side, valueAtRisk.estimate(highestTail));
    return { tail, valueAtRisk, shortfall: tail.index < 1 ? curve(beyond, beyond) : undefined };
  });
  const normals = random.normals(settings.draws);
  const bands = measures.flatMap((measure) => {
    const [upside, downside] = [up[measure], down[measure]];
    const curves = { upside, downside, ratio: upside && downside && divideCurves(upside, downside) };
    return sides.flatMap((side): Band[] => {
      const baseCurve = curves[side];
      if (!baseCurve) return [];
      const curve = side === 'ratio' ? baseCurve : addVolatilityError(baseCurve, volatilityError, normals);
      // An error is linear in log τ, so it is largest at one end of the range.
      const [first, last] = [curve.errors(lowestTail), curve.errors(highestTail)];
      const [critical] = quantiles(
        first.map((error, draw) => Math.max(Math.abs(error), Math.abs(last[draw]))),
        [confidence],
      );
      const computePointwiseCritical = (level: number): number =>
        normalQuantile((1 + confidence) / 2) * Math.sqrt(curve.variance(level));
      return [{ side, measure, critical, estimate: (level) => curve.estimate(level), computePointwiseCritical }];
    });
  });
  return { upside: up.tail, downside: down.tail, bands };
}
