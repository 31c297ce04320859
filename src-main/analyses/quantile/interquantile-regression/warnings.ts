import { warnIf } from '../../../contract/conditional-warnings.ts';
import type { Warning } from '../../../contract/result.ts';
import { isAutocorrelated } from '../../../econometrics/quantile/sandwich.ts';
import { computeRobustScale } from '../../../econometrics/quantile/smoothed.ts';
import { formatCount } from '../../../presentation/text.ts';
import { getNoInferenceWarnings } from '../covariance.ts';
import { getDroppedRowWarnings } from '../design-notes.ts';
import {
  countCrossings,
  getCrossingWarnings,
  getMassPointWarnings,
  getThinTailWarnings,
  getPersistenceWarnings,
} from '../warnings.ts';
import type { ReportedFit } from './estimates.ts';
import type { InterquantileInputs } from './inputs.ts';

export function getInterquantileWarnings(
  { design, options, dependence, isTimeOrdered: inTime }: InterquantileInputs,
  { bands, quantiles }: ReportedFit,
): Warning[] {
  const [{ name }] = design.sample.columns;
  const scale = computeRobustScale(design.y);
  const tails = bands.filter(({ lower, upper }) => !dependence.isSmallSample && (lower === 0) !== (upper === 1));
  const getFittedQuantile = (level: number): Float64Array[] =>
    quantiles.filter(({ tau }) => tau === level).map(({ fitted }) => fitted);
  return [
    ...getDroppedRowWarnings(design, inTime),
    ...getNoInferenceWarnings(
      [
        ...bands.map((band) => ({ ...band, tailShare: Math.min(band.upper, 1 - band.lower) })),
        ...quantiles.map((quantile) => ({ ...quantile, tailShare: Math.min(quantile.tau, 1 - quantile.tau) })),
      ],
      design.y.length,
      design.names.length,
    ),
    ...[...new Set(tails.map(({ lower, upper }) => Number((upper - lower).toPrecision(10))))].flatMap((share) =>
      getThinTailWarnings(design.y.length, share),
    ),
    ...bands.flatMap(({ label, lower, upper, fitted, count }) => {
      const outsideCount = countCrossings([...getFittedQuantile(lower), fitted, ...getFittedQuantile(upper)], scale);
      return [
        ...warnIf(
          outsideCount > 0,
          'mean-outside-band',
          `${label}: the fitted mean lies outside its own band in ${formatCount(outsideCount, 'row')}, so a linear model fits poorly there.`,
        ),
        ...warnIf(
          count === 0,
          'empty-band',
          `${label}: no observation lies strictly inside the band, so its standard errors mean little.`,
        ),
      ];
    }),
    ...getCrossingWarnings(
      countCrossings(
        quantiles.map(({ fitted }) => fitted),
        scale,
      ),
    ),
    ...warnIf(
      dependence.lags === 0 &&
        inTime &&
        (options.horizon > 1 || bands.some(({ residuals }) => isAutocorrelated(residuals))),
      'serial-dependence',
      'The errors overlap or are autocorrelated, which these standard errors ignore. Set the covariance to "auto".',
    ),
    ...warnIf(
      quantiles.some(({ unique }) => !unique),
      'not-unique',
      'Other coefficients fit a quantile exactly as well, so other software may report different ones.',
    ),
    ...getMassPointWarnings(name, design.y),
    ...(inTime ? getPersistenceWarnings(name, design.y) : []),
  ];
}
