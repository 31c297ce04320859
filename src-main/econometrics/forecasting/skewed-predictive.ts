/**
 * A smooth distribution through estimated quantiles, with their skew and the weight of their tails. It is the normal
 * variance–mean mixture m + s (λ W + √W Z), where log W is normal with standard deviation κ and takes 20 equally likely
 * values. Least squares chooses m and s, and the best of a grid of shapes (λ, κ).
 */
import { AnalysisError } from '../../contract/errors.ts';
import { normalQuantile } from '../../numerics/distributions/distributions.ts';
import { dot } from '../../numerics/linear-algebra/matrix.ts';
import { covariance, isConstant, mean, range, variance } from '../../numerics/statistics.ts';
import { mapMixture, predictiveQuantile, type Prediction, type Predictive } from './predictive.ts';

/** 5%, 10%, …, 95%. */
export const quantileGrid: readonly number[] = range(1, 19).map((step) => step / 20);

interface Shape {
  readonly mixture: Extract<Predictive, { kind: 'normal-mixture' }>;
  readonly quantiles: readonly number[];
  /** The quantiles, centred and scaled to unit norm. */
  readonly unitQuantiles: Float64Array;
}

const componentCount = 20;
const dispersions = [0.1, 0.3, 0.5, 0.7, 0.9, 1.1];
const skews = [0.1, 0.2, 0.3, 0.45, 0.6, 0.8, 1, 1.4, 2].flatMap((size) => [-size, size]);
let shapes: readonly Shape[] | undefined;

/** Centres the values and scales them to unit norm, so that the dot product of two results is their correlation. */
function normaliseDeviations(values: ArrayLike<number>): Float64Array {
  const [centre, norm] = [mean(values), Math.sqrt(variance(values) * (values.length - 1))];
  return new Float64Array(values).map((value) => (value - centre) / norm);
}

function createShape(skew: number, dispersion: number): Shape {
  const mixing = new Float64Array(componentCount).map((_, i) =>
    Math.exp(dispersion * normalQuantile((i + 0.5) / componentCount)),
  );
  const mixture = { kind: 'normal-mixture', means: mixing.map((w) => skew * w), sds: mixing.map(Math.sqrt) } as const;
  const quantiles = quantileGrid.map((level) => predictiveQuantile(mixture, level));
  return { mixture, quantiles, unitQuantiles: normaliseDeviations(quantiles) };
}

/**
 * @param quantiles Ascending, at `quantileGrid`.
 * @throws {AnalysisError} If they are all the same.
 */
export function fitSkewedPredictive(quantiles: ArrayLike<number>): Prediction {
  if (isConstant(quantiles)) {
    throw new AnalysisError({
      code: 'constant-series',
      message: `The predictive distribution is degenerate: every quantile from 5% to 95% equals ${Number(quantiles[0].toPrecision(6))}.`,
      remedy: 'Choose a target that varies more, or a longer sample.',
    });
  }
  shapes ??= dispersions.flatMap((dispersion) => [0, ...skews].map((skew) => createShape(skew, dispersion)));
  const unitQuantiles = normaliseDeviations(quantiles);
  const fits = shapes.map((shape) => dot(shape.unitQuantiles, unitQuantiles));
  const best = shapes[fits.indexOf(Math.max(...fits))];
  const scale = covariance(best.quantiles, quantiles) / variance(best.quantiles);
  const shift = mean(quantiles) - scale * mean(best.quantiles);
  return { point: shift + scale * mean(best.mixture.means), distribution: mapMixture(best.mixture, { scale, shift }) };
}
