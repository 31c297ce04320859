import { range } from './statistics.ts';

export interface QuadraturePoint {
  readonly at: number;
  readonly weight: number;
}

/** Gauss–Legendre's rule on [0, 1], exact for polynomials of degree below 2 × `count`. */
export function gaussLegendre(count: number): QuadraturePoint[] {
  return range(1, count).map((i) => {
    let x = Math.cos((Math.PI * (i - 0.25)) / (count + 0.5));
    let slope = 1;
    // Newton's steps on Legendre's polynomial, which Bonnet's recursion gives.
    for (let step = 0; step < 6; step++) {
      let [before, value] = [1, x];
      for (let j = 2; j <= count; j++) [before, value] = [value, ((2 * j - 1) * x * value - (j - 1) * before) / j];
      slope = (count * (x * value - before)) / (x * x - 1);
      x -= value / slope;
    }
    return { at: (1 - x) / 2, weight: 1 / ((1 - x * x) * slope * slope) };
  });
}

export function integrate(rule: readonly QuadraturePoint[], f: (x: number) => number, from = 0, to = 1): number {
  let total = 0;
  for (const { at, weight } of rule) total += weight * f(from + (to - from) * at);
  return (to - from) * total;
}
