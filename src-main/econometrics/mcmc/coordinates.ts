/** Maps between a parameter's value x and a free coordinate z, in which a search or a random walk never meets a bound. */

export interface Bounds {
  readonly lower: number;
  readonly upper: number;
}

/** With no bound, x = unit · sinh z: linear near zero and logarithmic far from it. */
const unit = 0.1;

/** The logit between two bounds, or the logarithm of the distance from one. */
export function mapToFree(value: number, { lower, upper }: Bounds): number {
  if (lower > -Infinity) return Math.log((value - lower) / (upper < Infinity ? upper - value : 1));
  return upper < Infinity ? -Math.log(upper - value) : Math.asinh(value / unit);
}

export function mapFromFree(free: number, { lower, upper }: Bounds): number {
  if (lower === -Infinity) return upper < Infinity ? upper - Math.exp(-free) : unit * Math.sinh(free);
  if (upper === Infinity) return lower + Math.exp(free);
  const odds = Math.exp(-Math.abs(free));
  const gap = ((upper - lower) * odds) / (1 + odds);
  return free < 0 ? lower + gap : upper - gap;
}

/** dx/dz at a value. */
export function computeTransformSlope(value: number, { lower, upper }: Bounds): number {
  if (lower === -Infinity) return upper < Infinity ? upper - value : Math.hypot(unit, value);
  return upper === Infinity ? value - lower : ((value - lower) * (upper - value)) / (upper - lower);
}
