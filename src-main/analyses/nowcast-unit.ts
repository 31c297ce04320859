import { transformTitles, type Transform } from '../contract/data.ts';

/**
 * The unit in which a nowcast of a quarterly series with this transformation is shown, and the factor that converts to
 * it. Unscaled log differences, which are FRED's code 5, are shown in per cent at an annual rate.
 */
export function getNowcastDisplayUnit(transform: Transform): { unit: string; scale: number } {
  return transform === 'dlog'
    ? { unit: transformTitles.annualised, scale: 400 }
    : { unit: transformTitles[transform], scale: 1 };
}
