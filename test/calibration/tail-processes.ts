/** Data-generating processes of the quantile and risk calibrations. */
import type { Random } from '../../src-main/numerics/random/random.ts';

const burnInCount = 200;

/** Student's t, scaled to unit variance. */
export function drawStudent(random: Random, degreesOfFreedom = 5) {
  return random.normal() * Math.sqrt((degreesOfFreedom - 2) / random.chiSquare(degreesOfFreedom));
}

/** A stationary AR(1) with unit variance. */
export function simulateAutoregression(rowCount: number, coefficient: number, drawShock: () => number) {
  const scale = Math.sqrt(1 - coefficient ** 2);
  let value = 0;
  return new Float64Array(burnInCount + rowCount)
    .map(() => (value = coefficient * value + scale * drawShock()))
    .slice(burnInCount);
}

/** GARCH(1,1) with α = 0.07, β = 0.9 and unit variance. `volatility` has one more element, the next day's. */
export function simulateGarch(dayCount: number, drawShock: (day: number) => number) {
  const volatility = new Float64Array(burnInCount + dayCount + 1).fill(1);
  const returns = new Float64Array(burnInCount + dayCount).map((_, day) => {
    const value = volatility[day] * drawShock(day);
    volatility[day + 1] = Math.sqrt(0.03 + 0.07 * value ** 2 + 0.9 * volatility[day] ** 2);
    return value;
  });
  return { returns: returns.slice(burnInCount), volatility: volatility.slice(burnInCount) };
}

/** Whether an interval excludes `value`; null if there is no interval. A null limit beside a finite one is unbounded. */
export function excludesValue({ lower, upper }: { lower: number | null; upper: number | null }, value: number) {
  if ((lower === null && upper === null) || Number.isNaN(lower)) return null;
  return value < (lower ?? -Infinity) || value > (upper ?? Infinity);
}
