/** The choice of standard errors, which the linear and the binary regression share. */
import { z } from 'zod';
import { advanced, choice, option, period } from '../../contract/options.ts';
import type { CovarianceEstimator } from '../../econometrics/regression/coefficient-inference.ts';
import { getDefaultHacLags } from '../../econometrics/regression/hac.ts';
import { periodListHelp } from '../../models/volatility.ts';
import { formatCount } from '../../presentation/text.ts';
import { createInvalidOptionError } from '../option-errors.ts';
import type { RegressionRows } from './sample.ts';

export const covarianceOptions = {
  covariance: option(
    choice({ auto: 'Automatic', classical: 'Classical', robust: 'Robust (White)', 'newey-west': 'Newey–West' }).default(
      'auto',
    ),
    'Standard errors',
    '"auto" allows for heteroskedasticity, for the size of the sample and, on dated data, for serial correlation. "robust" is HC1.',
  ),
  hacLags: option(
    z.int().min(0).max(1000).optional(),
    'Newey–West lags',
    'Setting this selects Newey–West standard errors. Default: ⌊4 (n / 100)^(2/9)⌋.',
    advanced,
  ),
};

export const excludeOption = option(z.array(period).default([]), 'Leave out', periodListHelp);

export type CovarianceOptions = z.output<z.ZodObject<typeof covarianceOptions>>;

/** @throws {AnalysisError} If `hacLags` contradicts `covariance`, or is not below the number of rows. */
export function chooseEstimator(
  { covariance, hacLags }: CovarianceOptions,
  { frequency, rows }: Pick<RegressionRows, 'frequency' | 'rows'>,
): CovarianceEstimator {
  if (covariance === 'classical' || covariance === 'robust') {
    if (hacLags === undefined) return { type: covariance };
    const message = `hacLags=${hacLags} applies to Newey–West standard errors, but covariance is "${covariance}".`;
    throw createInvalidOptionError('hacLags', message, 'Remove hacLags, or set covariance to "newey-west".');
  }
  if (covariance === 'auto' && hacLags === undefined) return { type: frequency === 'undated' ? 'jackknife' : 'cosine' };
  const lags = hacLags ?? getDefaultHacLags(rows.length);
  if (lags < rows.length) return { type: 'newey-west', lags, offsets: rows.map((row) => row - rows[0]) };
  throw createInvalidOptionError(
    'hacLags',
    `hacLags=${lags} is not below the ${rows.length} observations.`,
    'Use fewer lags.',
  );
}

/** To follow "Standard errors are". */
export function formatEstimator(estimator: CovarianceEstimator): string {
  if (estimator.type === 'newey-west') return `Newey–West, with ${formatCount(estimator.lags, 'lag')}`;
  return {
    classical: 'classical',
    likelihood: 'from the observed information',
    robust: 'robust to heteroskedasticity (HC1)',
    jackknife: 'robust to heteroskedasticity (HC3)',
    cosine:
      'robust to heteroskedasticity and serial correlation (equal-weighted cosines, with a small-sample correction)',
  }[estimator.type];
}
