/**
 * `SampleVolatility.scales` for periods 0 to `periodCount` − 1. The scale is 1 beyond its end, and in period 0, whose
 * distribution is the filter's initial condition.
 */
export function listPeriodScales(scales: Float64Array | undefined, periodCount: number): Float64Array {
  return Float64Array.from({ length: periodCount }, (_, period) => (period === 0 ? 1 : (scales?.[period] ?? 1)));
}
