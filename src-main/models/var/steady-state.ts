/** A steady-state prior in the user's units, converted to those of the transformed series. */
import type { Transform } from '../../contract/data.ts';
import { AnalysisError } from '../../contract/errors.ts';
import { isRegular, periodsPerYear, type Frequency } from '../../contract/periods.ts';
import type { Regressor } from '../../econometrics/forecasting/direct-regression.ts';
import type { SteadyStatePrior } from '../../econometrics/var/gibbs-coefficients.ts';
import { dropMissing, mean, standardDeviation } from '../../numerics/statistics.ts';
import type { BvarOptions } from './bvar-options.ts';

/** A prior mean this many standard deviations of the series from its mean must be in other units. */
const maxDistance = 10;

/** The transformed value that 1% a year implies; undefined unless the transformation is a growth rate. */
export function getAnnualRateUnit(transform: Transform, frequency: Frequency): number | undefined {
  if (!isRegular(frequency)) return undefined;
  const perPeriod = 1 / periodsPerYear[frequency];
  const units: Partial<Record<Transform, number>> = {
    dlog: perPeriod / 100,
    'log-diff': perPeriod,
    'percent-change': perPeriod,
    annualised: 1,
    'compound-annual': 1,
    'year-on-year': 1,
  };
  return units[transform];
}

/**
 * A series without an entry gets its own mean and standard deviation.
 * @param getUnit The transformed value of one of the user's units.
 * @throws {AnalysisError} If a prior mean is far outside the series' range.
 */
export function buildSteadyStatePrior(
  entries: BvarOptions['steadyState'],
  series: readonly Regressor[],
  getUnit: (name: string) => number,
): SteadyStatePrior {
  const priors = series.map(({ name, values }) => {
    const known = dropMissing(values);
    const sample = { mean: mean(known), sd: standardDeviation(known) };
    const entry = entries.find((each) => each.series === name);
    if (!entry) return sample;
    const unit = getUnit(name);
    if (Math.abs(entry.mean * unit - sample.mean) <= maxDistance * sample.sd)
      return { mean: entry.mean * unit, sd: entry.sd * unit };
    const [centre, deviation] = [sample.mean, sample.sd].map((value) => Number((value / unit).toPrecision(3)));
    throw new AnalysisError({
      code: 'implausible-steady-state',
      message: `steadyState gives "${name}" mean=${entry.mean}, but in those units the series has mean ${centre} and standard deviation ${deviation}.`,
      remedy: 'For an inflation or growth target, transform the series to a growth rate, such as "annualised".',
    });
  });
  return { means: priors.map((prior) => prior.mean), deviations: priors.map(({ sd }) => sd) };
}
